import type { ComponentChildren, VNode } from "preact";
import { plural } from "../../core/text/format.ts";
import { FileButton } from "../components/drop-zone.ts";
import { ProblemNotice } from "../components/states.ts";
import { Segments } from "../components/checkbox.ts";
import { readOnce } from "../data/chosen-file.ts";
import { h, html } from "../html.ts";
import { uploads } from "../lib/api.ts";
import { useAction } from "../lib/use-action.ts";
import { AddButton, RemoveButton } from "./compound-inputs.ts";
import { TypedInput } from "./inputs.ts";
import type { ControlProps } from "./schema.ts";
import { parseScalar } from "./typed-values.ts";

type Typed = number | string | null;
type Disc = { centre: Typed[]; radius: Typed };

/** A window that may still have empty boxes. A polygon that is yet to be drawn or uploaded is null. */
export type DraftWindow = Typed[] | Disc | { type: string; coordinates?: unknown } | null;

export function shapeName(window: DraftWindow): string {
  return Array.isArray(window) ? "rectangle" : window && "radius" in window ? "disc" : "polygon";
}

export const SHAPE_NAMES = { rectangle: "Rectangle", disc: "Disc", polygon: "Polygon" };

export function emptyWindow(shape: string, dimension = 2): DraftWindow {
  if (shape === "rectangle") return new Array(2 * dimension).fill(null);
  return shape === "disc" ? { centre: [null, null], radius: null } : null;
}

export function NumberBox(
  { label, value, onChange }: { label: string; value: Typed; onChange(value: Typed): void },
): VNode {
  const parse = (text: string) => parseScalar(text, { type: "number" });
  return html`
    <label class="small-field">
      ${label}${h(TypedInput, { value, parse, onChange: (next?: Typed) => onChange(next ?? null) })}
    </label>
  `;
}

function countCorners(node: unknown): number {
  if (Array.isArray(node) && typeof node[0]?.[0] === "number") return node.length - 1;
  if (typeof node !== "object" || node === null) return 0;
  return Object.values(node).reduce((total: number, part) => total + countCorners(part), 0);
}

interface ShapeProps {
  value: DraftWindow;
  onChange(value: DraftWindow): void;
  /** What to call the axes. */
  axes?: string[];
  /** Of a disc's radius, where it could be mistaken. */
  unit?: string;
  /** Other ways to get a polygon. */
  children?: ComponentChildren;
}

function PolygonFields({ value, onChange, children }: ShapeProps): VNode {
  const action = useAction();
  const read = ([file]: File[]) => action.attempt(() => readOnce(file, uploads.window).then(onChange));
  const state = value
    ? `A polygon with ${plural(countCorners(value), "corner")}.`
    : "GeoJSON, a zipped shapefile, a GeoPackage, KML, or a table of corners in order.";
  return html`
    <div class="row">
      ${children}${h(FileButton, { label: "Upload an outline", class: "small", onFiles: read })}
      <span class="hint" role="status">${state}</span>
    </div>
    ${h(ProblemNotice, { problem: action.problem })}
  `;
}

/** The boxes or buttons for whichever shape `value` has. */
export function ShapeFields(props: ShapeProps): VNode {
  const { value, onChange, unit, axes = ["x", "y", "z"] } = props;
  const box = (label: string, part: Typed, changed: (part: Typed) => DraftWindow) =>
    h(NumberBox, { key: label, label, value: part, onChange: (next: Typed) => onChange(changed(next)) });
  if (Array.isArray(value)) {
    const label = (i: number) => `${axes[i >> 1] ?? `axis ${(i >> 1) + 1}`} ${i % 2 ? "to" : "from"}`;
    const boxes = value.map((limit, i) => box(label(i), limit, (next) => value.with(i, next)));
    return html`<div class="limits">${boxes}</div>`;
  }
  if (!value || !("radius" in value)) return h(PolygonFields, props);
  const { centre, radius } = value;
  return html`
    <div class="inline">
      ${centre.map((part, i) => box(`Centre ${axes[i]}`, part, (next) => ({ radius, centre: centre.with(i, next) })))}
      ${box(unit ? `Radius (${unit})` : "Radius", radius, (next) => ({ centre, radius: next }))}
    </div>
  `;
}

/** The window of an analysis that has no dataset, and so any number of axes. */
export function WindowInput({ schema, value: given, onChange }: ControlProps<DraftWindow>): VNode {
  const value = given === undefined ? schema.default as DraftWindow | undefined : given;
  return html`
    ${h(Segments, {
      label: "Shape",
      choices: schema.default ? SHAPE_NAMES : { automatic: schema.blank ?? "Automatic", ...SHAPE_NAMES },
      value: value === undefined ? "automatic" : shapeName(value),
      onChange: (shape: string) => onChange(shape === "automatic" ? undefined : emptyWindow(shape)),
    })}
    ${value !== undefined && h(ShapeFields, { value, onChange })}
    ${Array.isArray(value) && html`
      <div class="row">
        ${h(AddButton, { label: "Add an axis", onClick: () => onChange([...value, null, null]) })}
        ${value.length > 2 &&
          h(RemoveButton, { what: "the last axis", onClick: () => onChange(value.slice(0, -2)) })}
      </div>
    `}
  `;
}
