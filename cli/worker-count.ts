import { InputError } from "../core/errors.ts";

const MAX_WORKERS = 1024;

/** The value of `--workers`: one for each core when left out. */
export function workerCount(text: string | undefined): number {
  if (text === undefined) return navigator.hardwareConcurrency;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_WORKERS) return Number(text);
  throw new InputError(`--workers is "${text}": expected a whole number from 1 to ${MAX_WORKERS}.`, "workers");
}
