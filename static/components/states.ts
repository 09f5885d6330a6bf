import type { ComponentChildren, VNode } from "preact";
import { partWarnings } from "../../core/export/shown-result.ts";
import { Remedies } from "../help/remedies.ts";
import { type Remedy, useWording } from "../help/wording.ts";
import { h, html } from "../html.ts";
import { type FormProblem, isOutage, RequestError } from "../lib/request.ts";
import type { Loaded } from "../lib/use-load.ts";
import { Icon } from "./icon.ts";

export function Loading({ text = "Loading…" }: { text?: string }): VNode {
  return html`<div class="loading" role="status"><span class="dots"><i /><i /><i /></span>${text}</div>`;
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return html`<div class="empty"><h2>${title}</h2>${children}</div>`;
}

export function Callout(
  { tone, children }: { tone: "info" | "warning" | "danger"; children: ComponentChildren },
): VNode {
  return html`
    <div class="notice ${tone}" role=${tone === "danger" ? "alert" : undefined}>
      ${h(Icon, { name: tone === "info" ? "info" : "warning" })}
      <div>${children}</div>
    </div>
  `;
}

/** Messages of the server's, in the dashboard's words. */
export function Remarks({ label, texts }: { label: string; texts: string[] }): VNode {
  const reword = useWording();
  return html`<ul class="remarks" aria-label=${label}>${texts.map((text) => html`<li>${reword(text)}</li>`)}</ul>`;
}

/** Those that are also `notes` change no answer, and stand apart. */
export function Warnings(given: { warnings: string[]; notes?: string[] }): VNode {
  const { warnings, notes } = partWarnings(given);
  return html`
    ${warnings.length > 0 && h(Callout, { tone: "warning" }, h(Remarks, { label: "Warnings", texts: warnings }))}
    ${notes.length > 0 && html`<div class="hint">${h(Remarks, { label: "Notes", texts: notes })}</div>`}
  `;
}

interface ProblemProps {
  problem?: FormProblem;
  tone?: "warning" | "danger";
  /** Offers the choices that would settle it. */
  onRemedy?(remedy: Remedy): void;
}

export function ProblemNotice({ problem, tone = "danger", onRemedy }: ProblemProps): VNode | null {
  const reword = useWording();
  if (!problem) return null;
  return h(Callout, { tone }, reword(problem.message), onRemedy && h(Remedies, { problem, onChoose: onRemedy }));
}

export function NotFound(): VNode {
  return h(
    Empty,
    { title: "There is nothing here" },
    html`<p>It may have been deleted or made private, or the link may be incomplete.</p>`,
    html`<a class="button" href="#/">Go to the home page</a>`,
  );
}

/** Stands in for a value that has not come. */
export function Pending({ of: { error, reload } }: { of: Pick<Loaded<unknown>, "error" | "reload"> }): VNode {
  if (!error) return h(Loading, {});
  if (isOutage(error)) return h(Loading, { text: "Waiting for the server…" });
  if (error instanceof RequestError && error.status === 404) return h(NotFound, {});
  return h(
    Empty,
    { title: "This could not be loaded" },
    html`<p role="alert">${error.message}</p>`,
    html`<button type="button" class="button" onClick=${reload}>Try again</button>`,
  );
}

export function Reconnecting(): VNode {
  return html`
    <div class="reconnecting">
      ${h(Loading, { text: "Reconnecting to the server. Nothing is lost." })}
    </div>
  `;
}

export function PrivateBadge(): VNode {
  return html`<span class="badge">${h(Icon, { name: "lock" })}Private</span>`;
}
