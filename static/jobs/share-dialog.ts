import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Segments } from "../components/checkbox.ts";
import { CopyButton } from "../components/copy-button.ts";
import { Dialog } from "../components/dialog.ts";
import { Callout, ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { type Job, type MadeShareLink, shareLinks } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { onOneClick, useAction } from "../lib/use-action.ts";
import { useLoad } from "../lib/use-load.ts";
import { formatMoment } from "../lib/words.ts";

const LIFETIMES = { 1: "1 day", 7: "7 days", 30: "30 days", 365: "1 year", never: "Until revoked" };

export function ShareDialog({ job, onChange, onClose }: { job: Job; onChange(): void; onClose(): void }): VNode {
  const found = useLoad(() => shareLinks.list(job.id), job.id), links = found.value?.items ?? [], action = useAction();
  const [days, setDays] = useState("30"),
    [made, setMade] = useState<MadeShareLink>(),
    isAllowed = useLab().me.shareLinks;
  const act = (work: () => Promise<unknown>) =>
    onOneClick(() => action.attempt(() => work().then(found.reload).then(onChange)));
  const make = act(async () => setMade(await shareLinks.make(job.id, Number(days) || null)));
  const row = ({ id, maker, createdAt, expiresAt }: typeof links[number]) =>
    html`
      <li class="row spread" key=${id}>
        <span>
          Made by ${maker}: ${formatMoment(createdAt)}
          <span class="hint block">${expiresAt
            ? `Expires: ${formatMoment(expiresAt)}`
            : "Works until it is revoked"}</span>
        </span>
        <button type="button" class="button small danger" onClick=${act(() =>
          shareLinks.revoke(job.id, id)
        )}>Revoke</button>
      </li>
    `;
  return h(
    Dialog,
    { title: "Share a link to this result", onClose },
    html`<p>Anyone who has the link can read this result and download it, with no account. They see nothing else on this server, and not your notes.</p>`,
    h(
      Callout,
      { tone: "warning" },
      `The figures and tables may hold your points: a map shows every position, and its table can be downloaded.${
        job.private ? " That is so although this job is private." : ""
      }`,
    ),
    isAllowed
      ? html`<div class="row spread">
          ${h(Segments, { label: "The link works for", choices: LIFETIMES, value: days, onChange: setDays })}
          <button type="button" class="button primary" onClick=${make}>Make a link</button>
        </div>`
      : h(Callout, { tone: "info" }, "An admin has turned off links on this server, so none works or can be made."),
    h(ProblemNotice, { problem: action.problem ?? found.error }),
    made && links.some(({ id }) => id === made.id) && html`
      <div class="stack tight" role="status">
        <pre>${made.link}</pre>
        <div class="row">${h(CopyButton, {
          label: "Copy the link",
          text: made.link,
        })}<span class="hint">It is shown only this once.</span></div>
      </div>
    `,
    links.length > 0 && html`<ul class="people" aria-label="Links to this result">${links.map(row)}</ul>`,
  );
}
