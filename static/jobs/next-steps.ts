import type { VNode } from "preact";
import type { InputRole } from "../../core/data/options.ts";
import type { NextStep, Result } from "../../core/results/result.ts";
import { Icon } from "../components/icon.ts";
import { ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { type JobDetail, jobs } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import { go, link } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { draftOfJob, inputOptionsOf, type JobDraft, runLink, withInputs } from "../run/job-draft.ts";
import { questionsOf } from "../run/questions.ts";
import { isSetting } from "../run/relevance.ts";

/**
 * The same files, read as the result read them, less the inputs that the step has no use for. The settings that were
 * asked for carry over to the same analysis, but not the defaults that were found for them.
 */
export function draftOfStep({ analyses }: Lab, job: JobDetail, step: NextStep): JobDraft {
  const from = analyses.get(job.analysis)!, { inputRoles } = analyses.get(step.analysis)!, same = draftOfJob(job);
  const carried = Object.entries(same.params).filter(([name]) =>
    step.analysis === job.analysis || !isSetting(from, name)
  );
  const draft = { ...same, analysis: step.analysis, params: Object.fromEntries(carried) };
  const options = inputOptionsOf(draft),
    isOfUse = (_: unknown, i: number) => inputRoles.includes((options[i].role ?? from.inputRoles[0]) as InputRole);
  const kept = withInputs(draft, draft.inputs.filter(isOfUse), options.filter(isOfUse));
  return { ...kept, params: { ...kept.params, ...step.params } };
}

/** The other questions that can be asked of the data, for a result that names no step. Each opens its form. */
function otherQuestions(lab: Lab, { analysis, provenance }: Result): NextStep[] {
  const { window, period } = provenance.files?.[0] ?? {}, { data } = lab.analyses.get(analysis)!.needs;
  if (data === "none") return [{ title: "Try other settings", analysis, ask: "" }];
  return questionsOf(lab, [data !== "either" ? data : period && !window ? "events" : "pattern"])
    .filter((question) => question.analysis !== analysis).slice(0, 3)
    .map(({ text, analysis }) => ({ title: text, analysis, ask: "" }));
}

export function NextSteps({ job, result }: { job: JobDetail; result: Result }): VNode | null {
  const lab = useLab(), action = useAction();
  if (!lab.analyses.has(job.analysis) || job.dataset?.deleted) return null;
  const own = (result.nextSteps ?? []).filter((step) => lab.analyses.has(step.analysis));
  const items = (own.length > 0 ? own : otherQuestions(lab, result)).map((step) => {
    const draft = draftOfStep(lab, job, step), form = runLink(draft, step.ask), { title } = step;
    if (step.ask !== undefined) {
      return html`<li><a class="button" href=${form}>${title}${h(Icon, { name: "arrow" })}</a></li>`;
    }
    const run = () => action.attempt(async () => go(link(`jobs/${(await jobs.submit(draft)).id}`)));
    return html`
      <li>
        <button type="button" class="button" onClick=${run}>${title}${h(Icon, { name: "play" })}</button>
        <a class="button quiet small" href=${form} aria-label="Settings first: ${title}"
          title="Settings first">${h(Icon, { name: "edit" })}</a>
      </li>
    `;
  });
  if (items.length === 0) return null;
  return html`
    <section class="card stack tight"
      aria-busy=${action.busy}><h2>Next steps</h2><ul class="next-steps" aria-label="Next steps">${items}</ul>${h(
        ProblemNotice,
        action,
      )}</section>
  `;
}
