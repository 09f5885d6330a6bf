import { InputError } from "../errors.ts";
import type { Result } from "./result.ts";

/** The longest text that JavaScript can hold, in the server and in a browser. */
export const MAX_RESULT_BYTES = 2 ** 29 - 24;

/** What one number at full precision takes in JSON, with its comma. */
export const NUMBER_BYTES = 19.5;

export function resultToJson(result: Result): string {
  try {
    return JSON.stringify(result);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`This job's result is too large: a result can hold 512 MB. Try it on a part of the data.`);
  }
}
