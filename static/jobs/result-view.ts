import type { VNode } from "preact";
import { Pending, Warnings } from "../components/states.ts";
import { h, html } from "../html.ts";
import { type JobDetail, jobs } from "../lib/api.ts";
import { useLoad } from "../lib/use-load.ts";
import { KeyNumbers } from "./key-numbers.ts";
import { NextSteps } from "./next-steps.ts";
import { Plots } from "./plots.ts";
import { ResultTables } from "./tables.ts";
import { Methods, TakeAways } from "./take-aways.ts";

const SECTIONS = { tables: "Tables", methods: "Methods paragraph", downloads: "Downloads" };

/** The address names the page, so a link cannot name a part of it. */
function jumpButton([id, title]: [string, string]): VNode {
  function jump(): void {
    const section = document.getElementById(id)!;
    section.focus({ preventScroll: true });
    section.scrollIntoView();
  }
  return html`<button type="button" class="link" onClick=${jump}>${title}</button>`;
}

export function ResultView({ job }: { job: JobDetail }): VNode {
  const found = useLoad(() => jobs.result(job.id), job.id), result = found.value;
  if (!result) return h(Pending, { of: found });
  const fileStem = job.dataset?.name.replace(/\.\w+$/, "") ?? job.analysis;
  return html`
    <div class="stack">
      ${h(Warnings, { warnings: result.warnings })}
      ${h(KeyNumbers, { result })}
      <div class="row spread">
        ${h(NextSteps, { job, result })}
        <nav class="row roomy hint" aria-label="On this page">Skip to ${Object.entries(SECTIONS).map(jumpButton)}</nav>
      </div>
      ${h(Plots, { plots: result.plots, tables: result.tables, fileStem })}
      ${h(ResultTables, { jobId: job.id, result })}
      <div class="split">
        ${h(Methods, { job, result })}
        ${h(TakeAways, { job, result })}
      </div>
    </div>
  `;
}
