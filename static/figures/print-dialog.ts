import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { mapModel } from "../../core/export/drawing/map-model.ts";
import { COLUMN_WIDTHS, plotScene } from "../../core/export/drawing/scene.ts";
import { axisTitle } from "../../core/export/drawing/text.ts";
import { Checkbox, Segments } from "../components/checkbox.ts";
import { Dialog } from "../components/dialog.ts";
import { textOf } from "../form/inputs.ts";
import { h, html } from "../html.ts";
import { PAPER_THEME } from "./canvas-painter.ts";
import { DOTS_PER_INCH, type Printable } from "./download.ts";
import { Drawing } from "./drawing.ts";

type Options = Printable["options"];

const WIDTH_NAMES = { single: "One column", middle: "One and a half", double: "Two columns" };
const LABEL_NAMES = { x: "Horizontal axis", y: "Vertical axis", value: "Colour scale" };

/** The titles of those axes that the figure has. */
function ownLabels({ plot, tables }: Printable): NonNullable<Options["labels"]> {
  if (plot.kind !== "map") {
    return {
      x: axisTitle(plot.x),
      y: axisTitle(plot.y),
      value: plot.kind === "heatmap" ? axisTitle(plot.value) : undefined,
    };
  }
  const { isGraph, titles: [x, y], scale } = mapModel(plot, tables);
  return isGraph ? {} : { x, y, value: scale?.title };
}

function TextBox({ label, value, onChange }: { label: string; value: string; onChange(text: string): void }): VNode {
  const change = (event: Event) => onChange(textOf(event));
  return html`<label class="small-field">${label}<input value=${value} maxlength="200" onInput=${change} /></label>`;
}

interface Props {
  figure: Printable;
  onChange(options: Options): void;
  onClose(): void;
  /** The buttons that save it. */
  children: ComponentChildren;
}

/** A figure as it will be printed, with its width and words to choose. */
export function PrintDialog({ figure, onChange, onClose, children }: Props): VNode {
  const { plot, tables, overlays, options } = figure, own = useMemo(() => ownLabels(figure), [plot, tables]);
  const scene = useMemo(() => plotScene(plot, tables, overlays, options), [
    plot,
    tables,
    overlays,
    JSON.stringify(options),
  ]);
  const change = (changes: Partial<Options>) => onChange({ ...options, ...changes });
  const labelBoxes = (["x", "y", "value"] as const).filter((axis) => own[axis] !== undefined).map((axis) =>
    h(TextBox, {
      label: LABEL_NAMES[axis],
      value: options.labels?.[axis] ?? own[axis]!,
      onChange: (text) => change({ labels: { ...options.labels, [axis]: text } }),
    })
  );
  const choose = (width: string) => change({ width: width as Options["width"] });
  return h(
    Dialog,
    { title: `${plot.title}, for print`, wide: true, onClose },
    html`
      <div class="print-layout">
        <div class="stack">
          <h3>${plot.title}, for print</h3>
          ${h(Segments, { label: "Width", choices: WIDTH_NAMES, value: options.width, onChange: choose })}
          <p class="hint">${COLUMN_WIDTHS[
            options.width
          ]} mm wide, with text of 7.5 pt. The PNG has ${DOTS_PER_INCH} dots to the inch.</p>
          ${h(TextBox, {
            label: "Title above the figure, if any",
            value: options.title ?? "",
            onChange: (title) => change({ title }),
          })}
          ${labelBoxes}
          ${h(
            Checkbox,
            { value: options.greyscale ?? false, onChange: (greyscale) => change({ greyscale }) },
            "Greyscale",
          )}
          <div class="row">${children}</div>
        </div>
        <div class="print-preview" role="img" aria-label="Preview">${h(Drawing, { ...scene, theme: PAPER_THEME })}</div>
      </div>
    `,
  );
}
