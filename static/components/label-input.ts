import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { textOf } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { h, html } from "../html.ts";
import { jobs } from "../lib/api.ts";
import { useLoad } from "../lib/use-load.ts";

interface Props {
  value: string;
  onChange(value: string): void;
}

export function ProjectInput({ value, onChange }: Props): VNode {
  const id = useId(), known = useLoad(() => jobs.labels("projects"), "projects").value?.items ?? [];
  const input = (attributes: object) =>
    html`
      <input ...${attributes} list=${id} maxlength="100" autocomplete="off" value=${value} onInput=${(event: Event) =>
        onChange(textOf(event))} />
      <datalist id=${id}>${known.map(({ name }) => html`<option value=${name} />`)}</datalist>
    `;
  return h(
    Labelled,
    { title: "Project", path: "project", help: "Choose one, type a new name, or leave it empty." },
    input,
  );
}

export function splitTags(text: string): string[] {
  return [...new Set(text.split(",").map((tag) => tag.trim()).filter(Boolean))];
}

const TAGS_OFFERED = 12;

/** Tags as one text, with the lab's commonest on offer. */
export function TagsInput({ value, onChange }: Props): VNode {
  const known = useLoad(() => jobs.labels("tags"), "tags").value?.items ?? [], given = splitTags(value);
  const offered = known.filter(({ name }) => !given.includes(name)).sort((a, b) => b.jobs - a.jobs).slice(
    0,
    TAGS_OFFERED,
  );
  const offer = ({ name }: { name: string }) =>
    html`<button type="button" class="button small" aria-label="Use the tag ${name}" onClick=${() =>
      onChange([...given, name].join(", "))}>${name}</button>`;
  const input = (attributes: object) =>
    html`<input ...${attributes} autocomplete="off" value=${value} onInput=${(event: Event) =>
      onChange(textOf(event))} />`;
  return html`
    ${h(Labelled, { title: "Tags", path: "tags", help: "Put commas between them." }, input)}
    ${offered.length > 0 && html`<div class="row">${offered.map(offer)}</div>`}
  `;
}
