import { mean, standardDeviation, sum } from "../../../numeric/summaries.ts";

/** How many independent draws a chain is worth, by Geyer's initial positive sequence of autocovariances. */
export function effectiveSize(values: ArrayLike<number>): number {
  const count = values.length, centre = mean(values);
  const covariance = (lag: number) => {
    let total = 0;
    for (let i = lag; i < count; i++) total += (values[i] - centre) * (values[i - lag] - centre);
    return total / count;
  };
  const variance = covariance(0);
  if (!(variance > 0)) return count;
  let longRun = -variance;
  for (let lag = 0; lag + 1 < count; lag += 2) {
    const pair = covariance(lag) + covariance(lag + 1);
    if (pair <= 0) break;
    longRun += 2 * pair;
  }
  return count * variance / Math.max(longRun, variance);
}

/** The mean over several chains, and its squared standard error. */
export function pooledMean(chains: Float64Array[]): { mean: number; variance: number } {
  const count = sum(chains.map(({ length }) => length));
  const spreads = chains.map((chain) => (chain.length * standardDeviation(chain)) ** 2 / effectiveSize(chain));
  return { mean: sum(chains.map(sum)) / count, variance: sum(spreads) / count ** 2 };
}

/** Gelman and Rubin's R̂ on half-chains: near 1 when the chains agree with one another and with themselves. */
export function scaleReduction(chains: Float64Array[]): number {
  const length = Math.floor(chains[0].length / 2);
  const halves = chains.flatMap((chain) => [chain.subarray(0, length), chain.subarray(-length)]);
  const within = mean(halves.map((half) => standardDeviation(half) ** 2));
  return within > 0 ? Math.sqrt((length - 1) / length + standardDeviation(halves.map(mean)) ** 2 / within) : 1;
}

/** log Σ exp, without overflow. */
export function logSumExp(values: Float64Array): number {
  let highest = -Infinity, total = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > highest) highest = values[i];
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - highest);
  return highest + Math.log(total);
}
