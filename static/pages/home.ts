import type { VNode } from "preact";
import { useTitle } from "../components/page-header.ts";
import { ImportZone } from "../data/import-zone.ts";
import { h, html } from "../html.ts";
import { RecentJobs } from "../jobs/job-list.ts";
import { useLab } from "../lib/lab.ts";
import { link } from "../lib/route.ts";
import { runLink } from "../run/job-draft.ts";
import { type AskedQuestion, questionsOf } from "../run/questions.ts";
import { Sketch } from "../run/sketch.ts";

function QuestionCard({ text, answer, analysis, sketch, example: { name, ...files } }: AskedQuestion): VNode {
  return html`
    <article class="card question">
      ${h(Sketch, { name: sketch })}
      <h2><a class="covering" href=${runLink({ analysis })}>${text}</a></h2>
      <p>${answer}</p>
      ${[files.dataset, ...files.inputs ?? []].every(useLab().hasExample) &&
        html`<a class="example" href=${runLink({ analysis, ...files })}>Try it on ${name}</a>`}
    </article>
  `;
}

export function HomePage(): VNode {
  const lab = useLab();
  useTitle("Home");
  return html`
    <header class="hero">
      <h1>What would you like to know?</h1>
      <p
        class="lead">Bring the positions of trees, cells or molecules, or the times of earthquakes or spikes. Leave with an answer, a figure and a methods paragraph.</p>
    </header>
    ${h(ImportZone, {})}
    <div class="questions">${questionsOf(lab).map((question) => h(QuestionCard, question))}</div>
    ${h(RecentJobs, { title: "Your latest jobs", query: { owner: lab.me.name }, all: link("jobs") })}
  `;
}
