import type { VNode } from "preact";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import { PageHeader } from "../components/page-header.ts";
import { h, html } from "../html.ts";
import { useLab } from "../lib/lab.ts";
import type { PageAddress } from "../lib/route.ts";
import { runLink } from "../run/job-draft.ts";

const HEADINGS = {
  either: "Whole workflows",
  pattern: "Points in space",
  events: "Events in time",
  none: "Without data",
};

export function AnalysesPage({ query }: PageAddress): VNode {
  const dataset = query.get("dataset") ?? undefined;
  const analyses = [...useLab().analyses.values()], start = analyses.find(({ purpose }) => purpose === "start")!;
  const groups = Object.groupBy(
    analyses,
    ({ needs }) => needs.inputs === "datasets" ? "either" : needs.data,
  );
  const linkTo = ({ name, needs }: AnalysisDescription) =>
    runLink({ analysis: name, dataset: needs.data === "none" ? undefined : dataset });
  const tile = (analysis: AnalysisDescription) =>
    html`
      <article class="card tile">
        <h3><a class="covering" href=${linkTo(analysis)}>${analysis.title}</a></h3>
        <p>${analysis.description}</p>
      </article>
    `;
  const sections = Object.entries(HEADINGS).map(([kind, heading]) => {
    const members = groups[kind as keyof typeof HEADINGS];
    return members && html`
      <section class="stack">
        <h2>${heading}</h2>
        <div class="tiles">${members.map(tile)}</div>
      </section>
    `;
  });
  const lead = `Everything that Stipple can compute. If in doubt, start with ${start.title}.`;
  return html`${h(PageHeader, { title: "Analyses", lead })}${sections}`;
}
