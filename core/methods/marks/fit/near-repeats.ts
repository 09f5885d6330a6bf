import { rootCount, studentisedEnvelope } from "../../../inference/studentised-envelope.ts";
import { sum } from "../../../numeric/summaries.ts";

/** Counts of pairs with a row for each distance and `width` lags in a row: the data's, chance's mean, and permutations'. */
export interface PairCounts {
  width: number;
  observed: Float64Array;
  expected: Float64Array;
  simulated: Float64Array[];
}

/** From pairs within each distance and lag to pairs in each ring of distance and band of lag. */
function inRings({ width, observed, expected, simulated }: PairCounts): PairCounts {
  const difference = (within: Float64Array) => {
    const byLag = within.map((count, cell) => count - (cell % width > 0 ? within[cell - 1] : 0));
    return byLag.map((count, cell) => Math.max(0, count - (cell >= width ? byLag[cell - width] : 0)));
  };
  return {
    width,
    observed: difference(observed),
    expected: difference(expected),
    simulated: simulated.map(difference),
  };
}

function cellScores({ observed, simulated }: PairCounts, alpha: number) {
  return studentisedEnvelope(observed.map(rootCount), simulated.map((counts) => counts.map(rootCount)), alpha);
}

export interface NearRepeats {
  /** 1 for an excess of close pairs, −1 for a lack. */
  sign: number;
  /** The cell of the cumulative table in which it is clearest. */
  clearest: number;
  rings: PairCounts;
  /** For each cell of `rings`, whether it is beyond chance, allowing for the number of cells. */
  beyondChance: boolean[];
  /** The last ring and the last band that the departure reaches. */
  lastRing: number;
  lastBand: number;
  /** Whether it is still at least a third as strong in the longest band as in the first. */
  isLasting: boolean;
}

export function findNearRepeats(counts: PairCounts, alpha: number): NearRepeats {
  const { width } = counts, { scores, clearest } = cellScores(counts, alpha), rings = inRings(counts);
  const sign = scores[clearest] < 0 ? -1 : 1, ofRings = cellScores(rings, alpha);
  const departing = [
    clearest,
    ...[...ofRings.scores.keys()].filter((cell) => sign * ofRings.scores[cell] > ofRings.limit),
  ];
  const lastRing = Math.max(...departing.map((cell) => Math.floor(cell / width)));
  const lastBand = Math.max(...departing.map((cell) => cell % width));
  const inBand = (counts: Float64Array, band: number) =>
    sum(counts.filter((_, cell) => cell % width === band && cell < (lastRing + 1) * width));
  const strength = (band: number) => sign * (inBand(rings.observed, band) / inBand(rings.expected, band) - 1);
  return {
    sign,
    clearest,
    rings,
    beyondChance: Array.from(ofRings.scores, (score) => Math.abs(score) > ofRings.limit),
    lastRing,
    lastBand,
    isLasting: width > 1 && lastBand === width - 1 && strength(lastBand) >= strength(0) / 3,
  };
}
