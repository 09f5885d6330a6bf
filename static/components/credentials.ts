import type { VNode } from "preact";
import { h, html } from "../html.ts";
import { users } from "../lib/api.ts";
import { useAction } from "../lib/use-action.ts";
import { formatMoment } from "../lib/words.ts";
import { CopyButton } from "./copy-button.ts";
import { ConfirmButton, Dialog } from "./dialog.ts";
import { ProblemNotice } from "./states.ts";

/** A token or a link, which the server keeps only as a hash and so can show only once. */
export interface Secret {
  title: string;
  text: string;
  note: string;
}

export function tokenSecret({ name, token }: { name: string; token: string }): Secret {
  return {
    title: `Token for ${name}`,
    text: token,
    note: "It signs in to this dashboard and to the API. Keep it safe: it is shown only this once.",
  };
}

export function SecretDialog({ secret: { title, text, note }, onClose }: { secret: Secret; onClose(): void }): VNode {
  return h(
    Dialog,
    { title, onClose },
    html`<p>${note}</p>`,
    html`<pre>${text}</pre>`,
    html`<div>
        ${h(CopyButton, { label: "Copy", text })}
      </div>`,
  );
}

/** The two ways to let a user in. */
export function CredentialButtons({ name, onSecret }: { name: string; onSecret(secret: Secret): void }): VNode {
  const action = useAction();
  async function makeLink(): Promise<void> {
    const { link, expiresAt } = await users.signInLink(name);
    onSecret({
      title: `Sign-in link for ${name}`,
      text: link,
      note: `It works once. Expires: ${formatMoment(expiresAt)}.`,
    });
  }
  const replaceToken = async () => onSecret(tokenSecret(await users.replaceToken(name)));
  return html`
    <button type="button" class="button small" onClick=${() => action.attempt(makeLink)}>Sign-in link</button>
    ${h(ConfirmButton, {
      label: "New token",
      class: "small",
      question: `Make a new token for ${name}?`,
      onConfirm: replaceToken,
    }, "Any earlier token stops working at once, in scripts and in other browsers.")}
    ${h(ProblemNotice, { problem: action.problem })}
  `;
}
