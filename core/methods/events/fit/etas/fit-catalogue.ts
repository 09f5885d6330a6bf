import { canReject, type MonteCarloOutcome, monteCarloTest } from "../../../../inference/monte-carlo-test.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import type { EtasModel, MagnitudeLaw } from "../../model/etas/etas-model.ts";
import { type FamilyFit, weighed } from "../../model/event-family.ts";
import { mergeSources } from "../../model/timeline.ts";
import { type IntensityTrace, traceOver } from "../../model/trace.ts";
import type { ModelSpace } from "../linear/candidates.ts";
import { linearFamily } from "../linear/linear-family.ts";
import { checkRescaling, type Rescaling } from "../rescaling.ts";
import { type Catalogue, catalogueRecord, fittedDuration, fittedEvents } from "./catalogue.ts";
import { EtasEstimates } from "./estimates.ts";
import { ETAS_PARAMETERS, etasFamily, poissonLogLikelihoodOf } from "./etas-family.ts";
import { searchEtas, searchOmori, type ShapeFit } from "./shape-search.ts";

export interface CataloguePlan {
  catalogue: Catalogue;
  law: MagnitudeLaw;
  /** The linear models to compare with. */
  linearSpace: ModelSpace;
  /** Of the test for triggering. Undefined leaves it to the evidence. */
  simulations?: number;
  alpha: number;
}

export type RivalName = "etas" | "omori" | "linear" | "poisson";

export interface ComparedModel extends Omit<FamilyFit<unknown>, "model"> {
  name: RivalName;
  aic: number;
}

export interface FittedCatalogue {
  fit: ShapeFit;
  estimates: EtasEstimates;
  model: EtasModel;
  /** The numbers of the fitted events. */
  fitted: Int32Array;
  /** ETAS first. */
  comparison: ComparedModel[];
  /** At every event, fitted or not. */
  trace: IntensityTrace;
  rescaling: Rescaling;
  /** The most that the test was to simulate. */
  simulations: number;
  test?: MonteCarloOutcome<number>;
  /** Whether events trigger others: by the test, or by the likelihood ratio where there was none that could tell. */
  isTriggered: boolean;
}

/** Constant rates gave no log-likelihood ratio of even half this in the validation, so a test could add nothing. */
const BEYOND_DOUBT = 25;
/** AIC would ask only for 4, which constant rates often reach, since c, alpha and p are then free to fit the noise. */
const CLEAR_WITHOUT_TEST = 8;
export const DEFAULT_TRIGGERING_SIMULATIONS = 199;

/** The same magnitudes in the same order, with the fitted events at times drawn evenly over the intervals. */
const untriggeredTask = defineTask("untriggered-catalogue", (catalogue: Catalogue) => {
  const fitted = fittedEvents(catalogue), duration = fittedDuration(catalogue);
  return (random): number => {
    const places = Float64Array.from(fitted, () => duration * random.uniform()).sort(), times = catalogue.times.slice();
    let passed = 0, i = 0;
    for (const [from, to] of catalogue.intervals) {
      for (; places[i] <= passed + (to - from); i++) times[fitted[i]] = Math.min(to, from + (places[i] - passed));
      passed += to - from;
    }
    return searchEtas({ ...catalogue, times: times.sort() }).logLikelihoodRatio;
  };
});

async function compare(
  { catalogue, linearSpace }: CataloguePlan,
  fit: ShapeFit,
  context: Context,
): Promise<ComparedModel[]> {
  const poisson = poissonLogLikelihoodOf(catalogue);
  const row = (name: RivalName, logLikelihood: number, parameters: number) => ({
    name,
    logLikelihood,
    parameters,
    aic: 2 * (parameters - logLikelihood),
  });
  context.progress({ stage: "Fitting one Omori–Utsu sequence" });
  const omori = searchOmori(catalogue);
  const linear = await linearFamily.fit(catalogueRecord(catalogue), linearSpace, context.step("The linear model"));
  return [
    row("etas", poisson + fit.logLikelihoodRatio, ETAS_PARAMETERS),
    row("omori", poisson + omori.logLikelihoodRatio, ETAS_PARAMETERS - 1),
    row("linear", linear.logLikelihood, linear.parameters),
    row("poisson", poisson, 1),
  ];
}

/** Fits ETAS, compares it with simpler models, tests it against a constant rate and checks it. */
export async function fitCatalogue(plan: CataloguePlan, context: Context): Promise<FittedCatalogue> {
  const { catalogue, alpha } = plan, fitted = fittedEvents(catalogue);
  context.progress({ stage: "Fitting ETAS" });
  const fit = searchEtas(catalogue), estimates = new EtasEstimates(catalogue, fit, plan.law), { model } = estimates;
  const comparison = await compare(plan, fit, context), observed = fit.logLikelihoodRatio;
  const simulations = plan.simulations ??
    (observed > BEYOND_DOUBT ? 0 : Math.max(DEFAULT_TRIGGERING_SIMULATIONS, Math.ceil(1 / alpha)));
  const test = simulations === 0 ? undefined : await monteCarloTest({
    task: untriggeredTask,
    input: catalogue,
    statistic: (logRatio) => logRatio,
    observed,
    simulations,
    alpha,
    stage: "Testing for triggering by simulation",
  }, context);
  context.progress({ stage: "Checking the fit" });
  const intensity = etasFamily.intensity(model, catalogue.period);
  const trace = traceOver(intensity, mergeSources(weighed(catalogueRecord(catalogue), intensity)), catalogue.times);
  const rescaling = checkRescaling(new Float64Array(fitted.length).map((_, i) => trace.integral[fitted[i]]));
  const isTriggered = test && canReject(simulations, alpha) ? test.pValue <= alpha : observed > CLEAR_WITHOUT_TEST;
  return { fit, estimates, model, fitted, comparison, trace, rescaling, simulations, test, isTriggered };
}
