import type { VNode } from "preact";
import { plural } from "../../core/text/format.ts";
import { FileButton } from "../components/drop-zone.ts";
import { ProblemNotice } from "../components/states.ts";
import { AddButton, RemoveButton } from "../form/compound-inputs.ts";
import { TupleInput, TypedInput } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import type { FormSchema } from "../form/schema.ts";
import { h, html } from "../html.ts";
import { uploads } from "../lib/api.ts";
import { useAction } from "../lib/use-action.ts";
import { readOnce } from "./chosen-file.ts";
import type { OptionProps } from "./option-fields.ts";

const MOMENT: FormSchema = { anyOf: [{ type: "number" }, { type: "string" }] };

/** A longer list is mended in its file. */
const MAX_EDITED = 25;

const HELP =
  "When observation started and ended, as numbers or as dates such as 2020-01-31. A date alone is the start " +
  "of that day, so a period that ends on a date leaves that day out. Where the recording had gaps, give each stretch " +
  "of it as an interval. When left empty it is estimated.";

export function PeriodField({ options: { period, dateOrder }, change, pathTo }: OptionProps): VNode {
  const intervals = (Array.isArray(period?.[0]) ? period : [period]) as (unknown[] | undefined)[], action = useAction();
  const set = (next: typeof intervals) =>
    change({ period: next.length > 1 ? next.map((interval) => interval ?? [null, null]) : next[0] });
  const read = ([file]: File[]) =>
    action.attempt(() => readOnce(file, (id) => uploads.period(id, { dateOrder })).then(set));
  const row = (attributes: object) => (interval: unknown[] | undefined, i: number) =>
    html`
      <div class="inline">
        ${h(TupleInput, {
          schema: { prefixItems: [MOMENT, MOMENT] },
          path: pathTo("period"),
          attributes: { ...attributes, "aria-label": i === 0 ? "Period" : `Interval ${i + 1}` },
          value: interval,
          onChange: (next?: unknown[]) => set(intervals.with(i, next)),
        })}
        ${intervals.length > 1 &&
          h(RemoveButton, { what: `interval ${i + 1}`, onClick: () => set(intervals.toSpliced(i, 1)) })}
      </div>
    `;
  const isLong = intervals.length > MAX_EDITED;
  const control = (attributes: object) =>
    html`
      ${isLong
        ? html`<p class="finding" role="status">${plural(intervals.length, "interval")}, from ${intervals[0]![0]} to ${
          intervals.at(-1)![1]
        }.</p>`
        : intervals.map(row(attributes))}
      <div class="row">
        ${isLong
          ? html`<button type="button" class="button small" onClick=${() => set([])}>Clear the intervals</button>`
          : h(AddButton, { label: "Add an interval", onClick: () => set([...intervals, undefined]) })}
        ${h(FileButton, { label: "Upload starts and ends", class: "small", onFiles: read })}
      </div>
      ${h(ProblemNotice, { problem: action.problem })}
    `;
  return h(Labelled, { title: "Period", help: HELP, path: pathTo("period"), layout: "inputs" }, control);
}

export function TimeZoneField({ options, change, pathTo }: OptionProps): VNode {
  const list = `${pathTo("timeZone")}-names`;
  const parse = (text: string) => text.trim() || undefined, onChange = (timeZone?: string) => change({ timeZone });
  const control = (attributes: object) =>
    html`
      ${h(TypedInput, {
        attributes: { ...attributes, list },
        placeholder: "UTC",
        value: options.timeZone,
        parse,
        onChange,
      })}
      <datalist id=${list}>${Intl.supportedValuesOf("timeZone").map((name) =>
        html`<option value=${name} />`
      )}</datalist>
    `;
  const help = "Of the times that name none, such as Europe/Berlin. Changes of the clocks are allowed for.";
  return h(Labelled, { title: "Time zone", help, path: pathTo("timeZone") }, control);
}
