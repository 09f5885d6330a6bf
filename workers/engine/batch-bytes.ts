import { sum } from "../../core/numeric/summaries.ts";
import type { Batch } from "./messages.ts";

/** A batch's start, count, milliseconds and length in bytes. */
const HEADER_BYTES = 4 * 8;

/** Batches end to end, each after its header. This runs on the thread that serves HTTP, so it copies only once. */
export function joinBatches(batches: Batch[]): Uint8Array {
  const bytes = new Uint8Array(sum(batches.map(({ outputs }) => HEADER_BYTES + outputs.length)));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const { start, count, milliseconds, outputs } of batches) {
    [start, count, milliseconds, outputs.length].forEach((value, i) => view.setFloat64(at + 8 * i, value));
    bytes.set(outputs, at + HEADER_BYTES);
    at += HEADER_BYTES + outputs.length;
  }
  return bytes;
}

export function splitBatches(bytes: Uint8Array): Batch[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset), batches: Batch[] = [];
  for (let at = 0; at < bytes.length;) {
    const [start, count, milliseconds, length] = [0, 1, 2, 3].map((i) => view.getFloat64(at + 8 * i));
    at += HEADER_BYTES + length;
    // A copy, because a view would take the whole buffer with it to the job's thread.
    batches.push({ start, count, milliseconds, outputs: new Uint8Array(bytes.subarray(at - length, at)) });
  }
  return batches;
}
