import { candidatesOf, chooseAmong, inNestingOrder, merit, selfOnlyCandidates, sidesOf } from "../fit/candidates.ts";
import { Design } from "../fit/design.ts";
import type { Fit } from "../fit/fit.ts";
import { poissonLogLikelihood } from "../fit/likelihood.ts";
import { checkRescaling, type Rescaling } from "../fit/rescaling.ts";
import { type Delays, delaysOf, type IntensityModel, totalMass } from "../model/response.ts";
import { type ResponseTest, testResponse } from "../fit/response-test.ts";
import { fitCandidates } from "../fit/term-search.ts";
import { spreadOverGrid, type TimeGrid } from "../fit/time-grid.ts";
import { type Trace, traceIntensity } from "../model/trace.ts";
import { type Uncertainty, uncertaintyOf } from "../fit/uncertainty.ts";
import type { Context } from "../../../tasks/context.ts";
import type { Plan } from "./plan.ts";
import { searchFigure, testFigure } from "../report/selection-figures.ts";
import { quoted } from "../report/names.ts";

/** What was learnt about the response to one source. */
export interface Effect {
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
export interface Study {
  plan: Plan;
  design: Design;
  fits: Fit[];
  best: Fit;
  model: IntensityModel;
  logLikelihood: number;
  /** That all the inputs carry, for each unit of time. */
  information: number;
  effects: Effect[];
  uncertainty: Uncertainty;
  atEvents: Trace;
  rescaling: Rescaling;
}

/**
 * Ogata's (1/T) Σ log(λ_full / λ_reduced) over the events. Each fitted intensity integrates to the number of events, so
 * the sum is the difference of the log-likelihoods.
 */
function informationGain(full: Fit, reduced: Fit, { duration }: Design): number {
  return (full.gain - reduced.gain) / duration;
}

/** What the tests rest on. Rounding would pass for a response, so rounded times are spread out and fitted afresh. */
async function spreadBasis({ observations, family }: Plan, grid: TimeGrid, models: number[][], context: Context) {
  const problem = { observations: spreadOverGrid(observations, grid, context.random("spread-times")), family };
  const fits = await fitCandidates(problem, inNestingOrder(models), context);
  return { problem, fits, design: new Design(problem.observations, family.trend) };
}

/** Fits every model needed, tests the responses to the sources in `tested`, and checks the chosen model. */
export async function studySeries(plan: Plan, tested: number[], context: Context): Promise<Study> {
  const { observations, family, names, simulations, alpha } = plan, problem = { observations, family };
  const candidates = candidatesOf(family), selfOnly = selfOnlyCandidates(family);
  const sides = names.map((_, source) => sidesOf(family, source));
  const needed = inNestingOrder([...candidates, ...selfOnly, ...sides.flatMap(({ without }) => without)]);
  const show = candidates.length > 1 ? (fits: Fit[]) => searchFigure(plan, fits) : undefined;
  const fits = await fitCandidates(problem, needed, context, show);
  context.progress({ stage: "Checking the fit" });
  const design = new Design(observations, family.trend),
    choose = (among: number[][]) => chooseAmong(family, among, fits);
  const best = choose(candidates), model = design.modelOf(best, best.coefficients);
  const uncertainty = uncertaintyOf(design, best, family), effects: Effect[] = [];
  const atEvents = traceIntensity(model, design.timeline, observations.sources[0].times);
  const basis = plan.grid && simulations > 0
    ? await spreadBasis(plan, plan.grid, tested.flatMap((source) => sides[source].without), context)
    : { problem, fits, design };
  function test(source: number): Promise<ResponseTest> {
    const simpler = chooseAmong(family, sides[source].without, basis.fits);
    return testResponse(basis.problem, {
      source,
      model: basis.design.modelOf(simpler, simpler.coefficients),
      simulations,
      alpha,
      stage: `Testing ${source === 0 ? "the self-response" : quoted(names[source])} by simulation`,
      show: (observed, simulated) => testFigure(plan, source, observed, simulated),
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
      aicGain: isAllowed ? 2 * (merit(family, choose(sides[source].with)) - merit(family, without)) : undefined,
      information: informationGain(best, without, design),
      test: isTested ? await test(source) : undefined,
    });
  }
  const logLikelihood = poissonLogLikelihood(design.count, design.duration) + best.gain;
  const information = informationGain(best, choose(selfOnly), design), rescaling = checkRescaling(atEvents.integral);
  return { plan, design, fits, best, model, logLikelihood, information, effects, uncertainty, atEvents, rescaling };
}

export function isFound({ test }: Effect, alpha: number): boolean {
  return test !== undefined && test.pValue <= alpha;
}
