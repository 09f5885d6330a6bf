import process from "node:process";
import type { Cost } from "../../core/tasks/cost.ts";
import { InputError } from "../../core/errors.ts";
import { formatNumber } from "../../core/text/format.ts";

/** The machine's memory, or its container's limit where that is less. */
export function machineBytes(): number {
  return Math.min(Deno.systemMemoryInfo().total || Infinity, process.constrainedMemory() || Infinity);
}

/** How many of the workers there is memory for. Refuses a job that has no room even for one. */
export function workersThatFit({ bytes, bytesPerWorker, reduce }: Cost, wanted: number, room = machineBytes()): number {
  if (bytes + bytesPerWorker <= room) {
    return bytesPerWorker > 0 ? Math.min(wanted, Math.floor((room - bytes) / bytesPerWorker)) : wanted;
  }
  const [needed, had] = [bytes + bytesPerWorker, room].map((amount) => `${formatNumber(amount / 2 ** 30)} GB`);
  throw new InputError(`This job needs about ${needed} of memory, and this machine has ${had}. Try ${reduce}.`);
}
