import type { VNode } from "preact";
import { listWords, plural } from "../../core/text/format.ts";
import { DropZone } from "../components/drop-zone.ts";
import { Callout } from "../components/states.ts";
import { h, html } from "../html.ts";
import { uploads } from "../lib/api.ts";
import { useLoad } from "../lib/use-load.ts";
import { importFiles, resumeImport } from "./import-queue.ts";

const NAMED = 3;

function WaitingFiles(): VNode | null {
  const found = useLoad(uploads.list, ""), waiting = found.value?.items ?? [];
  if (waiting.length === 0) return null;
  const names = waiting.slice(0, NAMED).map(({ name }) => name);
  if (waiting.length > NAMED) names.push(plural(waiting.length - NAMED, "other file"));
  const discard = () => Promise.allSettled(waiting.map(({ id }) => uploads.discard(id))).then(found.reload);
  return h(
    Callout,
    { tone: "info" },
    html`
      <div class="row">
        <span>${listWords(names)} ${waiting.length > 1 ? "were" : "was"} sent, but not yet saved.</span>
        <button type="button" class="button small" onClick=${() => resumeImport(waiting)}>Go on importing</button>
        <button type="button" class="button small quiet" onClick=${discard}>Discard</button>
      </div>
    `,
  );
}

/** Where an import starts, or one that was left is taken up again. */
export function ImportZone(): VNode {
  return html`${h(DropZone, { onFiles: importFiles })}${h(WaitingFiles, {})}`;
}
