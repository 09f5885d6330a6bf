import type { VNode } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import type { DataOptions } from "../../core/data/options.ts";
import type { DataKind } from "../../core/data/types.ts";
import { Segments } from "../components/checkbox.ts";
import { Loading, ProblemNotice, Warnings } from "../components/states.ts";
import { DataView } from "../data/data-view.ts";
import { Proposals } from "../data/proposals.ts";
import { currentInspection, readingProblem } from "../data/use-inspection.ts";
import type { FormValues } from "../form/schema.ts";
import type { Remedy } from "../help/wording.ts";
import { h, html } from "../html.ts";
import type { Loaded } from "../lib/use-load.ts";

interface Props {
  reading: Loaded<Inspection>;
  /** Those in force. */
  options: DataOptions;
  only?: DataKind;
  /** The analysis divides the rows into groups, so that they are not pooled as they are here. */
  isOfGroups: boolean;
  /** The main file's name, where there are further datasets. */
  firstOf?: string;
  /** The inputs that are maps, and which of them lies under the points. */
  maps: { names: string[]; shown: number; onChoose(index: number): void };
  onChange(changes: FormValues): void;
  onRemedy(remedy: Remedy): void;
  onBatch(column: string): void;
}

/** The main file as the run will read it. */
export function DataPreview(
  { reading, only, isOfGroups, firstOf, maps, onRemedy, onBatch, ...proposing }: Props,
): VNode {
  const found = currentInspection(reading), problem = readingProblem(reading, only);
  if (!found && !problem) {
    const prompt = html`
      <h2>Your data will show here</h2>
      <p>Choose a dataset, or drop a file anywhere on this page.</p>
    `;
    return html`<div class="empty">${reading.loading ? h(Loading, {}) : prompt}</div>`;
  }
  const isOfPooling = (warning: string) =>
    found?.pooled?.some(({ column }) => warning.includes(`values of "${column}"`));
  const inspection = found && isOfGroups
    ? { ...found, pooled: [], warnings: found.warnings.filter((warning) => !isOfPooling(warning)) }
    : found;
  const name = maps.names[maps.shown], { preview, fault } = name !== undefined && found?.underlay || {};
  const caveat = firstOf
    ? `This is ${firstOf}, the first of the files.`
    : "This is the whole file, with any groups in it drawn together.";
  return html`
    <section class="card stack sticky" aria-label="The data" aria-busy=${reading.loading}>
      ${h(ProblemNotice, { problem, tone: "warning", onRemedy })}
      ${h(ProblemNotice, { problem: fault && { message: `${name}: ${fault.message}` }, tone: "warning" })}
      ${inspection && html`
        ${h(DataView, { inspection, only, map: preview && { name, preview } })}
        ${preview && maps.names.length === 1 && html`<p class="hint">Under the points lies ${name}.</p>`}
        ${maps.names.length > 1 && h(Segments, {
          label: "The map under the points",
          choices: Object.fromEntries(maps.names.entries()),
          value: String(maps.shown),
          onChange: (index) => maps.onChoose(Number(index)),
        })}
        ${isOfGroups && html`<p class="hint">${caveat}</p>`}
        ${h(Proposals, { ...proposing, inspection, only, batch: { label: "Analyse each", run: onBatch } })}
        ${h(Warnings, inspection)}
      `}
    </section>
  `;
}
