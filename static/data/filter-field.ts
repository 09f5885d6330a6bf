import type { VNode } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import { AddButton, RemoveButton } from "../form/compound-inputs.ts";
import { Menu, TickList, TypedInput } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { parseList, parseScalar } from "../form/typed-values.ts";
import { h, html } from "../html.ts";
import type { OptionProps } from "./option-fields.ts";

const TESTS = { equals: "is", oneOf: "is one of", noneOf: "is none of", min: "is at least", max: "is at most" };

/** A longer list of values is typed, and not ticked. */
const MAX_TICKED = 40;

type Test = keyof typeof TESTS;
type Condition = { column: string | null } & Partial<Record<Test, string | number | (string | number)[] | null>>;

/** One test to a row, so that a saved range shows as its two ends. */
function splitConditions(filter: Condition[]): Condition[] {
  return filter.flatMap(({ column, ...tests }) =>
    Object.entries(tests).map(([test, value]) => ({ column, [test]: value }))
  );
}

interface RowProps {
  columns: Inspection["columns"];
  condition: Condition;
  name: string;
  onChange(condition: Condition): void;
}

function ConditionRow({ columns, condition, name, onChange }: RowProps): VNode {
  const test = (Object.keys(TESTS) as Test[]).find((key) => key in condition)!;
  const { type, values } = columns.find((column) => column.name === condition.column) ?? {};
  const choices = (words: string[]) => words.map((word) => ({ value: word, label: word }));
  function chooseColumn(column?: string): void {
    const chosen = columns.find(({ name }) => name === column);
    onChange({ column: column ?? null, [chosen?.type === "text" || chosen?.values ? "equals" : "min"]: null });
  }
  const value = {
    attributes: { "aria-label": `${name}: value` },
    value: condition[test] ?? undefined,
    onChange: (next?: unknown) => onChange({ ...condition, [test]: next ?? null }),
  };
  const isList = test === "oneOf" || test === "noneOf";
  const parse = (text: string) =>
    (isList ? parseList : parseScalar)(text, { type: type === "text" ? "string" : "number" });
  function valueInput(): VNode {
    if (values && test === "equals") {
      return h(Menu, { ...value, value: value.value as string | undefined, choices: choices(values), blank: "Value…" });
    }
    if (!isList) return h(TypedInput, { ...value, parse, placeholder: type === "date" ? "2020-01-31" : "Value" });
    if (!values || values.length > MAX_TICKED) {
      return h(TypedInput, { ...value, parse, placeholder: "Values, parted by commas" });
    }
    const schema = {
      type: "array",
      items: { enum: values },
      labels: Object.fromEntries(values.map((one) => [one, one])),
    };
    const ticks = h(TickList, { schema, value: [value.value ?? []].flat().map(String), onChange: value.onChange });
    return html`<div class="ticked-values" role="group" aria-label="${name}: values">${ticks}</div>`;
  }
  return html`
    ${h(Menu, {
      attributes: { "aria-label": `${name}: column` },
      choices: choices(columns.map((column) => column.name)),
      blank: "Column…",
      value: condition.column ?? undefined,
      onChange: chooseColumn,
    })}
    ${h(Menu, {
      attributes: { "aria-label": `${name}: test` },
      choices: Object.entries(TESTS).map(([value, label]) => ({ value, label })),
      value: test,
      onChange: (next: Test) => onChange({ column: condition.column, [next]: null }),
    })}
    ${valueInput()}
  `;
}

export function FilterField({ inspection, options, change, pathTo }: OptionProps): VNode {
  const rows = splitConditions(options.filter ?? []), set = (filter: Condition[]) => change({ filter });
  const row = (condition: Condition, i: number) =>
    html`
      <div class="inline condition">
        ${h(ConditionRow, {
          columns: inspection.columns,
          condition,
          name: `Condition ${i + 1}`,
          onChange: (next: Condition) => set(rows.with(i, next)),
        })}
        ${h(RemoveButton, { what: `condition ${i + 1}`, onClick: () => set(rows.toSpliced(i, 1)) })}
      </div>
    `;
  const control = () =>
    html`${rows.map(row)}${
      h(AddButton, { label: "Add a condition", onClick: () => set([...rows, { column: null, equals: null }]) })
    }`;
  const help = "Keep only some rows: one species, a cell class, a range of magnitudes.";
  return h(Labelled, { title: "Filter", help, path: pathTo("filter"), layout: "inputs" }, control);
}
