import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { DataOptions } from "../../core/data/options.ts";
import type { DataKind } from "../../core/data/types.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { Field, FoldedFields } from "../form/fields.ts";
import { choicesOf, type FormSchema, type FormValues, joinPath, pickProperties, withValue } from "../form/schema.ts";
import { h, html } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import { ColumnsField, columnsInUse } from "./columns-field.ts";
import { FilterField } from "./filter-field.ts";
import { MergeField } from "./merge-field.ts";
import { PeriodField, TimeZoneField } from "./period-field.ts";
import type { DataSource } from "./use-inspection.ts";
import { WindowField } from "./window-field.ts";

interface Props {
  source: DataSource;
  inspection: Inspection;
  /** The dataset's own options, where `value` overrides them for one job. */
  saved?: DataOptions;
  value: FormValues;
  onChange(value: FormValues): void;
  only?: DataKind;
  path?: string;
}

export interface OptionProps extends Pick<Props, "source" | "inspection" | "saved" | "only"> {
  /** Those in force. */
  options: DataOptions;
  change(changes: FormValues): void;
  pathTo(option: string): string;
}

const HAVE_OWN_FIELDS = [
  "columns",
  "filter",
  "window",
  "sheet",
  "period",
  "merge",
  "timeZone",
  "trialCount",
  "lengthUnit",
  "inputOptions",
];

/** The folds, with the options in each. The last takes every other option. */
const FOLDS: [title: string, options?: string[]][] = [
  ["Duplicates and strays", ["duplicates", "outside", "estimateFrom"]],
  ["Units and dates", ["coordinates", "crs", "timeUnit", "dateOrder", "timeFormat", "samplingRate"]],
  ["File format"],
];

/** A dataset's own choice stands as the default. Otherwise, leaving the field alone is named for what was detected. */
function inForce(schema: FormSchema, saved: unknown, detected: unknown): FormSchema {
  const found = choicesOf(schema)?.find(({ value }) => value === detected);
  return { ...schema, default: saved, ...found && { blank: `Detected: ${found.label}` } };
}

/** The schema of the data options, which every analysis of a dataset has beside its own parameters. */
function useOptionsSchema(): FormSchema {
  const { params, ownParams } = [...useLab().analyses.values()].find(({ needs }) => needs.data !== "none")!;
  return pickProperties(params as FormSchema, (name) => !["seed", "exactOptions", ...ownParams].includes(name));
}

/** Every choice about how one file is read. */
export function OptionFields({ source, inspection, saved, value, onChange, only, path = "" }: Props): VNode {
  const { sheets } = inspection, schema = useOptionsSchema(), options: DataOptions = { ...saved, ...value };
  const change = (changes: FormValues) =>
    onChange(Object.entries(changes).reduce((all, [name, next]) => withValue(all, name, next), value));
  const pathTo = (option: string) => joinPath(path, option);
  const shared: OptionProps = { source, inspection, saved, only, options, change, pathTo };
  const has = (kind: DataKind, option: unknown) =>
    option !== undefined || (only ?? kind) === kind && Boolean(inspection[kind] ?? inspection.faults?.[kind]);
  const foldOf = (name: string) => FOLDS.find(([, names]) => names?.includes(name) ?? true)![0];
  function fold([title]: typeof FOLDS[number]): VNode {
    const names = Object.keys(schema.properties!).filter((name) =>
      !HAVE_OWN_FIELDS.includes(name) && foldOf(name) === title
    );
    const properties = Object.fromEntries(names.map((name) => {
      const detected = name in options ? undefined : (inspection.options as FormValues)[name];
      return [name, inForce(schema.properties![name], (saved as FormValues | undefined)?.[name], detected)];
    }));
    return h(FoldedFields, {
      more: title,
      schema: {
        properties,
      },
      value,
      onChange,
      path,
    });
  }
  const plain = (name: keyof DataOptions, more?: FormSchema) =>
    h(Field, {
      key: name,
      schema: { ...schema.properties![name], ...more },
      path: pathTo(name),
      value: options[name],
      onChange: (next: unknown) => change({ [name]: next }),
    });
  const { pattern, events } = inspection, { frame, trial } = columnsInUse(inspection);
  // Once shown it stays, or it would vanish under the cursor as it is cleared.
  const asksZone = useRef(false);
  asksZone.current ||= Boolean(events?.lacksZone || options.timeZone);
  const isDegrees = inspection.options.coordinates === "lonlat";
  const unitHint = pattern?.unit && !inspection.options.lengthUnit ? `${pattern.unit}, as the file says` : "m, µm, px…";
  return html`
    ${sheets && sheets.length > 1 &&
      h(Field, {
        schema: { title: "Sheet", enum: sheets, default: inspection.options.sheet },
        path: pathTo("sheet"),
        value: options.sheet,
        onChange: (sheet: string) => change({ sheet, columns: undefined, filter: undefined }),
      })}
    ${inspection.map ? plain("crs") : html`
      ${h(ColumnsField, shared)}
      ${has("pattern", value.window) && h(WindowField, shared)}
      ${has("pattern", value.lengthUnit) && (!isDegrees || options.lengthUnit) &&
        plain("lengthUnit", { blank: unitHint })}
      ${has("pattern", value.merge) && (frame || options.merge) && h(MergeField, shared)}
      ${has("events", value.period) && h(PeriodField, shared)}
      ${has("events", value.trialCount) && (trial || options.trialCount) && plain("trialCount")}
      ${has("events", value.timeZone) && asksZone.current && h(TimeZoneField, shared)}
      ${h(FilterField, shared)}
      <div class="stack tight folds">${FOLDS.map(fold)}</div>
    `}
  `;
}
