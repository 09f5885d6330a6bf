import { radiusHolding } from "../../../curves/distance-bins.ts";
import type { TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { createWindow, shortSide } from "../../../geometry/window.ts";
import { type Explained, findExplanation } from "../../../inference/explanations.ts";
import { adjustPValues } from "../../../inference/false-discovery.ts";
import { monteCarloPValue } from "../../../inference/monte-carlo-test.ts";
import { studentisedEnvelope } from "../../../inference/studentised-envelope.ts";
import { concatenate } from "../../../numeric/buffers.ts";
import { firstReaching, logSteps, meanCurve } from "../../../numeric/summaries.ts";
import type { Section } from "../../../results/section.ts";
import type { Context } from "../../../tasks/context.ts";
import { canExplain, type Populations, splitByType, typeExplanations } from "./populations.ts";
import { labellingCounter, labellingTask, shiftCounter, shiftTask, type TypeCounts } from "./type-counts.ts";
import type { TypeTestSettings, TypeVerdict } from "./type-pair.ts";

const MAX_NEIGHBOURS = 200, MAX_DISTANCES = 12;
/** All the simulations' counts are kept, so very many types get fewer distances. */
const MAX_COUNTS = 4e7;
/** Of each pair's simulations, the most extreme. */
const POOLED_SHARE = 0.01;

export interface TestedTypePair extends TypePair {
  verdict: TypeVerdict;
  pValue: number;
  adjustedPValue: number;
  /** The clearest departure, in standard deviations, and the index of its distance. */
  score: number;
  clearest: number;
  /** The pairs within each distance, and their global band, as shares of what chance gives. */
  ratios: Record<"observed" | "lower" | "upper", Float64Array>;
  explainedBy?: string;
}

export interface TypeMatrix {
  r: Float64Array;
  pairs: TestedTypePair[];
  explained: Explained;
}

/** From a little under the spacing of the points out to a wide neighbourhood. */
export function matrixDistances(pattern: TypedPattern, pairs: number, simulations: number): Float64Array {
  const window = createWindow(pattern.window),
    holding = (points: number) => radiusHolding(points, window, pattern.count);
  const longest = Math.min(shortSide(window) / 4, holding(MAX_NEIGHBOURS));
  const count = Math.max(3, Math.min(MAX_DISTANCES, Math.floor(MAX_COUNTS / (pairs * simulations))));
  return logSteps(Math.min(holding(1), longest / 4), longest, count).map((r) => Number(r.toPrecision(3)));
}

function judgePair({ from }: TypePair, cells: [number, number], data: TypeCounts, draws: TypeCounts[], alpha: number) {
  const observed = data.roots.subarray(...cells),
    raw = draws.map(({ roots }) => Float64Array.from(roots.subarray(...cells)));
  // A count from part of the points strays further from the mean, and is drawn in to match.
  const mean = meanCurve([Float64Array.from(observed), ...raw]);
  const simulated = raw.map((roots, i) => {
    const scale = Math.sqrt(draws[i].shares?.[from] ?? 1);
    return scale === 1 ? roots : roots.map((root, at) => mean[at] + (root - mean[at]) * scale);
  });
  const { centre, spread, scores, clearest, greatest, limit } = studentisedEnvelope(observed, simulated, alpha);
  const ratio = (root: number, at: number) => (Math.max(0, root) / centre[at]) ** 2;
  const edge = (side: number) => centre.map((middle, at) => ratio(middle + side * limit * spread[at], at));
  return {
    score: scores[clearest],
    clearest,
    pValue: monteCarloPValue(Math.abs(scores[clearest]), greatest),
    records: Float64Array.from(greatest.slice(-Math.ceil(POOLED_SHARE * draws.length))),
    ratios: { observed: Float64Array.from(observed, ratio), lower: edge(-1), upper: edge(1) },
  };
}

/**
 * Simulation gives no p-value under 1/(s + 1), which among many pairs is too large for a lone finding ever to count; and
 * a few short shifts always rival the data. So a pair that is among its own most extreme simulations is ranked against
 * those of every pair.
 */
function judgePairs(pairs: TypePair[], data: TypeCounts, draws: TypeCounts[], alpha: number): TestedTypePair[] {
  const width = data.roots.length / pairs.length;
  const judged = pairs.map((pair, i) => judgePair(pair, [i * width, (i + 1) * width], data, draws, alpha));
  const pooled = concatenate(judged.map(({ records }) => records)).sort();
  const pValues = judged.map(({ pValue, score, records }) => {
    if (Math.abs(score) <= records[0]) return pValue;
    const reaching = pooled.length - firstReaching(pooled, Math.abs(score));
    return (reaching + 1) / (pairs.length * (draws.length + 1));
  });
  const adjusted = adjustPValues(pValues);
  return judged.map(({ score, clearest, ratios }, i) => {
    const verdict = adjusted[i] > alpha ? "unrelated" : score > 0 ? "together" : "apart";
    return { ...pairs[i], verdict, pValue: pValues[i], adjustedPValue: adjusted[i], score, clearest, ratios };
  });
}

const MAX_PREVIEWED_COUNTS = 2e5;

export async function testTypeMatrix(
  pattern: TypedPattern,
  wanted: { pairs: TypePair[]; r: Float64Array },
  settings: TypeTestSettings & { preview(matrix: TypeMatrix): Section },
  context: Context,
): Promise<TypeMatrix> {
  const { coordinates, dimension, types, typeNames } = pattern, { r } = wanted, { simulations, alpha } = settings;
  function options(stage: string, pairs: TypePair[], data: TypeCounts) {
    const most = Math.floor(MAX_PREVIEWED_COUNTS / data.roots.length), explained = { tried: [] };
    const preview = (draws: TypeCounts[]) =>
      settings.preview({ r, pairs: judgePairs(pairs, data, draws.slice(0, most), alpha), explained });
    return { stage, preview: most >= 19 && pairs === wanted.pairs ? preview : undefined };
  }
  async function testShifts(populations: Populations, pairs: TypePair[], step: Context): Promise<TestedTypePair[]> {
    const plan = { ...populations, pairs, r }, data = shiftCounter(plan)();
    const draws = await step.map(shiftTask, plan, simulations, options("Shifting the types", pairs, data));
    return judgePairs(pairs, data, draws, alpha);
  }
  context.progress({ stage: "Counting close pairs" });
  if (settings.null === "labelling") {
    const plan = { ...wanted, coordinates, dimension, types, typeCount: typeNames.length },
      data = labellingCounter(plan)();
    const draws = await context.map(
      labellingTask,
      plan,
      simulations,
      options("Shuffling the types", wanted.pairs, data),
    );
    return { r, pairs: judgePairs(wanted.pairs, data, draws, alpha), explained: { tried: [] } };
  }
  context.allot(0.6);
  const pairs = await testShifts(splitByType(pattern), wanted.pairs, context);
  const standing = () => pairs.filter(({ verdict, explainedBy }) => verdict !== "unrelated" && !explainedBy);
  const inQuestion = () => standing().flatMap(({ from, to }) => [from, to]);
  const explanations = typeExplanations(pattern, inQuestion, async (populations, name, step) => {
    const found = standing().filter((pair) => canExplain(name, populations, pair));
    if (found.length === 0) return { survives: true };
    const again = await testShifts(populations, found.map(({ from, to }) => ({ from, to })), step);
    found.forEach((pair, i) => {
      if (again[i].pValue > alpha || again[i].score * pair.score < 0) pair.explainedBy = name;
    });
    return { survives: standing().length > 0, pValue: Math.min(...again.map(({ pValue }) => pValue)) };
  });
  context.allot(0.4);
  const isDoubted = settings.explain && standing().length > 0;
  return { r, pairs, explained: await findExplanation(isDoubted ? explanations : [], context) };
}
