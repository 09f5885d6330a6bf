import { InputError } from "../../../errors.ts";
import { formatNumber } from "../../../text/format.ts";

export const MAX_SIMULATED_EVENTS = 5_000_000;
const MIN_DEFAULT_CAP = 100_000;

export interface SimulationLimits {
  period: [number, number];
  /** The size of each generation of events against the last. */
  growth: number;
  cap: number;
}

/**
 * Unless a cap is given, it is one that a stable model will hardly reach.
 * @param founders Roughly how many events come before any of them excites another.
 */
export function simulationLimits(
  period: [number, number],
  founders: number,
  growth: number,
  cap?: number,
): SimulationLimits {
  const expected = founders / (growth > 0 && growth < 1 ? 1 - growth : 1);
  if (cap === undefined && !(expected <= MAX_SIMULATED_EVENTS)) {
    throw new InputError(
      `The model would draw about ${formatNumber(expected)} events; the limit is ` +
        `${formatNumber(MAX_SIMULATED_EVENTS)}. Shorten the period, or set maxEvents to stop early.`,
      "model",
    );
  }
  const roomy = Math.min(
    MAX_SIMULATED_EVENTS,
    MIN_DEFAULT_CAP * Math.max(1, Math.ceil(3 * expected / MIN_DEFAULT_CAP)),
  );
  return { period, growth, cap: cap ?? roomy };
}
