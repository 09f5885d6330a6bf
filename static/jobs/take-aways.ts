import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Result } from "../../core/results/result.ts";
import { CopyButton } from "../components/copy-button.ts";
import { Icon } from "../components/icon.ts";
import { h, html } from "../html.ts";
import { apiPath, type JobDetail } from "../lib/api.ts";
import { RepeatPanel } from "./repeat-panel.ts";
import { SettingsUsed } from "./settings.ts";

interface Props {
  job: JobDetail;
  result: Result;
}

export function Methods({ result: { methods: { text, references } } }: Props): VNode {
  return html`
    <section id="methods" tabindex="-1" class="card stack">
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

export function TakeAways({ job, result }: Props): VNode {
  const [wasOpened, setOpened] = useState(false), { version, dataSha256 } = result.provenance;
  const download = ([path, title, note]: string[]) =>
    html`
      <li>
        <a href=${apiPath("jobs", job.id, path)} download=${path === "result" ? `${job.analysis}.json` : ""}>
          <span><b>${title}</b> <span class="hint block">${note}</span></span>${h(Icon, { name: "download" })}
        </a>
      </li>
    `;
  return html`
    <section id="downloads" tabindex="-1" class="card stack">
      <h2>Take it with you</h2>
      <ul class="choices">${DOWNLOADS.map(download)}</ul>
      <details>
        <summary>Settings used</summary>
        ${h(SettingsUsed, { result })}
      </details>
      <details onToggle=${() => setOpened(true)}>
        <summary>Repeat it from a script</summary>
        <div class="stack">${wasOpened && h(RepeatPanel, { job })}</div>
      </details>
      <p class="hint">Stipple ${version} · seed ${String(result.params.seed)}${dataSha256 &&
        ` · data SHA-256 ${dataSha256.slice(0, 12)}…`}</p>
    </section>
  `;
}
