import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Segments } from "../components/checkbox.ts";
import { CopyButton } from "../components/copy-button.ts";
import { Callout, Pending } from "../components/states.ts";
import { h, html } from "../html.ts";
import { apiPath, type Job, jobs, type RepeatedJob } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";
import { commandLine, curlCall, isTooLong, localNames, PARAMS_FILE, pythonScript, rScript } from "./commands.ts";

const FORMS = { shell: "Command line", curl: "curl", r: "R", python: "Python" };
const WRITERS = { shell: commandLine, curl: curlCall, r: rScript, python: pythonScript };
const FILES_SHOWN = 8;

function NeededFiles({ job, request }: { job: Job; request: RepeatedJob }): VNode {
  const gone = [job.dataset ?? [], job.inputs].flat().filter(({ deleted }) => deleted).map(({ id }) => id);
  const names = [...localNames(job)], more = names.length - FILES_SHOWN;
  const files = names.slice(0, FILES_SHOWN).map(([id, name]) =>
    gone.includes(id)
      ? html`<span>your own copy of ${name}</span>`
      : html`<a href=${apiPath("datasets", id, "file")} download>${name}</a>`
  );
  if (isTooLong(request)) {
    const address = `data:application/json,${encodeURIComponent(JSON.stringify(request.params))}`;
    files.unshift(html`<a href=${address} download=${PARAMS_FILE}>${PARAMS_FILE}</a>`);
  }
  const listed = files.map((file, i) => [i > 0 && ", ", file]);
  return html`<p class="hint">
    Needs no server.${
    files.length > 0 && [" Run it in a folder that holds ", listed, more > 0 && ` and ${more} more`, "."]
  }
  </p>`;
}

/** The ways to get a result again without the dashboard. */
export function RepeatPanel({ job }: { job: Job }): VNode {
  const found = useLoad(() => jobs.request(job.id), `${job.id} ${job.private} ${job.project}`), request = found.value;
  const [form, setForm] = useState<keyof typeof FORMS>("shell");
  if (!request) return h(Pending, { of: found });
  const text = WRITERS[form](job, request, location.origin);
  const deleted = [job.dataset ?? [], job.inputs].flat().find(({ deleted }) => deleted);
  const onServer = deleted
    ? h(Callout, { tone: "warning" }, `${deleted.name} has been deleted, so only the command line can repeat this.`)
    : html`<p class="hint">
        Runs it on this server, with STIPPLE_TOKEN set to <a href=${link("account")}>your token</a>.
        ${form === "r" && " It needs the package httr2."}
      </p>`;
  return html`
    <div class="stack tight">
      <div class="row spread">
        ${h(Segments, {
          label: "Repeat it with",
          choices: FORMS,
          value: form,
          onChange: (next) => setForm(next as typeof form),
        })}
        ${h(CopyButton, { label: "Copy", text })}
      </div>
      <pre tabindex="0">${text}</pre>
      ${form === "shell" ? h(NeededFiles, { job, request }) : onServer}
    </div>
  `;
}
