import { LIMITS } from "../../core/data/limits.ts";
import { InputError, messageOf } from "../../core/errors.ts";

function isTooDeep(value: unknown, room: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((part) => isTooDeep(part, room - 1));
}

/** Parses JSON from a user. What is nested absurdly deep is refused, because it could not be passed between threads. */
export function parseJson(text: string, subject: string, field?: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${subject} must be JSON: ${messageOf(error)}`, field);
  }
  if (isTooDeep(value, LIMITS.nesting)) {
    throw new InputError(`${subject} may be nested at most ${LIMITS.nesting} deep.`, field);
  }
  return value;
}
