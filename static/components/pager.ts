import type { VNode } from "preact";
import { formatNumber } from "../../core/text/format.ts";
import { html } from "../html.ts";

interface Props {
  offset: number;
  size: number;
  total: number;
  onChange(offset: number): void;
}

export function Pager({ offset, size, total, onChange }: Props): VNode | null {
  if (total <= size && offset === 0) return null;
  const last = Math.max(0, Math.ceil(total / size) - 1) * size;
  const step = (label: string, to: number) =>
    html`
      <button type="button" class="button small" disabled=${to === offset} onClick=${() =>
        onChange(to)}>${label}</button>
    `;
  const range = `${formatNumber(Math.min(total, offset + 1))}–${formatNumber(Math.min(total, offset + size))}`;
  return html`
    <div class="row spread">
      <span class="hint" role="status">${range} of ${formatNumber(total)}</span>
      <div class="row">
        ${step("First", 0)}${step("Previous", Math.max(0, offset - size))}
        ${step("Next", Math.min(last, offset + size))}${step("Last", last)}
      </div>
    </div>
  `;
}
