import type { ComponentChildren, VNode } from "preact";
import type { Occasion } from "../../core/export/provenance.ts";
import { partPlots, partWarnings } from "../../core/export/shown-result.ts";
import type { Plot } from "../../core/results/plot.ts";
import type { Result } from "../../core/results/result.ts";
import { plural } from "../../core/text/format.ts";
import { Fold } from "../components/fold.ts";
import { Remarks, Warnings } from "../components/states.ts";
import { WithGlossary } from "../help/with-glossary.ts";
import { h, html } from "../html.ts";
import { Numbers, useShownValues } from "./key-numbers.ts";
import { PlotCard } from "./plots.ts";
import { ResultTables } from "./tables.ts";
import { Methods, TakeAways } from "./take-aways.ts";

interface Props {
  jobId: string;
  result: Result;
  occasion?: Occasion;
  /** These three are for someone who is signed in: the next steps, what acts on the job, and more to take away. */
  steps?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

const NOTES = "Notes that do not change the answer";

function Findings({ findings }: { findings: string[] }): VNode {
  const items = findings.map((text) => html`<li>${h(WithGlossary, { text })}</li>`);
  return html`<ul class="findings" aria-label="Findings">${items}</ul>`;
}

function fold(title: string, aside: string, contents: () => VNode): VNode {
  return h(Fold, { title, aside }, contents);
}

/** A section whose title is for screen readers alone. */
function untitled(title: string, look: string, contents: VNode): VNode {
  return html`<section class=${look}><h2 class="visually-hidden">${title}</h2>${contents}</section>`;
}

/** All of a result that stands below its headline. It needs no account. */
export function ResultView({ jobId, result, occasion, steps, actions, children }: Props): VNode {
  const { findings = [], tables, provenance } = result,
    { lead, others } = partPlots(result),
    { warnings, notes } = partWarnings(result);
  const { key = [], more = [] } = Object.groupBy(useShownValues(result), ({ isKey }) => isKey ? "key" : "more");
  const fileStem = (provenance.files ?? occasion?.files)?.[0]?.name.replace(/\.\w+$/, "") ?? result.analysis;
  const figure = (plot: Plot) => h(PlotCard, { plot, tables, fileStem });
  const folds = [
    ...others.map((plot) => fold(plot.title, "figure", () => figure(plot))),
    more.length > 0 && fold("More numbers", plural(more.length, "value"), () => h(Numbers, { values: more })),
    notes.length > 0 && fold(NOTES, plural(notes.length, "note"), () => h(Remarks, { label: "Notes", texts: notes })),
  ].filter(Boolean);
  return html`
    ${findings.length > 0 && h(Findings, { findings })}
    ${h(Warnings, { warnings })}
    <div class="opening">
      ${lead && untitled("The main figure", "", figure(lead))}
      <div class="stack">
        ${key.length > 0 && untitled("Key numbers", "card stack tight", h(Numbers, { values: key, areKey: true }))}
        ${steps}
      </div>
    </div>
    ${actions}
    ${folds.length > 0 && html`
      <section class="card stack tight">
        <h2>In more detail</h2>
        <div>${folds}</div>
      </section>
    `}
    ${h(ResultTables, { jobId, result })}
    <div class="split">
      ${h(Methods, { result, occasion })}
      ${h(TakeAways, { jobId, result }, children)}
    </div>
  `;
}
