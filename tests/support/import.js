import assert from "node:assert/strict";
import { openData } from "../../core/data/open-data.ts";
import { textFile } from "./analysis.js";

/** A source from text, bytes, or a source. */
export function sourceOf(file) {
  return typeof file === "string" ? textFile(file) : file instanceof Uint8Array ? { name: "data", bytes: file } : file;
}

export function open(file, options = {}, inputs = [], roles) {
  return openData({ data: sourceOf(file), inputs: inputs.map(sourceOf) }, options, 1, roles);
}

/** A file's pattern, with its `points` as a list of lists, and the warnings. */
export async function readPoints(file, options, needs) {
  const data = await open(file, options), pattern = data.pattern(needs), { coordinates, dimension, count } = pattern;
  const points = Array.from({ length: count }, (_, i) => [...coordinates.subarray(i * dimension, (i + 1) * dimension)]);
  return { ...pattern, points, warnings: data.warnings };
}

/** A file's events, with their `times` as a list, and the warnings. */
export async function readEvents(file, options, inputs) {
  const data = await open(file, options, inputs), events = data.events();
  return { ...events, times: [...events.output.times], warnings: data.warnings };
}

/** The promise rejects with an `InputError` whose message matches, and which points at this option. */
export function assertAsks(promise, message, field) {
  return assert.rejects(promise, { name: "InputError", message, field });
}
