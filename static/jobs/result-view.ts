import type { VNode } from "preact";
import type { Result } from "../../core/results/result.ts";
import { Icon } from "../components/icon.ts";
import { Pending, Warnings } from "../components/states.ts";
import { h, html } from "../html.ts";
import { type JobDetail, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { useLoad } from "../lib/use-load.ts";
import { draftOfJob, runLink } from "../run/job-draft.ts";
import { questionAfter } from "../run/questions.ts";
import { isSetting } from "../run/relevance.ts";
import { KeyNumbers } from "./key-numbers.ts";
import { Plots } from "./plots.ts";
import { Tables } from "./tables.ts";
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

/** The question that a verdict raises, asked of the same data, read in the same way. */
function NextQuestion({ job, result }: { job: JobDetail; result: Result }): VNode {
  const question = questionAfter(result), analysis = useLab().analyses.get(job.analysis);
  if (!question || !analysis || job.dataset?.deleted) return html`<span />`;
  const params = Object.fromEntries(Object.entries(job.params).filter(([name]) => !isSetting(analysis, name)));
  const href = runLink({ ...draftOfJob(job), analysis: question.analysis, params });
  return html`<a class="onward" href=${href}>Next: ${question.text}${h(Icon, { name: "arrow" })}</a>`;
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
        ${h(NextQuestion, { job, result })}
        <nav class="row roomy hint" aria-label="On this page">Skip to ${Object.entries(SECTIONS).map(jumpButton)}</nav>
      </div>
      ${h(Plots, { plots: result.plots, tables: result.tables, fileStem })}
      ${h(Tables, { jobId: job.id, result })}
      <div class="split">
        ${h(Methods, { job, result })}
        ${h(TakeAways, { job, result })}
      </div>
    </div>
  `;
}
