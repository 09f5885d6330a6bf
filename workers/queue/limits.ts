import { checkResultSize, type Cost } from "../../core/tasks/cost.ts";
import { formatNumber, plural } from "../../core/text/format.ts";
import { formatMegabytes } from "../../store/storage.ts";
import { Refusal } from "../../store/refusal.ts";

export interface Limits {
  uploadBytes: number;
  /** For each user. */
  storedBytes: number;
  queuedJobs: number;
  runningJobs: number;
  /** For each job. */
  simulations: number;
  runSeconds: number;
  /** For each check of an upload or a submission, and each preview. */
  checkSeconds: number;
  /** For all running jobs together. */
  memoryBytes: number;
}

/** The memory that a job will need on so many workers. Refuses a job that could never run within the limits. */
export function checkCost(cost: Cost, workers: number, limits: Limits): number {
  if (cost.simulations > limits.simulations) {
    throw new Refusal(
      "over-limit",
      `This job needs ${plural(cost.simulations, "simulation")}, and this server's limit is ` +
        `${formatNumber(limits.simulations)}. Try ${cost.reduce}.`,
    );
  }
  checkResultSize(cost);
  const bytes = Math.ceil(cost.bytes + workers * cost.bytesPerWorker);
  if (bytes <= limits.memoryBytes) return bytes;
  throw new Refusal(
    "over-limit",
    `This job needs about ${formatMegabytes(bytes)} of memory, and this server's limit is ` +
      `${formatMegabytes(limits.memoryBytes)}. Try ${cost.reduce}.`,
  );
}
