/** Estimated before a job starts, so that one too large is refused at once. */
export interface Cost {
  /** Peak memory of `run` itself, with the outputs that it gathers. */
  bytes: number;
  /** Peak memory of one task, which every worker may need at once. */
  bytesPerWorker: number;
  /** How many patterns or series it simulates, at most. */
  simulations: number;
  /** What to reduce, completing "Try …": "fewer simulations or fewer points". */
  reduce: string;
}
