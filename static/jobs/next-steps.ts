import type { VNode } from "preact";
import type { NextStep, Result } from "../../core/results/result.ts";
import { Icon } from "../components/icon.ts";
import { h, html } from "../html.ts";
import type { JobDetail } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import { draftOfJob, type JobDraft, runLink } from "../run/job-draft.ts";
import { questionsOf } from "../run/questions.ts";
import { isSetting } from "../run/relevance.ts";

/** The same files, read in the same way. The job's own settings carry over only to the same analysis. */
function draftOfStep({ analyses }: Lab, job: JobDetail, step: NextStep): JobDraft {
  const draft = draftOfJob(job), from = analyses.get(job.analysis)!;
  if (step.analysis === job.analysis) return { ...draft, params: { ...draft.params, ...step.params } };
  const keepsInputs = analyses.get(step.analysis)!.needs.inputs !== undefined;
  const options = Object.entries(draft.params)
    .filter(([name]) => !isSetting(from, name) && (keepsInputs || name !== "inputOptions"));
  const params = { ...Object.fromEntries(options), ...step.params };
  return { ...draft, analysis: step.analysis, inputs: keepsInputs ? draft.inputs : [], params };
}

/** Those that the result names, or else the other questions that can be asked of its data. */
function stepsAfter(lab: Lab, { analysis, nextSteps = [] }: Result): NextStep[] {
  if (nextSteps.length > 0) return nextSteps.filter((step) => lab.analyses.has(step.analysis));
  return questionsOf(lab, [lab.analyses.get(analysis)!.needs.data])
    .filter((question) => question.analysis !== analysis)
    .map(({ text, analysis }) => ({ title: text, analysis }));
}

export function NextSteps({ job, result }: { job: JobDetail; result: Result }): VNode | null {
  const lab = useLab();
  if (!lab.analyses.has(job.analysis) || job.dataset?.deleted) return null;
  const button = (step: NextStep) =>
    html`<a class="button" href=${runLink(draftOfStep(lab, job, step))}>${step.title}${h(Icon, { name: "arrow" })}</a>`;
  return html`<nav class="row" aria-label="Next steps">${stepsAfter(lab, result).map(button)}</nav>`;
}
