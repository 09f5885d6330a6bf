import type { Futility } from "../../../analysis/analysis.ts";
import { whyUndecided } from "../../../curves/undecided.ts";
import { type CurveSet, planCurves } from "../../../curves/curve-set.ts";
import { strongestDeparture } from "../../../curves/departures.ts";
import { type EnvelopeOptions, type EnvelopeTest, envelopeTest } from "../../../curves/envelope-test.ts";
import type { CurveSettings, TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import type { PointSet } from "../../../geometry/point-set.ts";
import { dimensionOf, type WindowShape } from "../../../geometry/window-shape.ts";
import { type Explained, findExplanation } from "../../../inference/explanations.ts";
import type { Context } from "../../../tasks/context.ts";
import { joinPopulations, labellingNull, shiftNull } from "../model/null-models.ts";
import { canExplain, type Populations, splitByType, typeExplanations, type TypeNull } from "./populations.ts";

/** Of a plain curve's default distances, one in this many is enough: two types have fewer pairs than the whole. */
const STRIDE = 4;

export type TypeVerdict = "together" | "apart" | "unrelated";

export interface TypeTestSettings extends Pick<EnvelopeOptions, "simulations" | "maxSimulations" | "alpha"> {
  null: TypeNull;
  explain: boolean;
  curves: Pick<CurveSettings, "r" | "correction">;
}

export interface TypePairTest extends EnvelopeTest {
  verdict: TypeVerdict;
  explained: Explained;
  futility?: Futility;
}

function verdictOfTypes({ isRejected, curves }: EnvelopeTest): TypeVerdict {
  return !isRejected ? "unrelated" : strongestDeparture(curves).side === "above" ? "together" : "apart";
}

/** L and G; or L alone for weighted points, as G has no weights. */
export function planTypeCurves(
  { coordinates, types, weights }: PointSet,
  window: WindowShape,
  pair: TypePair,
  settings: TypeTestSettings,
): CurveSet {
  const pattern = { window, types, count: coordinates.length / dimensionOf(window) };
  // Distances wrap where the shifts do. Edge weights would change with each shift, and set the data apart.
  const isShifted = settings.null === "independence", wraps = isShifted && window.kind === "box";
  const given = settings.curves.correction ?? (wraps ? "periodic" : undefined);
  function plan(statistic: string, correction = given): CurveSet {
    const set = planCurves(pattern, [statistic], { ...settings.curves, correction, types: pair }), [curve] = set.curves;
    return settings.curves.r
      ? set
      : { ...set, curves: [{ ...curve, at: curve.at.filter((_, i) => (i + 1) % STRIDE === 0) }] };
  }
  const set = plan("L");
  if (weights) return set;
  // A shift that does not wrap moves points away from the boundary, which would raise an uncorrected G.
  const correction = isShifted && !wraps ? "border" : given === "border" || given === "periodic" ? given : "none";
  return { ...set, curves: [...set.curves, ...plan("G", correction).curves] };
}

export async function testTypePair(
  pattern: TypedPattern,
  pair: TypePair,
  settings: TypeTestSettings,
  context: Context,
): Promise<TypePairTest> {
  const { coordinates, types, dimension, unit } = pattern, style = { ...settings, unit, prefix: "curve" };
  function testShifts({ window, members }: Populations, step: Context): Promise<EnvelopeTest> {
    const from = members[pair.from], to = members[pair.to], points = joinPopulations(from, to, dimension);
    const set = planTypeCurves(points, window, { from: 0, to: 1 }, settings);
    return envelopeTest(points, { ...style, set, nullModel: shiftNull({ from, to }) }, step);
  }
  function testLabels(): Promise<EnvelopeTest> {
    const points = { coordinates, types }, set = planTypeCurves(points, pattern.window, pair, settings);
    return envelopeTest(points, { ...style, set, nullModel: labellingNull(points) }, context);
  }
  context.allot(settings.null === "labelling" ? 0.9 : 0.55);
  const test = await (settings.null === "labelling" ? testLabels() : testShifts(splitByType(pattern), context));
  const verdict = verdictOfTypes(test),
    isDoubted = settings.explain && settings.null === "independence" && test.isRejected;
  const explanations = typeExplanations(pattern, () => [pair.from, pair.to], async (populations, name, step) => {
    if (!canExplain(name, populations, pair)) return { survives: true };
    const again = await testShifts(populations, step);
    return { survives: verdictOfTypes(again) === verdict, pValue: again.pValue };
  });
  const set = { window: pattern.window, count: pattern.count, curves: test.curves.map(({ plan }) => plan) };
  const futility = whyUndecided(set, test, settings.alpha, unit);
  context.allot(settings.null === "labelling" ? 0 : 0.35);
  return { ...test, verdict, futility, explained: await findExplanation(isDoubted ? explanations : [], context) };
}
