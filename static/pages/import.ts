import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { messageOf } from "../../core/errors.ts";
import { DropZone, FileButton, useDroppedFiles } from "../components/drop-zone.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Empty } from "../components/states.ts";
import { Checkbox } from "../components/checkbox.ts";
import { takeChosenFiles } from "../data/chosen-files.ts";
import { DatasetEditor } from "../data/dataset-editor.ts";
import { h, html } from "../html.ts";
import { type DatasetDraft, datasets } from "../lib/api.ts";
import { type Lab, useLab } from "../lib/lab.ts";
import { go, link, type PageAddress, parseRoute } from "../lib/route.ts";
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

/** The files that are yet to be saved. */
interface Queue {
  files: File[];
  /** How the file before was read. */
  carried?: Omit<DatasetDraft, "name">;
  /** Why the first file could not be saved like the one before. */
  refusal?: string;
}

interface StepProps extends Queue {
  savedCount: number;
  onSaved(id: string): void;
  onNext(queue: Queue): void;
}

function TooLarge({ size, limit, children }: { size: number; limit: number; children: VNode }): VNode {
  return h(
    Empty,
    { title: "This file is too large" },
    html`<p role="alert">It has ${formatBytes(size)}, and this server takes up to ${formatBytes(limit)}.</p>`,
    children,
  );
}

function ImportStep({ files: [file, ...later], carried, refusal, savedCount, onSaved, onNext }: StepProps): VNode {
  const [forAll, setForAll] = useState(later.length > 0), limit = useLab().me.limits.uploadBytes;
  const total = savedCount + 1 + later.length;
  const startOver = (files: File[]) => onNext({ files }), skip = () => onNext({ files: later, carried });
  useDroppedFiles(startOver);
  async function save({ name, ...alike }: DatasetDraft): Promise<void> {
    const add = async (one: File, name: string) => onSaved((await datasets.add(one, { name, ...alike })).id);
    await add(file, name);
    const next: Queue = { files: [...later], carried: alike };
    try {
      for (; forAll && next.files.length > 0; next.files.shift()) await add(next.files[0], next.files[0].name);
    } catch (error) {
      next.refusal = `The files before this one are saved, but it could not be read likewise. ${messageOf(error)}`;
    }
    onNext(next);
  }
  const wayOut = total > 1
    ? html`<button type="button" class="button" onClick=${skip}>Skip this file</button>`
    : h(FileButton, { label: "Choose another file", class: "quiet", multiple: true, onFiles: startOver });
  const offerForAll = h(Checkbox, { value: forAll, onChange: setForAll }, "Read the other files in the same way");
  const editor = h(DatasetEditor, {
    source: file,
    start: { private: false, options: {}, ...carried, name: file.name },
    saveLabel: forAll ? `Save ${later.length + 1} datasets` : "Save dataset",
    onSave: save,
    extra: later.length > 0 && offerForAll,
  }, wayOut);
  const position = total > 1 ? `File ${savedCount + 1} of ${total}. ` : "";
  return html`
    ${h(PageHeader, {
      title: `Import ${file.name}`,
      lead: `${position}Check that it was read as you meant, then save it.`,
    })}
    ${refusal && h(Callout, { tone: "warning" }, refusal)}
    ${file.size > limit ? h(TooLarge, { size: file.size, limit }, wayOut) : editor}
  `;
}

export function ImportPage({ query }: PageAddress): VNode {
  const lab = useLab(), saved = useRef<string[]>([]).current;
  const [{ turn, ...queue }, setQueue] = useState(() => ({ files: takeChosenFiles(), turn: 0 }));
  function moveOn(next: Queue): void {
    if (next.files.length > 0) setQueue({ ...next, turn: turn + 1 });
    else go(destination(query, saved, lab));
  }
  if (queue.files.length === 0) {
    return html`
      ${h(PageHeader, { title: "Import data" })}
      ${h(DropZone, { onFiles: (files: File[]) => moveOn({ files }) })}
    `;
  }
  const keep = (id: string) => saved.push(id);
  return h(ImportStep, { key: turn, ...queue, savedCount: saved.length, onSaved: keep, onNext: moveOn });
}
