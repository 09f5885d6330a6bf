import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../core/errors.ts";
import { listWords } from "../../core/text/format.ts";
import { Checkbox } from "../components/checkbox.ts";
import { FileButton, useDroppedFiles } from "../components/drop-zone.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Empty, ProblemNotice } from "../components/states.ts";
import { ChosenFile } from "../data/chosen-file.ts";
import { DatasetEditor } from "../data/dataset-editor.ts";
import { companionIn, type Extent, MAX_COMPANION_BYTES, takeExtent } from "../data/dropped-file.ts";
import { type ImportQueue, useImportQueue } from "../data/import-queue.ts";
import { ImportZone } from "../data/import-zone.ts";
import { h, html } from "../html.ts";
import type { DatasetDraft } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import { go, link, type PageAddress, parseRoute } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { useLoad } from "../lib/use-load.ts";
import { formatBytes } from "../lib/words.ts";
import { batchDraft, draftOfRoute, runLink, withDataset, withMoreInputs } from "../run/job-draft.ts";

/** The run form that asked for these datasets, with them in it; a first look at points with their maps; or else their own page. */
function destination({ then, as, saved }: ImportQueue, { analyses }: Lab): string {
  const [tables, maps] = [false, true].map((wanted) =>
    saved.filter(({ isMap }) => isMap === wanted).map(({ id }) => id)
  );
  const ids = [...tables, ...maps], [main, ...others] = tables;
  if (!then && tables.length === 1 && maps.length > 0) {
    return runLink({
      analysis: [...analyses.values()].find(({ purpose }) => purpose === "start")!.name,
      dataset: main,
      inputs: maps,
    });
  }
  if (!then) return ids.length === 1 ? link(`datasets/${ids[0]}`) : link("datasets", { selected: ids.join(",") });
  const draft = draftOfRoute(parseRoute(then)), takesMore = analyses.get(draft.analysis)?.inputRoles.length;
  if (as === "input") return runLink(withMoreInputs(draft, ids));
  return runLink(withMoreInputs(main ? withDataset(draft, main) : draft, takesMore ? [...others, ...maps] : []));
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

/** Among more files than this, none is looked into ahead of its turn. */
const MAX_COMPANIONS = 3;

/** Offers a file that was chosen together with the data as their window or period, where it looks like one. */
function ExtentOffer({ file, onTake }: { file: ChosenFile; onTake(extent: Extent): void }): VNode | null {
  const extent = useLoad(() => companionIn(file), file).value;
  if (!extent || extent === "map") return null;
  const take = html`<button type="button" class="button small" onClick=${() =>
    onTake(extent)}>Use it as the ${extent}</button>`;
  return h(
    Callout,
    { tone: "info" },
    html`<div class="row"><span>${file.name} looks like a ${extent}.</span>${take}</div>`,
  );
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
  /** A corrected file takes the place of its namesake, or of the one in hand. The settings, and the other files, stay. */
  function replace(chosen: ChosenFile[]): void {
    const others = later.map((old) => chosen.find(({ name }) => name === old.name && name !== file.name) ?? old);
    const firsts = chosen.filter((one) => !others.includes(one)),
      files = [...firsts.length > 0 ? firsts : [file], ...others];
    const gone = [file, ...later].filter((old) => !files.includes(old));
    for (const old of gone) old.discard();
    setArrival(`${(firsts[0] ?? chosen[0]).name} has taken the place of ${gone[0].name}, with the same settings.`);
    change({ files, refusal: undefined });
  }
  async function adopt(extent: Extent, from: ChosenFile): Promise<void> {
    const taken = await takeExtent(extent, from, draft.options);
    change({
      draft: { ...draft, options: { ...draft.options, ...taken } },
      files: queue.files.filter((one) => one !== from),
    });
    setArrival(`The ${extent} was taken from ${from.name}.`);
  }
  useDroppedFiles((dropped) =>
    drop.attempt(async () => {
      const chosen = dropped.map(ChosenFile.of), [first] = chosen;
      const isNew = first.size <= limit && queue.files.every(({ name }) => name !== first.name);
      const companion = isNew ? await companionIn(first) : undefined;
      if (!companion) return replace(chosen);
      if (companion !== "map" && chosen.length === 1) {
        return await adopt(companion, first).finally(() => first.discard());
      }
      setArrival(`${listWords(chosen.map(({ name }) => name))} will be imported after this file.`);
      change({ files: [...queue.files, ...chosen] });
    })
  );
  async function save({ name, ...alike }: DatasetDraft, groupBy?: string): Promise<void> {
    const made = [...saved], files = [file, ...later];
    const add = async (name: string): Promise<void> => {
      const { id, kinds } = await files[0].save({ name: name || files[0].name, ...alike });
      made.push({ id, isMap: kinds.includes("map") });
      files.shift();
    };
    await add(name);
    const next = {
      files,
      saved: made,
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
    ${later.length <= MAX_COMPANIONS &&
      later.filter(({ size }) => size <= Math.min(limit, MAX_COMPANION_BYTES)).map((one) =>
        h(ExtentOffer, { key: one.key, file: one, onTake: (extent) => drop.attempt(() => adopt(extent, one)) })
      )}
    ${file.size > limit ? h(TooLarge, { size: file.size, limit }, waysOut) : editor}
  `;
}

export function ImportPage({ query }: PageAddress): VNode {
  const [queue, change] = useImportQueue(query.get("queue") ?? "", useLab().me.limits.uploadBytes);
  if (queue && queue.files.length > 0) return h(ImportStep, { queue, change });
  return html`${h(PageHeader, { title: "Import data" })}${h(ImportZone, {})}`;
}
