import { InputError } from "../errors.ts";
import { MAX_RESULT_BYTES } from "../results/result-size.ts";
import { formatNumber } from "../text/format.ts";

/** Estimated before a job starts, so that one too large is refused at once. */
export interface Cost {
  /** Peak memory of `run` itself, with the outputs that it gathers. */
  bytes: number;
  /** Peak memory of one task, which every worker may need at once. */
  bytesPerWorker: number;
  /** The size of its result as JSON, where that grows with the data or the settings. */
  resultBytes?: number;
  /** How many patterns or series it simulates, at most. */
  simulations: number;
  /** What to reduce, completing "Try …": "fewer simulations or fewer points". */
  reduce: string;
}

/** Refuses a job whose result could not be written as JSON. The library, which writes none, has no such limit. */
export function checkResultSize({ resultBytes = 0, reduce }: Cost): void {
  if (resultBytes <= MAX_RESULT_BYTES) return;
  const size = `${formatNumber(Math.ceil(resultBytes / 2 ** 20))} MB`;
  throw new InputError(`This job's result would take about ${size}, and a result can hold 512 MB. Try ${reduce}.`);
}
