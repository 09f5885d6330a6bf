import { aicScore, candidatesOf, chooseAmong, inNestingOrder, selfOnlyCandidates, sidesOf } from "./candidates.ts";
import { LinearDesign } from "./design.ts";
import type { LinearFit } from "./fit-form.ts";
import { constantRateLogLikelihood } from "./likelihood.ts";
import { checkRescaling, type Rescaling } from "../rescaling.ts";
import { type Delays, delaysOf, type IntensityModel, totalMass } from "../../model/linear/response.ts";
import { type ResponseTest, testResponse } from "./response-test.ts";
import { type LinearProblem, searchTerms } from "./term-search.ts";
import { spreadOverGrid, type TimeGrid } from "../time-grid.ts";
import { traceIntensity } from "../../model/linear/running-intensity.ts";
import type { IntensityTrace } from "../../model/trace.ts";
import { type Uncertainty, uncertaintyOf } from "./uncertainty.ts";
import type { Context } from "../../../../tasks/context.ts";
import type { Section } from "../../../../results/section.ts";

/** Everything that is settled before one series is fitted. */
export interface SeriesPlan extends LinearProblem {
  /** Of each source: the series itself, then its inputs. */
  names: string[];
  unit?: string;
  origin?: string;
  /** Where the series' times are rounded coarsely enough to matter. */
  grid?: TimeGrid;
  simulations: number;
  alpha: number;
  warnings: string[];
}

/** What people see while a series is fitted. */
export interface SeriesProgress {
  search(fits: LinearFit[]): Section;
  testStage(source: number): string;
  test(source: number, observed: number, simulated: number[]): Section;
}

/** What was learnt about the response to one source. */
export interface SourceEffect {
  source: number;
  name: string;
  isSampled: boolean;
  /** In the chosen model, as are the mass and the delays. */
  terms: number;
  mass: number;
  massError: number;
  delays?: Delays;
  /** How much lower the best AIC is with this response than without; undefined if it was not allowed one. */
  aicGain?: number;
  /** For each unit of time, given all the other sources. */
  information: number;
  test?: ResponseTest;
}

/** One series, fitted, tested and checked. */
export interface FittedSeries {
  plan: SeriesPlan;
  design: LinearDesign;
  fits: LinearFit[];
  best: LinearFit;
  model: IntensityModel;
  logLikelihood: number;
  /** That all the inputs carry, for each unit of time. */
  information: number;
  effects: SourceEffect[];
  uncertainty: Uncertainty;
  atEvents: IntensityTrace;
  rescaling: Rescaling;
}

/**
 * Ogata's (1/T) Σ log(λ_full / λ_reduced) over the events. Each fitted intensity integrates to the number of events, so
 * the sum is the difference of the log-likelihoods.
 */
function informationGain(full: LinearFit, reduced: LinearFit, { duration }: LinearDesign): number {
  return (full.logRatio - reduced.logRatio) / duration;
}

/** What the tests rest on. Rounding would pass for a response, so rounded times are spread out and fitted afresh. */
async function spreadBasis({ observations, space }: SeriesPlan, grid: TimeGrid, models: number[][], context: Context) {
  const problem = { observations: spreadOverGrid(observations, grid, context.random("spread-times")), space };
  const fits = await searchTerms(problem, inNestingOrder(models), context);
  return { problem, fits, design: new LinearDesign(problem.observations, space) };
}

/** Fits every model needed, tests the responses to the sources in `tested`, and checks the chosen model. */
export async function fitSeries(
  plan: SeriesPlan,
  tested: number[],
  progress: SeriesProgress,
  context: Context,
): Promise<FittedSeries> {
  const { observations, space, names, simulations, alpha } = plan, problem = { observations, space };
  const candidates = candidatesOf(space), selfOnly = selfOnlyCandidates(space);
  const sides = names.map((_, source) => sidesOf(space, source));
  const needed = inNestingOrder([...candidates, ...selfOnly, ...sides.flatMap(({ without }) => without)]);
  const fits = await searchTerms(problem, needed, context, candidates.length > 1 ? progress.search : undefined);
  context.progress({ stage: "Checking the fit" });
  const design = new LinearDesign(observations, space),
    choose = (among: number[][]) => chooseAmong(space, among, fits);
  const best = choose(candidates), model = design.modelOf(best, best.coefficients);
  const uncertainty = uncertaintyOf(design, best, space), effects: SourceEffect[] = [];
  const atEvents = traceIntensity(model, design.timeline, observations.sources[0].times);
  const basis = plan.grid && simulations > 0
    ? await spreadBasis(plan, plan.grid, tested.flatMap((source) => sides[source].without), context)
    : { problem, fits, design };
  function test(source: number): Promise<ResponseTest> {
    const simpler = chooseAmong(space, sides[source].without, basis.fits);
    return testResponse(basis.problem, {
      source,
      model: basis.design.modelOf(simpler, simpler.coefficients),
      simulations,
      alpha,
      stage: progress.testStage(source),
      show: (observed, simulated) => progress.test(source, observed, simulated),
    }, context);
  }
  for (const [source, name] of names.entries()) {
    const without = choose(sides[source].without),
      terms = best.terms[source],
      isAllowed = sides[source].with.length > 0;
    const isTested = isAllowed && simulations > 0 && tested.includes(source);
    effects.push({
      source,
      name,
      isSampled: observations.sources[source].weights !== undefined,
      terms,
      mass: totalMass(model.responses[source]),
      massError: terms > 0 ? uncertainty.standardError(({ responses }) => totalMass(responses[source])) : NaN,
      delays: terms > 0 ? delaysOf(model.responses[source]) : undefined,
      aicGain: isAllowed ? 2 * (aicScore(space, choose(sides[source].with)) - aicScore(space, without)) : undefined,
      information: informationGain(best, without, design),
      test: isTested ? await test(source) : undefined,
    });
  }
  const logLikelihood = constantRateLogLikelihood(design.count, design.duration) + best.logRatio;
  const information = informationGain(best, choose(selfOnly), design), rescaling = checkRescaling(atEvents.integral);
  return { plan, design, fits, best, model, logLikelihood, information, effects, uncertainty, atEvents, rescaling };
}

export function isFound({ test }: SourceEffect, alpha: number): boolean {
  return test !== undefined && test.pValue <= alpha;
}
