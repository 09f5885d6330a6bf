import type { VNode } from "preact";
import { Menu, TickList } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { type FormValues, withValue } from "../form/schema.ts";
import { h, html } from "../html.ts";
import type { OptionProps } from "./option-fields.ts";

const ROLES = {
  pattern: { x: "x or longitude", y: "y or latitude", z: "z, if any" },
  events: { time: "Time", value: "Value at each time" },
};

export function ColumnsField({ inspection, only, options, change, pathTo }: OptionProps): VNode {
  const columns = options.columns ?? inspection.options.columns ?? {};
  const names = inspection.columns.map(({ name }) => name);
  const numeric = inspection.columns.filter(({ type }) => type === "number").map(({ name }) => name);
  // A value column that is merely left out would be detected again.
  const choose = (role: string, name?: string) =>
    change({ columns: withValue(columns as FormValues, role, name ?? (role === "value" ? null : undefined)) });
  const menu = ([role, label]: [string, string]) =>
    html`
      <label class="small-field">
        ${label}
        ${h(Menu, {
          choices: names.map((name) => ({ value: name, label: name })),
          attributes: { "aria-label": label },
          blank: "–",
          value: [(columns as FormValues)[role] ?? []].flat().join(" + ") || undefined,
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
      value: columns as string[],
      onChange: (next?: string[]) => change({ columns: next }),
    });
  const isList = Array.isArray(columns), roles = only ? ROLES[only] : { ...ROLES.pattern, ...ROLES.events };
  const control = () =>
    html`
      ${isList ? ticks() : html`<div class="roles">${Object.entries(roles).map(menu)}</div>`}
      ${(isList || numeric.length > 3 && only !== "events") && html`
        <button type="button" class="link" onClick=${() => change({ columns: isList ? {} : numeric.slice(0, 4) })}>
          ${isList ? "Choose x, y and time instead" : "My points have more than three dimensions"}
        </button>
      `}
    `;
  return h(Labelled, { title: "Columns", path: pathTo("columns"), layout: "inputs" }, control);
}
