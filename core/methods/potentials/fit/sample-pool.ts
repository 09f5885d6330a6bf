import { checkpoint } from "../../../checkpoint.ts";
import { integrateSmooth } from "../../../numeric/quadrature.ts";
import { unitBallVolume } from "../../../numeric/special.ts";
import { mean, standardDeviation, sum } from "../../../numeric/summaries.ts";
import { cutoffOf, energyAt, type Potential } from "../model/potential.ts";
import { type GibbsSetting, pairCount } from "../model/setting.ts";
import { logSumExp } from "./chain-statistics.ts";
import { type DistanceGrid, nodeEnergies, type PairTable } from "./pair-table.ts";

/** A potential at which patterns were simulated. Its log Z is relative to that of the pool's first. */
export interface Anchor {
  potential: Potential;
  samples: number;
  logPartition: number;
}

/** Simulated patterns, which give log Z near their anchors by reweighting, up to a constant. Plain data. */
export interface SamplePool {
  grid: DistanceGrid;
  anchors: Anchor[];
  /** Every sample's pair table, end to end. */
  weights: Float64Array;
  ends: Int32Array;
  longest: number;
  /** For each sample: the log of its density under all anchors together. */
  logMixture: Float64Array;
  /** The few least distances between two points, over all samples, ascending. */
  closest: number[];
}

const CLOSEST_KEPT = 5;

export function emptyPool(grid: DistanceGrid): SamplePool {
  const none = new Float64Array(0);
  return { grid, anchors: [], weights: none, ends: new Int32Array(0), longest: 0, logMixture: none, closest: [] };
}

function sampleEnergies({ grid, weights, ends, longest }: SamplePool, potential: Potential): Float64Array {
  const atNodes = nodeEnergies(potential, grid, longest), energies = new Float64Array(ends.length);
  for (let sample = 0, at = 0; sample < ends.length; sample++) {
    // Four sums, so that no addition waits for the one before.
    const end = ends[sample];
    let node = 0, a = 0, b = 0, c = 0, d = 0;
    for (; at + 3 < end; at += 4, node += 4) {
      a += weights[at] * atNodes[node];
      b += weights[at + 1] * atNodes[node + 1];
      c += weights[at + 2] * atNodes[node + 2];
      d += weights[at + 3] * atNodes[node + 3];
    }
    for (; at < end; at++, node++) a += weights[at] * atNodes[node];
    energies[sample] = a + b + c + d;
  }
  return energies;
}

/** log Z by importance sampling, and the number of equal weights that the sample's weights are worth. */
export function reweight(pool: SamplePool, potential: Potential): { logPartition: number; effectiveSize: number } {
  const logWeights = sampleEnergies(pool, potential), { logMixture } = pool;
  let highest = -Infinity, total = 0, squares = 0;
  for (let i = 0; i < logWeights.length; i++) {
    logWeights[i] = -logWeights[i] - logMixture[i];
    if (logWeights[i] > highest) highest = logWeights[i];
  }
  for (let i = 0; i < logWeights.length; i++) {
    const weight = Math.exp(logWeights[i] - highest);
    total += weight;
    squares += weight * weight;
  }
  return { logPartition: highest + Math.log(total), effectiveSize: total * total / squares };
}

/** Whether the samples hold the distances that matter to a potential. Even weights cannot show what was never seen. */
export function spans(pool: SamplePool, potential: Potential, setting: GibbsSetting): boolean {
  const { dimension, volume, diameter } = setting, { range } = pool.grid;
  if (range < diameter && cutoffOf(potential, 1e-3) > range) return false;
  const shell = (r: number) => Math.exp(-energyAt(potential, r)) * dimension * r ** (dimension - 1);
  const unseenRoom = unitBallVolume(dimension) * integrateSmooth(shell, 0, pool.closest.at(-1)!);
  return pairCount(setting) * unseenRoom / volume < 0.1 + 2 * CLOSEST_KEPT / pool.ends.length;
}

/** log Z from the mean and variance of the change in energy. Rough, but unlike reweighting it bears long steps. */
export function extrapolator(pool: SamplePool): (potential: Potential) => number {
  const atAnchor = sampleEnergies(pool, pool.anchors[0].potential);
  return (potential) => {
    const changes = sampleEnergies(pool, potential);
    for (let i = 0; i < changes.length; i++) changes[i] -= atAnchor[i];
    return standardDeviation(changes) ** 2 / 2 - mean(changes);
  };
}

/** Finds every anchor's log Z from all samples at once: Geyer's reverse logistic regression, by iteration. */
function balance(pool: SamplePool): Pick<SamplePool, "anchors" | "logMixture"> {
  const { anchors } = pool, count = pool.ends.length, width = anchors.length;
  const shares = new Float64Array(count * width), logMixture = new Float64Array(count);
  anchors.forEach(({ potential, samples, logPartition }, k) =>
    sampleEnergies(pool, potential).forEach((energy, i) =>
      shares[i * width + k] = Math.log(samples) - energy - logPartition
    )
  );
  for (let i = 0; i < count; i++) {
    logMixture[i] = logSumExp(shares.subarray(i * width, (i + 1) * width));
    for (let at = i * width; at < (i + 1) * width; at++) shares[at] = Math.exp(shares[at] - logMixture[i]);
  }
  let factors = new Float64Array(width).fill(1);
  const mixtureOf = (i: number) => {
    let mixture = 0;
    for (let k = 0; k < width; k++) mixture += shares[i * width + k] * factors[k];
    return mixture;
  };
  for (let round = 0, change = 1; round < 500 && change > 1e-4; round++) {
    checkpoint();
    const claimed = new Float64Array(width);
    for (let i = 0; i < count; i++) {
      const inverse = 1 / mixtureOf(i);
      for (let k = 0; k < width; k++) claimed[k] += shares[i * width + k] * inverse;
    }
    const next = claimed.map((total, k) => anchors[k].samples / total * claimed[0] / anchors[0].samples);
    change = sum(next.map((factor, k) => Math.abs(Math.log(factor / factors[k]))));
    factors = next;
  }
  return {
    anchors: anchors.map((anchor, k) => ({ ...anchor, logPartition: anchor.logPartition - Math.log(factors[k]) })),
    logMixture: logMixture.map((value, i) => value + Math.log(mixtureOf(i))),
  };
}

/** The pool with more samples, from potentials that it can already reweight to. */
export function addSamples(pool: SamplePool, batches: { potential: Potential; tables: PairTable[] }[]): SamplePool {
  const tables = batches.flatMap((batch) => batch.tables), lengths = tables.map(({ weights }) => weights.length);
  const weights = new Float64Array(pool.weights.length + sum(lengths));
  const ends = new Int32Array(pool.ends.length + tables.length);
  weights.set(pool.weights);
  ends.set(pool.ends);
  let end = pool.weights.length;
  tables.forEach((table, i) => {
    weights.set(table.weights, end);
    ends[pool.ends.length + i] = end += lengths[i];
  });
  const anchors = batches.map(({ potential, tables }) => ({
    potential,
    samples: tables.length,
    logPartition: pool.anchors.length > 0 ? reweight(pool, potential).logPartition : 0,
  }));
  const grown = {
    ...pool,
    anchors: [...pool.anchors, ...anchors],
    weights,
    ends,
    longest: lengths.reduce((most, length) => Math.max(most, length), pool.longest),
    closest: [...pool.closest, ...tables.map(({ closest }) => closest)].sort((a, b) => a - b).slice(0, CLOSEST_KEPT),
  };
  return { ...grown, ...balance(grown) };
}
