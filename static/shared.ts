// The page of a share link: one result, for someone with no account.
import { render, type VNode } from "preact";
import { occasionOfJob } from "../core/export/provenance.ts";
import type { Result } from "../core/results/result.ts";
import type { SharedJob } from "../routes/schemas.ts";
import { useTitle } from "./components/page-header.ts";
import { Empty, Pending } from "./components/states.ts";
import { ThemeButton } from "./components/top-bar.ts";
import { h, html } from "./html.ts";
import { Headline } from "./jobs/headline.ts";
import { describeFiles } from "./jobs/job-status.ts";
import { ResultView } from "./jobs/result-view.ts";
import { apiPath, jobs } from "./lib/api.ts";
import { isOutage, request } from "./lib/request.ts";
import { useLoad } from "./lib/use-load.ts";
import { formatMoment } from "./lib/words.ts";
import { followTheme } from "./theme.ts";

interface Shared {
  job: SharedJob;
  result: Result;
}

async function openLink(): Promise<Shared> {
  const job = await request<SharedJob>(apiPath("shared"), { method: "POST", body: { secret: location.hash.slice(1) } });
  return { job, result: await jobs.result(job.id) };
}

function SharedResult({ job, result }: Shared): VNode {
  const files = describeFiles(job);
  useTitle([job.title, files].filter(Boolean).join(" · "));
  return html`
    <header class="job-header">
      <p class="eyebrow"><b>${job.title}</b>${files && html`<span>${files}</span>`}<span>${formatMoment(
        job.finishedAt!,
      )}</span></p>
      ${h(Headline, { text: result.headline })}
    </header>
    ${h(ResultView, { jobId: job.id, result, occasion: occasionOfJob(job) })}
    ${job.expiresAt &&
      html`<p class="hint">This link expires: ${formatMoment(job.expiresAt)}. Download what you want to keep.</p>`}
  `;
}

function SharedPage(): VNode {
  const found = useLoad(openLink, "link"), { value, error } = found;
  const refusal = error && !isOutage(error) &&
    h(
      Empty,
      { title: "This link does not work" },
      html`<p role="alert">${error.message} Ask whoever sent it for a new one.</p>`,
    );
  return html`
    <header class="top-bar">
      <span class="brand"><img src="/assets/icon.svg" alt="" width="28" height="28" />Stipple</span>
      <span class="hint grow">A result that was shared with you</span>
      ${h(ThemeButton, {})}
    </header>
    <main class="page">${refusal || (value ? h(SharedResult, value) : h(Pending, { of: found }))}</main>
  `;
}

followTheme();
// Another link differs only after the #, so the browser would not load it by itself.
addEventListener("hashchange", () => location.reload());
render(h(SharedPage, {}), document.querySelector("#app")!);
