import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { DropZone, FileButton } from "../components/drop-zone.ts";
import { PageHeader } from "../components/page-header.ts";
import { Empty, Notice } from "../components/states.ts";
import { Tick } from "../components/tick.ts";
import { takeChosenFiles } from "../data/chosen-files.ts";
import { type DatasetDraft, DatasetEditor } from "../data/dataset-editor.ts";
import { html } from "../html.ts";
import { datasets } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import type { Problem } from "../lib/request.ts";
import { go, link, parseRoute, type Route } from "../lib/route.ts";
import { formatBytes } from "../lib/words.ts";
import { draftOfRoute, runLink, withDataset, withMoreInputs } from "../run/job-draft.ts";

/** The run form that asked for these datasets, with them in it, or else their own page. */
function destination(query: URLSearchParams, ids: string[], { analyses }: Lab): string {
  const then = query.get("then");
  if (!then) return ids.length === 1 ? link(`datasets/${ids[0]}`) : link("datasets", { selected: ids.join(",") });
  const draft = draftOfRoute(parseRoute(then));
  if (query.get("as") === "input") return runLink(withMoreInputs(draft, ids));
  const [main, ...others] = ids, takesMore = analyses.get(draft.analysis)?.needs.inputs;
  return runLink(main ? withMoreInputs(withDataset(draft, main), takesMore ? others : []) : draft);
}

interface Queue {
  files: File[];
  /** How the file before was read. */
  carried?: Omit<DatasetDraft, "name">;
  /** Why the first file could not be saved like the one before. */
  problem?: Problem;
  /** Changes with the first file, to start its editor afresh. */
  turn: number;
}

export function ImportPage({ query }: Route): VNode {
  const lab = useLab(), saved = useRef<string[]>([]).current, [forAll, setForAll] = useState(true);
  const [{ files, carried, problem, turn }, setQueue] = useState<Queue>(() => ({ files: takeChosenFiles(), turn: 0 }));
  const [file, ...later] = files, limit = lab.me.limits.uploadBytes;
  function moveTo(next: Omit<Queue, "turn">): void {
    if (next.files.length > 0) setQueue({ ...next, turn: turn + 1 });
    else go(destination(query, saved, lab));
  }
  async function save({ name, ...like }: DatasetDraft): Promise<void> {
    saved.push((await datasets.add(file, name, like.private, like.options)).id);
    const left = [...later];
    try {
      for (; forAll && left.length > 0; left.shift()) {
        saved.push((await datasets.add(left[0], left[0].name, like.private, like.options)).id);
      }
      moveTo({ files: left, carried: like });
    } catch (error) {
      moveTo({ files: left, carried: like, problem: error as Problem });
    }
  }
  if (!file) {
    return html`
      <${PageHeader} title="Import data" />
      <${DropZone} onFiles=${(chosen: File[]) => moveTo({ files: chosen })} />
    `;
  }
  const waysOut = html`
    ${later.length + saved.length > 0
      ? html`<button type="button" class="button" onClick=${() =>
        moveTo({ files: later, carried })}>Skip this file</button>`
      : html`<${FileButton} label="Choose another file" class="quiet" multiple onFiles=${(chosen: File[]) =>
        moveTo({ files: chosen })} />`}
  `;
  const position = later.length + saved.length > 0
    ? `File ${saved.length + 1} of ${saved.length + files.length}. `
    : "";
  return html`
    <${PageHeader} title="Import ${file.name}" lead="${position}Check that it was read as you meant, then save it." />
    ${problem && html`
      <${Notice}
        tone="warning">The files before this one are saved, but it could not be read in the same way. ${problem
          .message}</${Notice}>
    `}
    ${file.size > limit
      ? html`
        <${Empty}
          title="This file is too large"><p role="alert">It has ${formatBytes(
            file.size,
          )}, and this server takes up to ${formatBytes(limit)}.</p>${waysOut}</${Empty}>
      `
      : html`
        <${DatasetEditor}
          key=${turn}
          source=${file}
          start=${{ private: false, options: {}, ...carried, name: file.name }}
          saveLabel=${forAll && later.length > 0 ? `Save ${files.length} datasets` : "Save dataset"}
          onSave=${save}
          extra=${later.length > 0 &&
            html`<${Tick} value=${forAll} onChange=${setForAll}>Read the other files in the same way, window included</${Tick}>`}
        >
          ${waysOut}
        </${DatasetEditor}>
      `}
  `;
}
