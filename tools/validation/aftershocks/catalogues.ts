import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import { tableFile } from "../notebook.ts";

export interface EtasTruth {
  mu: number;
  K: number;
  c: number;
  alpha: number;
  p: number;
}

export interface Shock {
  time: number;
  magnitude: number;
}

export const TYPICAL_ETAS: EtasTruth = { mu: 0.5, K: 0.014, c: 0.01, alpha: 1.5, p: 1.2 };

/**
 * Generation by generation, so that it shares nothing with the thinning under test. The b-value is 1, and magnitudes
 * run from 3 to 8 in steps of 0.01. `given` shocks trigger like any other.
 */
export function branchingCatalogue(
  { mu, K, c, alpha, p }: EtasTruth,
  end: number,
  seed: number,
  given: Shock[] = [],
): Shock[] {
  const random = new Random(seed, "catalogue"), power = 1 - p;
  const shockAt = (time: number) => ({
    time,
    magnitude: Math.floor(300 - 100 * Math.log10(1 - random.uniform() * (1 - 1e-5))) / 100,
  });
  const shocks = [...given, ...Array.from({ length: random.poisson(mu * end) }, () => shockAt(end * random.uniform()))];
  for (const { time, magnitude } of shocks) {
    const span = (end - time + c) ** power - c ** power;
    for (let left = random.poisson(K * Math.exp(alpha * (magnitude - 3)) * span / power); left > 0; left--) {
      shocks.push(shockAt(time + (c ** power + span * random.uniform()) ** (1 / power) - c));
    }
  }
  return shocks.sort((a, b) => a.time - b.time);
}

export function catalogueFile(shocks: Shock[]): Source {
  return tableFile({ time: shocks.map(({ time }) => time), magnitude: shocks.map(({ magnitude }) => magnitude) });
}
