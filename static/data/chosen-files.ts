import { go, link, type Query } from "../lib/route.ts";

// Files cannot go in an address, so they wait here for the import page.
let waiting: File[] = [];

/** Opens the import page. Its `then` is the address of a run form to go back to, and `as` the files' place there. */
export function importFiles(files: File[], query: Query = {}): void {
  waiting = files;
  go(link("import", query));
}

export function takeChosenFiles(): File[] {
  return waiting.splice(0);
}
