import type { Pattern } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { estimatePairs } from "../../../geometry/close-pairs.ts";
import { formatNumber, formatQuantity } from "../../../text/format.ts";

/** At 8 bytes each, on every worker. */
const MAX_PAIRS = 1e8;

/** About how many pairs a permutation test will hold. Too many are refused before any is sought. */
export function storedPairs({ coordinates, dimension, unit }: Pattern, reach: number): number {
  const pairs = estimatePairs(coordinates, dimension, reach);
  if (pairs <= MAX_PAIRS) return pairs;
  throw new InputError(
    `About ${formatNumber(Number(pairs.toPrecision(2)))} pairs lie within ${formatQuantity(reach, unit)}, which ` +
      `would pass the memory limit of ${formatNumber(MAX_PAIRS)} pairs. Give shorter distances.`,
    "r",
  );
}
