import { InputError } from "../errors.ts";
import { OrderSorter } from "../numeric/order-sorter.ts";
import { checkpoint } from "../checkpoint.ts";

/** The band, and the mean of the simulated curves. NaN at an argument where any curve is undefined. */
interface Band {
  lower: Float64Array;
  upper: Float64Array;
  mean: Float64Array;
}

export interface GlobalEnvelope extends Band {
  pValue: number;
  /** Each part's p-value when it is tested alone; NaN for a part that is nowhere defined. */
  partPValues: number[];
}

/** For each curve in turn, its two-sided rank at each of the arguments, doubled so that tied ranks stay whole. */
function twoSidedRanks(curves: readonly Float64Array[], columns: number[]): Int32Array {
  const size = curves.length, width = columns.length, ranks = new Int32Array(size * width);
  const sorter = new OrderSorter(), values = new Float64Array(size);
  columns.forEach((column, at) => {
    checkpoint();
    for (let curve = 0; curve < size; curve++) values[curve] = curves[curve][column];
    const order = sorter.sort(values), { sorted } = sorter;
    for (let first = 0, end = 1; first < size; first = end++) {
      while (end < size && sorted[end] === sorted[first]) end++;
      const fromBelow = first + end + 1, rank = Math.min(fromBelow, 2 * (size + 1) - fromBelow);
      for (let i = first; i < end; i++) ranks[order[i] * width + at] = rank;
    }
  });
  return ranks;
}

/** Orders curves by extreme rank length over some of the ranked arguments. */
class Extremeness {
  /** Each curve's least rank, which decides most comparisons: few curves ever need all their ranks sorted. */
  readonly #least: Int32Array;
  readonly #sorted = new Map<number, Int32Array>();

  constructor(private readonly ranks: Int32Array, private readonly size: number, private readonly used: Int32Array) {
    const width = ranks.length / size;
    this.#least = new Int32Array(size).map((_, curve) => {
      let least = 2 * size;
      for (let i = 0; i < used.length; i++) least = Math.min(least, ranks[curve * width + used[i]]);
      return least;
    });
  }

  #sortedRanks(curve: number): Int32Array {
    const row = curve * this.ranks.length / this.size;
    if (!this.#sorted.has(curve)) this.#sorted.set(curve, this.used.map((at) => this.ranks[row + at]).sort());
    return this.#sorted.get(curve)!;
  }

  /** Negative where curve a is the more extreme. */
  #compare(a: number, b: number): number {
    if (this.#least[a] !== this.#least[b] || a === b) return this.#least[a] - this.#least[b];
    const first = this.#sortedRanks(a), second = this.#sortedRanks(b);
    let i = 0;
    while (i < first.length - 1 && first[i] === second[i]) i++;
    return first[i] - second[i];
  }

  /** The share of the curves that are at least as extreme as the first. */
  pValue(): number {
    return this.#least.filter((_, curve) => this.#compare(curve, 0) <= 0).length / this.size;
  }

  /** The `count` most extreme curves, less any that tie with a curve left out. */
  mostExtreme(count: number): Set<number> {
    const cutoff = this.#least.toSorted()[count];
    const contenders = [...this.#least.keys()].filter((curve) => this.#least[curve] <= cutoff);
    contenders.sort((a, b) => this.#compare(a, b));
    return new Set(contenders.slice(0, count).filter((curve) => this.#compare(curve, contenders[count]) < 0));
  }
}

function bandWithout(extreme: Set<number>, curves: readonly Float64Array[], isDefined: Uint8Array): Band {
  const start = (value: number) => Float64Array.from(isDefined, (defined) => defined ? value : NaN);
  const lower = start(Infinity), upper = start(-Infinity), total = start(0);
  curves.forEach((values, curve) => {
    if (curve > 0) { for (let i = 0; i < values.length; i++) total[i] += values[i]; }
    if (extreme.has(curve)) return;
    for (let i = 0; i < values.length; i++) {
      if (values[i] < lower[i]) lower[i] = values[i];
      if (values[i] > upper[i]) upper[i] = values[i];
    }
  });
  return { lower, upper, mean: total.map((value) => value / (curves.length - 1)) };
}

/** How many of `size` curves a test at this level may reject. The margin keeps 0.29 × 100 from counting as 28. */
export function rejectable(alpha: number, size: number): number {
  return Math.floor(alpha * size + 1e-9);
}

/**
 * The global extreme-rank-length test (Myllymäki et al. 2017). Curves may be several parts laid end to end, of the
 * lengths in `parts`; a short part's arguments are then repeated, so that each part has about an equal say.
 */
export function globalEnvelope(
  observed: Float64Array,
  simulated: readonly Float64Array[],
  alpha: number,
  parts: readonly number[] = [observed.length],
): GlobalEnvelope {
  const curves = [observed, ...simulated], isDefined = new Uint8Array(observed.length).fill(1);
  for (const values of curves) {
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) isDefined[i] = 0;
  }
  const columns = [...isDefined.keys()].filter((column) => isDefined[column]);
  if (columns.length === 0) {
    throw new InputError(
      "There is no distance at which every curve is defined. Try shorter distances or another statistic.",
      "r",
    );
  }
  const ranks = twoSidedRanks(curves, columns);
  const over = (used: number[]) => new Extremeness(ranks, curves.length, Int32Array.from(used));
  let end = 0;
  const usedByPart = parts.map((length) => {
    end += length;
    return [...columns.keys()].filter((at) => columns[at] >= end - length && columns[at] < end);
  });
  const longest = Math.max(...usedByPart.map((used) => used.length));
  const joint = over(
    usedByPart.flatMap((used) => used.flatMap((at) => new Array(Math.round(longest / used.length)).fill(at))),
  );
  return {
    pValue: joint.pValue(),
    partPValues: usedByPart.map((used) => used.length === 0 ? NaN : (parts.length > 1 ? over(used) : joint).pValue()),
    ...bandWithout(joint.mostExtreme(rejectable(alpha, curves.length)), curves, isDefined),
  };
}
