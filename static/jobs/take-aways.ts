import type { ComponentChildren, VNode } from "preact";
import { methodsParagraph, type Occasion } from "../../core/export/provenance.ts";
import type { Result } from "../../core/results/result.ts";
import { CopyButton } from "../components/copy-button.ts";
import { Icon } from "../components/icon.ts";
import { h, html } from "../html.ts";
import { apiPath } from "../lib/api.ts";

export function Methods({ result, occasion }: { result: Result; occasion?: Occasion }): VNode {
  const text = methodsParagraph(result, occasion), { references } = result.methods;
  return html`
    <section class="card stack">
      <div class="row spread">
        <h2>For your methods section</h2>
        ${h(CopyButton, { label: "Copy with references", text: [text, ...references].join("\n\n") })}
      </div>
      <p class="prose">${text}</p>
      ${references.length > 0 &&
        html`<ul class="references hint">${references.map((work) => html`<li>${work}</li>`)}</ul>`}
    </section>
  `;
}

const DOWNLOADS = [
  ["result.zip", "Everything, as a ZIP", "Tables, figures and the report, with what is needed to repeat it."],
  ["report.html", "Report", "One page that opens anywhere, to send or print."],
  ["result", "JSON", "The whole result, for a script to read."],
];

export function TakeAways(
  { jobId, result, children }: { jobId: string; result: Result; children?: ComponentChildren },
): VNode {
  const download = ([path, title, note]: string[]) =>
    html`
      <li>
        <a href=${apiPath("jobs", jobId, path)} download=${path === "result" ? `${result.analysis}.json` : ""}>
          <span><b>${title}</b> <span class="hint block">${note}</span></span>${h(Icon, { name: "download" })}
        </a>
      </li>
    `;
  return html`
    <section class="card stack">
      <h2>Take it with you</h2>
      <ul class="choices">${DOWNLOADS.map(download)}</ul>
      ${children && html`<div>${children}</div>`}
    </section>
  `;
}
