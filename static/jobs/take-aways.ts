import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Result } from "../../core/results/result.ts";
import { CopyButton } from "../components/copy-button.ts";
import { Icon } from "../components/icon.ts";
import { Pending } from "../components/states.ts";
import { h, html } from "../html.ts";
import { apiPath, datasets, type JobDetail } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";
import { commandLine, curlCall } from "./commands.ts";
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

function Snippet({ title, text, children }: { title: string; text: string; children: VNode }): VNode {
  return html`
    <div class="stack tight">
      <div class="row spread">
        <h3>${title}</h3>
        ${h(CopyButton, { label: `Copy as ${title.toLowerCase()}`, text })}
      </div>
      <pre tabindex="0">${text}</pre>
      <p class="hint">${children}</p>
    </div>
  `;
}

function Scripts({ job, result }: Props): VNode {
  const inputs = useLoad(
    () => Promise.all(job.inputs.map(({ id, deleted }) => deleted ? { options: {} } : datasets.get(id))),
    job.id,
  );
  if (!inputs.value) return h(Pending, { of: inputs });
  return html`
    ${h(
      Snippet,
      { title: "Command line", text: commandLine(job, result.params, inputs.value) },
      "Needs no server. Put in the names that the files have on your machine.",
    )}
    ${h(
      Snippet,
      { title: "Curl call", text: curlCall(job, location.origin) },
      "Runs it on this server, with STIPPLE_TOKEN set to ",
      html`<a href=${link("account")}>your token</a>`,
      ".",
    )}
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
        <div class="stack">${wasOpened && h(Scripts, { job, result })}</div>
      </details>
      <p class="hint">Stipple ${version} · seed ${String(result.params.seed)}${dataSha256 &&
        ` · data SHA-256 ${dataSha256.slice(0, 12)}…`}</p>
    </section>
  `;
}
