import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../core/errors.ts";
import { Checkbox } from "../components/checkbox.ts";
import { FileButton, useDroppedFiles } from "../components/drop-zone.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Empty, ProblemNotice } from "../components/states.ts";
import { ChosenFile } from "../data/chosen-file.ts";
import { DatasetEditor } from "../data/dataset-editor.ts";
import { extentIn, withExtent } from "../data/dropped-file.ts";
import { type ImportQueue, useImportQueue } from "../data/import-queue.ts";
import { ImportZone } from "../data/import-zone.ts";
import { h, html } from "../html.ts";
import type { DatasetDraft } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import { go, link, type PageAddress, parseRoute } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { formatBytes } from "../lib/words.ts";
import { batchDraft, draftOfRoute, runLink, withDataset, withMoreInputs } from "../run/job-draft.ts";

/** The run form that asked for these datasets, with them in it, or else their own page. */
function destination({ then, as, saved: ids }: ImportQueue, { analyses }: Lab): string {
  if (!then) return ids.length === 1 ? link(`datasets/${ids[0]}`) : link("datasets", { selected: ids.join(",") });
  const draft = draftOfRoute(parseRoute(then));
  if (as === "input") return runLink(withMoreInputs(draft, ids));
  const [main, ...others] = ids, takesMore = analyses.get(draft.analysis)?.inputRoles.length;
  return runLink(main ? withMoreInputs(withDataset(draft, main), takesMore ? others : []) : draft);
}

function TooLarge({ size, limit, children }: { size: number; limit: number; children: VNode }): VNode {
  return h(
    Empty,
    { title: "This file is too large" },
    html`<p role="alert">It has ${formatBytes(size)}, and this server takes up to ${formatBytes(limit)}.</p>`,
    children,
  );
}

function SendingBar({ file: { name, size, sent } }: { file: ChosenFile }): VNode {
  return html`
    <div class="card progress">
      <span class="stage">Sending ${name}</span>
      <span class="hint">${formatBytes(sent * size)} of ${formatBytes(size)}</span>
      <div class="bar" role="progressbar" aria-label="Sending the file" aria-valuenow=${Math.round(100 * sent)}>
        <div style=${{ width: `${100 * sent}%` }} />
      </div>
    </div>
  `;
}

interface StepProps {
  queue: ImportQueue;
  change(changes: Partial<ImportQueue>): void;
}

function ImportStep({ queue, change }: StepProps): VNode {
  const { files: [file, ...later], draft, saved, refusal } = queue, lab = useLab(), limit = lab.me.limits.uploadBytes;
  const [wantsAll, setWantsAll] = useState(true), [arrival, setArrival] = useState<string>(), drop = useAction();
  const forAll = wantsAll && later.length > 0, total = saved.length + 1 + later.length;

  function moveOn(changes: Partial<ImportQueue>): void {
    const next = { ...queue, draft: { ...draft, name: "" }, refusal: undefined, ...changes };
    setArrival(undefined);
    change(next);
    if (next.files.length === 0) go(destination(next, lab));
  }
  /** A corrected file takes the place of the one in hand. Its settings, and the files still to come, stay. */
  function replace(chosen: ChosenFile[]): void {
    const others = later.filter(({ name }) => !chosen.some((one) => one.name === name));
    for (const old of [file, ...later]) if (!others.includes(old)) old.discard();
    setArrival(`${chosen[0].name} has taken the place of ${file.name}, with the same settings.`);
    change({ files: [...chosen, ...others], refusal: undefined });
  }
  useDroppedFiles((dropped) =>
    drop.attempt(async () => {
      const chosen = dropped.map(ChosenFile.of), [first] = chosen;
      const mayBeExtent = chosen.length === 1 && first.name !== file.name && first.size <= limit;
      const extent = mayBeExtent ? await extentIn(first).catch(() => undefined) : undefined;
      if (!extent) return replace(chosen);
      change({
        draft: { ...draft, options: await withExtent(draft.options, extent, first).finally(() => first.discard()) },
      });
      setArrival(`The ${extent} was taken from ${first.name}.`);
    })
  );
  async function save({ name, ...alike }: DatasetDraft, groupBy?: string): Promise<void> {
    const ids = [...saved], files = [file, ...later];
    const add = async (name: string): Promise<void> => {
      ids.push((await files[0].save({ name: name || files[0].name, ...alike })).id);
      files.shift();
    };
    await add(name);
    const next = {
      files,
      saved: ids,
      ...groupBy && { then: runLink(batchDraft(lab, groupBy)), as: "dataset" as const },
    };
    try {
      while (forAll && files.length > 0) await add("");
      moveOn(next);
    } catch (error) {
      moveOn({
        ...next,
        refusal: `The files before this one are saved, but it could not be read likewise. ${messageOf(error)}`,
      });
    }
  }
  function skip(): void {
    file.discard();
    moveOn({ files: later });
  }

  const waysOut = html`
    ${h(FileButton, {
      label: "Choose another file",
      class: "quiet",
      multiple: true,
      onFiles: (files) => replace(files.map(ChosenFile.of)),
    })}
    <button type="button" class="button quiet" onClick=${skip}>${total > 1 ? "Skip this file" : "Discard"}</button>
  `;
  const editor = h(DatasetEditor, {
    key: file.key,
    source: file,
    draft,
    onChange: (draft) => change({ draft }),
    usualName: file.name,
    saveLabel: forAll ? `Save ${later.length + 1} datasets` : "Save dataset",
    onSave: save,
    waiting: !file.id && h(SendingBar, { file }),
    extra: later.length > 0 &&
      h(Checkbox, { value: wantsAll, onChange: setWantsAll }, "Read the other files in the same way"),
  }, waysOut);
  const position = total > 1 ? `File ${saved.length + 1} of ${total}. ` : "";
  return html`
    ${h(PageHeader, {
      title: `Import ${file.name}`,
      lead: `${position}Check that it was read as you meant, then save it.`,
    })}
    ${refusal && h(Callout, { tone: "warning" }, refusal)}
    ${drop.problem
      ? h(ProblemNotice, { problem: drop.problem })
      : arrival && h(Callout, { tone: "info" }, html`<p role="status">${arrival}</p>`)}
    ${file.size > limit ? h(TooLarge, { size: file.size, limit }, waysOut) : editor}
  `;
}

export function ImportPage({ query }: PageAddress): VNode {
  const [queue, change] = useImportQueue(query.get("queue") ?? "", useLab().me.limits.uploadBytes);
  if (queue && queue.files.length > 0) return h(ImportStep, { queue, change });
  return html`${h(PageHeader, { title: "Import data" })}${h(ImportZone, {})}`;
}
