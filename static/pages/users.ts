import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { CredentialButtons, type Secret, SecretDialog, tokenSecret } from "../components/credentials.ts";
import { PageHeader } from "../components/page-header.ts";
import { Pager } from "../components/pager.ts";
import { SearchBox, TYPING_PAUSE } from "../components/search-box.ts";
import { Empty, Pending, ProblemNotice } from "../components/states.ts";
import { Checkbox } from "../components/checkbox.ts";
import { CheckedForm } from "../form/form.ts";
import { textOf } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { h, html } from "../html.ts";
import { shareLinks, type User, users } from "../lib/api.ts";
import { announceChange } from "../lib/changes.ts";
import { useLab } from "../lib/lab.ts";
import { onOneClick, useAction } from "../lib/use-action.ts";
import { useLoad } from "../lib/use-load.ts";
import { formatBytes } from "../lib/words.ts";

const PAGE_SIZE = 25;

interface Handlers {
  onSecret(secret: Secret): void;
  onChange(): void;
}

function AddUser({ onSecret, onChange }: Handlers): VNode {
  const [name, setName] = useState(""), [admin, setAdmin] = useState(false), action = useAction();
  const add = () =>
    action.attempt(async () => {
      onSecret(tokenSecret(await users.add(name.trim(), admin)));
      setName("");
      setAdmin(false);
      onChange();
    });
  const rename = (event: Event) => setName(textOf(event));
  const input = (attributes: object) =>
    html`<input ...${attributes} autocomplete="off" value=${name} onInput=${rename} />`;
  const button = html`<button class="button primary">Add user</button>`;
  return html`
    <section class="card stack">
      <h2>Add someone</h2>
      ${h(
        CheckedForm,
        { problem: action.problem, onSubmit: add, buttons: button },
        h(Labelled, { title: "Name", path: "name" }, input),
        h(
          Checkbox,
          { value: admin, onChange: setAdmin },
          "Admin: can manage users, and cancel or delete anyone's work",
        ),
      )}
    </section>
  `;
}

function LinkSetting(): VNode {
  const action = useAction(), isAllowed = useLab().me.shareLinks;
  const toggle = onOneClick(() => action.attempt(() => shareLinks.allow(!isAllowed).then(announceChange)));
  return html`
    <section class="card stack">
      <h2>Links for people with no account</h2>
      <p role="status">${isAllowed
        ? "They are on: a job's owner can make a read-only link to its result."
        : "They are off: none can be made, and existing ones do not work until they are turned on again."}</p>
      <div><button type="button" class="button" onClick=${toggle}>${isAllowed
        ? "Turn links off"
        : "Turn links on"}</button></div>
      ${h(ProblemNotice, { problem: action.problem })}
    </section>
  `;
}

function UserRow(
  { user: { name, admin, disabled, storedBytes }, onSecret, onChange }: Handlers & { user: User },
): VNode {
  const action = useAction(), isMe = useLab().me.name === name;
  const change = (label: string, changes: Partial<User>) =>
    html`<button type="button" class="button small" onClick=${
      onOneClick(() => action.attempt(() => users.change(name, changes).then(onChange)))
    }>${label}</button>`;
  return html`
    <li class="row spread" aria-label=${name}>
      <span>
        <b>${name}</b> ${admin && html`<span class="badge accent">Admin</span>`} ${disabled &&
          html`<span class="badge failed">Disabled</span>`}
        <span class="hint block">${formatBytes(storedBytes)} stored</span>
      </span>
      <div class="row">
        ${!disabled && h(CredentialButtons, { name, onSecret })}
        ${!isMe && change(admin ? "Remove admin" : "Make admin", { admin: !admin })}
        ${!isMe && change(disabled ? "Enable" : "Disable", { disabled: !disabled })}
      </div>
      ${h(ProblemNotice, { problem: action.problem })}
    </li>
  `;
}

function UserManager(): VNode {
  const [view, setView] = useState({ search: "", offset: 0 }), [secret, setSecret] = useState<Secret>();
  const found = useLoad(() => users.list({ ...view, limit: PAGE_SIZE }), view, TYPING_PAUSE), page = found.value;
  const handlers: Handlers = { onSecret: setSecret, onChange: found.reload };
  return html`
    ${h(PageHeader, {
      title: "Users",
      lead: "Everyone here can read the lab's datasets and results, except those marked private.",
    })}
    <div class="split minor-first">
      <div class="stack">${h(AddUser, handlers)}${h(LinkSetting, {})}</div>
      <section class="card stack" aria-label="The users">
        ${h(SearchBox, {
          label: "Search users",
          value: view.search,
          onChange: (search: string) => setView({ search, offset: 0 }),
        })}
        ${!page ? h(Pending, { of: found }) : html`
          <ul class="people">${page.items.map((user) => h(UserRow, { key: user.name, user, ...handlers }))}</ul>
          ${page.total === 0 && html`<p class="hint">No one has that name.</p>`}
          ${h(Pager, {
            offset: view.offset,
            size: PAGE_SIZE,
            total: page.total,
            onChange: (offset: number) => setView({ ...view, offset }),
          })}
        `}
      </section>
    </div>
    ${secret && h(SecretDialog, { secret, onClose: () => setSecret(undefined) })}
  `;
}

export function UsersPage(): VNode {
  if (useLab().me.admin) return h(UserManager, {});
  return h(
    Empty,
    { title: "This page is for admins" },
    html`<p>Ask one of them to add a user or to replace a token.</p>`,
  );
}
