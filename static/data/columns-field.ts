import type { VNode } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import { Menu, TickList } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { type FormValues, withValue } from "../form/schema.ts";
import { h, html } from "../html.ts";
import type { OptionProps } from "./option-fields.ts";

const ROLES = {
  pattern: { x: "x or longitude", y: "y or latitude", z: "z, if any" },
  events: { time: "Time", value: "Value at each time" },
};

const ATTRIBUTES = {
  pattern: { type: "Type", mark: "Mark or size", id: "Id", count: "Count", frame: "Frame" },
  events: { type: "Type", magnitude: "Magnitude", id: "Id", count: "Count", trial: "Trial" },
};

/** These would be detected again if they were merely left out. */
const DETECTED = ["time", "value", "type", "mark", "magnitude", "frame"];

/** The column that has each role, whether it was named or found. */
export function columnsInUse({ options: { columns }, pattern, events, proposals = {} }: Inspection): FormValues {
  if (Array.isArray(columns)) return Object.fromEntries(columns.map((name, axis) => [`x${axis + 1}`, name]));
  const type = pattern?.typeColumn ?? events?.typeColumn, frame = pattern && proposals.frame?.[0];
  return { type, mark: pattern?.markColumn, magnitude: events?.magnitudeColumn, frame, ...columns };
}

export function ColumnsField({ inspection, only, options, change, pathTo }: OptionProps): VNode {
  const stated = options.columns ?? inspection.options.columns ?? {}, isList = Array.isArray(stated);
  const own = options.columns as FormValues | undefined, found = inspection.options.columns as FormValues | undefined;
  const shown = { ...columnsInUse(inspection), ...own }, names = inspection.columns.map(({ name }) => name);
  const numeric = inspection.columns.filter(({ type }) => type === "number").map(({ name }) => name);
  function choose(role: string, name?: string): void {
    // The coordinates are named together, or not at all.
    const axes = role in ROLES.pattern ? Object.keys(ROLES.pattern).filter((axis) => found?.[axis]) : [];
    const columns = { ...Object.fromEntries(axes.map((axis) => [axis, found![axis]])), ...own };
    change({ columns: withValue(columns, role, name ?? (DETECTED.includes(role) ? null : undefined)) });
  }
  const menu = ([role, label]: [string, string]) =>
    html`
      <label class="small-field" key=${role} data-path=${pathTo(`columns.${role}`)}>
        ${label}
        ${h(Menu, {
          choices: names.map((name) => ({ value: name, label: name })),
          attributes: { "aria-label": label },
          blank: "–",
          value: [shown[role] ?? []].flat().join(" + ") || undefined,
          onChange: (name?: string) => choose(role, name),
        })}
      </label>
    `;
  const ticks = () =>
    h(TickList, {
      schema: {
        type: "array",
        items: { enum: numeric },
        labels: Object.fromEntries(names.map((name) => [name, name])),
      },
      value: stated as string[],
      onChange: (next?: string[]) => change({ columns: next }),
    });
  const kinds = only ? [only] : ["pattern", "events"] as const;
  const placed = Object.keys({ ...ROLES.pattern, ...ROLES.events }).flatMap((role) => shown[role] ?? []);
  const held = kinds.filter((kind) => inspection[kind] ?? inspection.faults?.[kind]);
  const attributes = names.length > placed.length ? Object.assign({}, ...held.map((kind) => ATTRIBUTES[kind])) : {};
  const roles: Record<string, string> = Object.assign({}, ...kinds.map((kind) => ROLES[kind]), attributes);
  const control = () =>
    html`
      ${isList ? ticks() : html`<div class="roles">${Object.entries(roles).map(menu)}</div>`}
      ${(isList || numeric.length > 3 && only !== "events") && html`
        <button type="button" class="link" onClick=${() => change({ columns: isList ? {} : numeric.slice(0, 4) })}>
          ${isList ? "Choose x, y and time instead" : "My points have more than three dimensions"}
        </button>
      `}
    `;
  const help = !isList && "type" in attributes
    ? "A type is a category, such as a species. An id goes into the results' tables. A count lets one row stand for several."
    : undefined;
  return h(Labelled, { title: "Columns", help, path: pathTo("columns"), layout: "inputs" }, control);
}
