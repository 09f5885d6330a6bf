import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber, plural } from "../../core/text/format.ts";
import { CredentialButtons, type Secret, SecretDialog } from "../components/credentials.ts";
import { PageHeader } from "../components/page-header.ts";
import { Pending, ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { apiPath, session } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { useLoad } from "../lib/use-load.ts";
import { formatBytes, formatDuration } from "../lib/words.ts";

export function AccountPage(): VNode {
  const found = useLoad(session.me, "me"), [secret, setSecret] = useState<Secret>(), action = useAction();
  if (!found.value) return h(Pending, { of: found });
  const { name, admin, storedBytes, limits, version } = found.value;
  const signOut = () => action.attempt(() => session.end().then(() => location.replace("/")));
  const allowances = Object.entries({
    "Storage used": `${formatBytes(storedBytes)} of ${formatBytes(limits.storedBytes)}`,
    "Largest file": formatBytes(limits.uploadBytes),
    "Jobs running at once": formatNumber(limits.runningJobs),
    "Jobs in the queue": formatNumber(limits.queuedJobs),
    "Simulations in a job": formatNumber(limits.simulations),
    "Longest job": formatDuration(limits.runSeconds),
  });
  return html`
    ${h(
      PageHeader,
      { title: name, lead: `${admin ? "Admin" : "User"} of this server, which runs Stipple ${version}.` },
      html`<button type="button" class="button" onClick=${signOut}>Sign out</button>`,
    )}
    ${h(ProblemNotice, { problem: action.problem })}
    <div class="split">
      <section class="card stack">
        <h2>Signing in elsewhere</h2>
        <p>A link signs in one more browser. A token does that too, and lets a script use <a href=${apiPath(
          "openapi.json",
        )}>the API</a>. Make sure that you have one before you sign out.</p>
        <div class="row">${h(CredentialButtons, { name, onSecret: setSecret })}</div>
      </section>
      <section class="card stack">
        <h2>Your limits</h2>
        <dl class="numbers">${allowances.map(([title, value]) =>
          html`
            <div>
              <dt>${title}</dt>
              <dd class="value">${value}</dd>
            </div>
          `
        )}</dl>
        <p class="hint">You store ${plural(storedBytes, "byte")}. <a href=${link("jobs", {
          owner: name,
          sort: "largest",
        })}>See your largest jobs</a> to free some.</p>
      </section>
    </div>
    ${secret && h(SecretDialog, { secret, onClose: () => setSecret(undefined) })}
  `;
}
