import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";

const MAX_SIMULATED_POINTS = 5_000_000;

export function refuseTooManyPoints(expected: number, field: string): void {
  if (expected <= MAX_SIMULATED_POINTS) return;
  throw new InputError(
    `That would draw about ${formatNumber(expected)} points; the limit is ${formatNumber(MAX_SIMULATED_POINTS)}.`,
    field,
  );
}
