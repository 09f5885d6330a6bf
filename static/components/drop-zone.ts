import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { h, html } from "../html.ts";
import { Icon } from "./icon.ts";

interface FileButtonProps {
  label: string;
  class?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ label, class: look = "", multiple, onFiles }: FileButtonProps): VNode {
  function choose(event: Event): void {
    const input = event.target as HTMLInputElement, files = [...input.files ?? []];
    // Otherwise the same file, mended, could not be chosen again.
    input.value = "";
    if (files.length > 0) onFiles(files);
  }
  return html`
    <label class="button ${look}">
      ${h(Icon, { name: "upload" })}${label}
      <input type="file" class="visually-hidden" multiple=${multiple} onChange=${choose} />
    </label>
  `;
}

/** Takes files that are dropped anywhere on the page, for a near miss would make the browser open them instead. */
export function useDroppedFiles(onFiles: (files: File[]) => void): boolean {
  const [hovering, setHovering] = useState(false);
  // A plain effect runs after the paint, and a drop before then would act on the files that were shown earlier.
  useLayoutEffect(() => {
    const controller = new AbortController();
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(true);
    }, controller);
    addEventListener("dragleave", (event) => event.relatedTarget || setHovering(false), controller);
    addEventListener("drop", (event) => {
      const files = [...event.dataTransfer?.files ?? []];
      if (files.length === 0) return;
      event.preventDefault();
      setHovering(false);
      onFiles(files);
    }, controller);
    return () => controller.abort();
  }, [onFiles]);
  return hovering;
}

export function DropZone({ onFiles }: { onFiles(files: File[]): void }): VNode {
  const hovering = useDroppedFiles(onFiles);
  return html`
    <div class="drop-zone ${hovering ? "hovering" : ""}">
      <div>
        <h2>Drop your data here</h2>
        <p class="hint">
          Positions or times, as your instrument, catalogue or GIS wrote them: CSV, Excel, Parquet, GeoJSON, a zipped
          shapefile and more. Or a map, such as a GeoTIFF. You check how it was read before anything is saved.
        </p>
      </div>
      ${h(FileButton, { label: "Choose files", class: "primary", multiple: true, onFiles })}
    </div>
  `;
}
