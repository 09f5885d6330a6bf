import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber, plural } from "../../core/text/format.ts";
import { ConfirmButton } from "../components/dialog.ts";
import { FormDialog } from "../components/form-dialog.ts";
import { ProjectInput, splitTags, TagsInput } from "../components/label-input.ts";
import { Checkbox } from "../components/checkbox.ts";
import { Callout } from "../components/states.ts";
import { h, html } from "../html.ts";
import { type Job, type JobAction, jobs } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { formatBytes } from "../lib/words.ts";
import { isUnfinished } from "./job-status.ts";

interface DialogProps {
  selected: Job[];
  onSave(changes: Omit<JobAction & { action: "change" }, "action" | "ids">): Promise<void>;
  onClose(): void;
}

function MoveDialog({ selected, onSave, onClose }: DialogProps): VNode {
  const [project, setProject] = useState(
    selected.every((job) => job.project === selected[0].project) ? selected[0].project : "",
  );
  const title = `Move ${plural(selected.length, "job")} to a project`;
  return h(
    FormDialog,
    { title, saveLabel: "Move", onSave: () => onSave({ project }), onClose },
    h(ProjectInput, { value: project, onChange: setProject }),
  );
}

function TagDialog({ selected, onSave, onClose }: DialogProps): VNode {
  const [added, setAdded] = useState(""), [removeTags, setRemoved] = useState<string[]>([]);
  const removal = (tag: string) =>
    h(Checkbox, {
      value: removeTags.includes(tag),
      onChange: (isOn) => setRemoved(isOn ? [...removeTags, tag] : removeTags.filter((other) => other !== tag)),
    }, `Remove “${tag}”`);
  const present = [...new Set(selected.flatMap(({ tags }) => tags))];
  return h(
    FormDialog,
    {
      title: `Tag ${plural(selected.length, "job")}`,
      onSave: () => onSave({ addTags: splitTags(added), removeTags }),
      onClose,
    },
    h(TagsInput, { value: added, onChange: setAdded }),
    present.length > 0 && html`<div class="row roomy">${present.map(removal)}</div>`,
  );
}

interface Props {
  selected: Job[];
  /** Hears which of them stay selected: those that were refused. */
  onDone(stillSelected: string[]): void;
  /** Selects all that match the search, where there are more than are selected. */
  all?: { count: number; select(): void };
}

const PAST = { change: "Changed", cancel: "Cancelled", delete: "Deleted" };

/** What can be done to the jobs that are ticked, and what came of it. */
export function SelectionBar({ selected, onDone, all }: Props): VNode {
  const [dialog, setDialog] = useState<"move" | "tag">(),
    [outcome, setOutcome] = useState<{ done: string; refused?: string }>();
  const ids = selected.map(({ id }) => id), unfinished = selected.filter(isUnfinished).map(({ id }) => id);
  async function act(action: JobAction): Promise<void> {
    const { done, refused } = await jobs.act(action),
      reasons = [
        ...new Set(
          refused.map(({ error }) => error.code === "not-found" ? "Some are gone, or are now private." : error.message),
        ),
      ];
    setOutcome({
      done: done.length > 0 ? `${PAST[action.action]} ${plural(done.length, "job")}.` : "",
      refused: refused.length > 0 ? `Left ${plural(refused.length, "job")} unchanged. ${reasons.join(" ")}` : undefined,
    });
    onDone(refused.filter(({ error }) => error.code !== "not-found").map(({ id }) => id));
  }
  const dialogProps: DialogProps = {
    selected,
    onSave: (changes) => act({ action: "change", ids, ...changes }),
    onClose: () => setDialog(undefined),
  };
  const button = (label: string, onClick: () => void, look = "") =>
    html`<button type="button" class="button small ${look}" onClick=${onClick}>${label}</button>`;
  const bytes = formatBytes(selected.reduce((sum, job) => sum + job.bytes, 0));
  return html`
    <div class="row selection ${ids.length > 0 ? "active" : ""}" role="group" aria-label="Selected jobs">
      <span class="hint" role="status">
        ${ids.length > 0
          ? `${formatNumber(ids.length)} selected · ${bytes}`
          : outcome?.done || "Tick jobs to move, tag, cancel, delete or compare them."}
      </span>
      ${ids.length > 0 && html`
        ${all && button(`Select all ${formatNumber(all.count)}`, all.select, "quiet")}
        ${button("Move", () => setDialog("move"))}${button("Tag", () => setDialog("tag"))}
        ${ids.length === 2 && selected.every(({ state }) => state === "done") &&
          html`<a class="button small" href=${link(`compare/${ids.join("/")}`)}>Compare</a>`}
        ${unfinished.length > 0 &&
          h(ConfirmButton, {
            label: "Cancel jobs",
            class: "small",
            question: `Cancel ${plural(unfinished.length, "unfinished job")}?`,
            onConfirm: () => act({ action: "cancel", ids: unfinished }),
          }, "What they have computed so far is lost.")}
        ${h(ConfirmButton, {
          label: "Delete",
          class: "small danger",
          question: `Delete ${plural(ids.length, "job")}?`,
          onConfirm: () => act({ action: "delete", ids }),
        }, `That frees ${bytes}. Their results go with them, and links to them stop working. The data stay.`)}
        ${button("Select none", () => {
          setOutcome(undefined);
          onDone([]);
        }, "quiet")}
      `}
    </div>
    ${outcome?.refused && h(Callout, { tone: "danger" }, `${outcome.done} ${outcome.refused}`)}
    ${dialog && ids.length > 0 && h(dialog === "move" ? MoveDialog : TagDialog, dialogProps)}
  `;
}
