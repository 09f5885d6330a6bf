import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FileKind } from "../../core/data/types.ts";
import { Chooser } from "../components/chooser.ts";
import { FileButton } from "../components/drop-zone.ts";
import { importFiles } from "../data/import-queue.ts";
import { describeDataset } from "../data/describe-dataset.ts";
import { h, html } from "../html.ts";
import { type Dataset, datasets } from "../lib/api.ts";
import { filesOf, type JobDraft, runLink } from "./job-draft.ts";

interface Props {
  draft: JobDraft;
  as: "dataset" | "input";
  /** What a dataset must hold one of. */
  kinds: FileKind[];
  /** Several files may be uploaded at once. */
  multiple: boolean;
  /** The files are groups, each to be added once, so the list stays open for the next. */
  gathering?: boolean;
  onChoose(id: string): void;
}

/** The two ways to come by a dataset. */
export function Sources({ draft, as, kinds: wanted, multiple, gathering, onChoose }: Props): VNode {
  const [isOpen, setOpen] = useState(false), open = () => setOpen(true), close = () => setOpen(false);
  function describe(dataset: Dataset): { name: string; detail: string; unfit?: boolean } {
    const { id, name, kinds } = dataset;
    if (gathering && filesOf(draft).includes(id)) return { name, detail: "Added", unfit: true };
    return {
      name,
      detail: describeDataset(dataset),
      unfit: kinds.length > 0 && !kinds.some((kind) => wanted.includes(kind)),
    };
  }
  function choose({ id }: Dataset): void {
    if (!gathering) close();
    onChoose(id);
  }
  const upload = (files: File[]) => importFiles(files, { then: runLink(draft), as });
  const look = as === "dataset" && !draft.dataset ? "" : "small";
  const [chooseLabel, uploadLabel] = as === "input"
    ? ["Add a saved dataset", "Upload and add"]
    : [draft.dataset ? "Choose another" : "Choose a saved dataset", multiple ? "Upload files" : "Upload a file"];
  const list = { title: gathering ? "Add datasets" : "Choose a dataset", list: datasets.list, describe };
  return html`
    <div class="row">
      <button type="button" class="button ${look}" onClick=${open}>${chooseLabel}</button>
      ${h(FileButton, { label: uploadLabel, class: look, multiple, onFiles: upload })}
    </div>
    ${isOpen && h(Chooser<Dataset>, { ...list, many: gathering, onChoose: choose, onClose: close })}
  `;
}
