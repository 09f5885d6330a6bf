import type { Pattern } from "../data/types.ts";
import type { ModelSpec } from "../simulation/model.ts";
import { fittedNull, type NullSpec } from "../simulation/null-model.ts";
import type { Context } from "../tasks/context.ts";
import { formatNumber, formatPValue, listWords } from "../text/format.ts";
import { describeCurve } from "./curve-display.ts";
import { planCurves } from "./curve-set.ts";
import { type EnvelopeTest, envelopeTest } from "./envelope-test.ts";
import { hasCostlyEdges } from "./pair-family.ts";

export interface FitCheck extends EnvelopeTest {
  /** "The model fits (p = 0.42)", without a full stop. */
  verdict: string;
  /** A sentence for the methods paragraph; it cites `REFERENCES.myllymaki`. */
  method: string;
}

export interface FitCheckOptions {
  simulations: number;
  /** How far to go on while the p-value is borderline. */
  maxSimulations?: number;
  /** Measure on the torus. */
  periodic?: boolean;
  statistics?: string[];
  alpha?: number;
}

/** The goodness of fit of a model: a global envelope test whose tables and plots are named `fit-L`, `fit-G` and so on. */
export async function checkFit(
  pattern: Pattern,
  model: ModelSpec | NullSpec,
  { simulations, maxSimulations, periodic, statistics = ["L", "G"], alpha = 0.05 }: FitCheckOptions,
  context: Context,
): Promise<FitCheck> {
  // The simulations are in the same window, so the test holds without a correction.
  const correction = periodic ? "periodic" : hasCostlyEdges(pattern) ? "none" : undefined;
  const set = planCurves(pattern, statistics, { correction });
  const nullModel = "source" in model ? model as NullSpec : fittedNull({ model });
  const options = { set, nullModel, simulations, maxSimulations, alpha, unit: pattern.unit, prefix: "fit" };
  const test = await envelopeTest(pattern, options, context);
  return {
    ...test,
    verdict: `The model ${test.isRejected ? "does not fit" : "fits"} (${formatPValue(test.pValue)})`,
    method: "The fit was checked by a global extreme-rank-length envelope test (Myllymäki et al. 2017) on " +
      `${listWords(set.curves.map(describeCurve))}, with ${formatNumber(test.simulations)} simulations of the fitted ` +
      "model; the test is conservative, as the parameters were estimated from the same data.",
  };
}
