import type { RowOrigins } from "../../../../data/types.ts";
import { type Explained, findExplanation } from "../../../../inference/explanations.ts";
import type { Section } from "../../../../results/section.ts";
import type { Context } from "../../../../tasks/context.ts";
import { delayed, type Observations, observedImpulses } from "../../model/impulses.ts";
import { traceFit } from "./trace-fit.ts";
import type { IntensityTrace } from "../../model/trace.ts";
import { checkRescaling, type Rescaling } from "../rescaling.ts";
import { spreadOverGrid, type StepOrder, type TimeGrid } from "../time-grid.ts";
import {
  aicScore,
  candidatesOf,
  chooseAmong,
  inNestingOrder,
  type LinearProblem,
  selfOnlyCandidates,
  sidesOf,
} from "./candidates.ts";
import { type Confounder, type ConfounderName, confoundersOf } from "./confounders.ts";
import { LinearDesign } from "./design.ts";
import {
  type ChosenModel,
  estimateResponse,
  type IntervalOf,
  intervalsOver,
  type ResponseEstimate,
} from "./estimates.ts";
import type { LinearFit } from "./fit-form.ts";
import { constantRateLogLikelihood } from "./likelihood.ts";
import { observeGain, type ResponseTest, type TestEffort, testResponse } from "./response-test.ts";
import { type ResponseRetest, retestResponse } from "./retest.ts";
import { searchTerms } from "./term-search.ts";
import { uncertaintyOf } from "./uncertainty.ts";

/** Rounding matters where the step times the decay is above this. */
const COARSE = 0.05;

/** Everything that is settled before one series is fitted. */
export interface SeriesPlan extends LinearProblem, TestEffort {
  /** Of each source: the series itself, then its inputs. */
  names: string[];
  /** Where the series' events stand in its file. */
  rows: RowOrigins;
  trialNames?: string[];
  unit?: string;
  origin?: string;
  periodEstimated: boolean;
  /** Where the series' times are rounded coarsely enough to matter. */
  grid?: TimeGrid;
  correctRounding: boolean;
  explain: boolean;
  /** For each source, whether even the slowest response allowed is over before any event follows one of its. */
  isOutOfReach: boolean[];
  warnings: string[];
}

/** What people see while a series is fitted. */
export interface SeriesProgress {
  search(problem: LinearProblem, fits: LinearFit[]): Section;
  testStage(source: number): string;
  test(source: number, observed: number, simulated: number[]): Section;
  /** Completes "Allowing for …". */
  phrase(cause: ConfounderName): string;
}

/** What was learnt about the response to one source. */
export interface SourceEffect extends ResponseEstimate {
  source: number;
  name: string;
  isSampled: boolean;
  /** How much lower the best AIC is with this response than without; undefined if it was not allowed one. */
  aicGain?: number;
  /** For each unit of time, given all the other sources. */
  information: number;
  test?: ResponseTest;
  /** Of a response that the test found. */
  checks?: Explained<ResponseRetest>;
}

/** One series, fitted, tested and checked. Its `problem` is the plan's, with rounded times spread out if need be. */
export interface FittedSeries extends ChosenModel {
  plan: SeriesPlan;
  isUnrounded: boolean;
  logLikelihood: number;
  /** That all the inputs carry, for each unit of time. */
  information: number;
  effects: SourceEffect[];
  intervalOf: IntervalOf;
  /** At the events that were fitted. */
  atEvents: IntensityTrace;
  rescaling: Rescaling;
}

/** A gain in AIC that chance seldom gives. */
const CLEAR_GAIN = 4;

/**
 * Rounded times spread over the steps that they start, for estimates. Much of a fast response falls within the step of
 * its cause, where the order of the two is lost. So an input comes first there, unless across steps it is seen to follow
 * the series: then it comes last, or anywhere if it also leads.
 */
async function unround(
  { observations, space }: LinearProblem,
  grid: TimeGrid,
  context: Context,
): Promise<Observations> {
  const { sources } = observations, random = context.random("unround-times"), orders: StepOrder[] = [];
  async function leads(first: number, second: number): Promise<boolean> {
    const pair = spreadOverGrid({ ...observations, sources: [sources[second], sources[first]] }, grid, random);
    const problem = { observations: pair, space: { ...space, inputs: 1, selfTerms: [0, 1], inputTerms: [1] } };
    return (await observeGain(problem, 1, "Ordering events within steps", context)).statistic > CLEAR_GAIN;
  }
  for (let source = 1; source < sources.length; source++) {
    const follows = !sources[source].weights && sources[source].times.length >= 10 && await leads(0, source);
    orders.push(!follows ? "first" : await leads(source, 0) ? "random" : "last");
  }
  return delayed(spreadOverGrid(observations, grid, random, orders), grid.step);
}

/** Fits the candidates, and the models that they are compared with. */
async function chooseModel(problem: LinearProblem, progress: SeriesProgress, context: Context): Promise<ChosenModel> {
  const { observations, space } = problem, candidates = candidatesOf(space);
  const simpler = observations.sources.flatMap((_, source) => sidesOf(space, source).without);
  const needed = inNestingOrder([...candidates, ...selfOnlyCandidates(space), ...simpler]);
  const show = candidates.length > 1 ? (fits: LinearFit[]) => progress.search(problem, fits) : undefined;
  const fits = await searchTerms(problem, needed, context, show), best = chooseAmong(space, candidates, fits);
  context.progress({ stage: "Checking the fit" });
  const design = new LinearDesign(observations, space);
  return {
    problem,
    design,
    fits,
    best,
    model: design.modelOf(best, best.coefficients),
    uncertainty: uncertaintyOf(design, best, space),
  };
}

/** What the tests rest on. Rounding would pass for a response, so rounded times are spread out and fitted afresh. */
async function testBasis(
  { observations, space, grid }: SeriesPlan,
  given: ChosenModel,
  tested: number[],
  context: Context,
) {
  if (!grid) return given;
  const problem = { observations: spreadOverGrid(observations, grid, context.random("spread-times")), space };
  const models = inNestingOrder(tested.flatMap((source) => sidesOf(space, source).without));
  return {
    problem,
    fits: await searchTerms(problem, models, context),
    design: new LinearDesign(problem.observations, space),
  };
}

/** Tests each of these effects, and tests again those that are found. */
async function testEffects(
  plan: SeriesPlan,
  given: ChosenModel,
  effects: SourceEffect[],
  progress: SeriesProgress,
  context: Context,
): Promise<void> {
  const { space, simulations, maxSimulations, alpha, unit, grid } = plan,
    effort = { simulations, maxSimulations, alpha };
  const { problem, fits, design } = await testBasis(plan, given, effects.map(({ source }) => source), context);
  let ofInputs: Confounder[] | undefined;
  for (const effect of effects) {
    const { source, sign } = effect, stage = progress.testStage(source);
    context.allot(0.75 / effects.length);
    const simpler = chooseAmong(space, sidesOf(space, source).without, fits);
    const model = design.modelOf(simpler, simpler.coefficients),
      observed = await observeGain(problem, source, stage, context);
    const show = (simulated: number[]) => progress.test(source, observed.statistic, simulated);
    const test = effect.test = await testResponse(problem, { source, observed, model, effort, stage, show }, context);
    if (!plan.explain || !isFound(effect, alpha)) continue;
    context.allot(0.15 / effects.length);
    context.progress({ stage: "Looking for other explanations" });
    const setting = { unit, step: grid?.step, burstGain: source === 0 ? observed.statistic : undefined };
    const confounders = source === 0 ? confoundersOf(problem, setting) : ofInputs ??= confoundersOf(problem, setting);
    const explanations = confounders.map((confounder) => ({
      name: confounder.cause,
      phrase: progress.phrase(confounder.cause),
      retest: (step: Context) => retestResponse({ problem, source, test, sign }, confounder, effort, step),
    }));
    effect.checks = await findExplanation(explanations, context);
  }
}

/** Fits every model needed, tests the responses to the sources in `tested`, and checks the chosen model. */
export async function fitSeries(
  plan: SeriesPlan,
  tested: number[],
  progress: SeriesProgress,
  context: Context,
): Promise<FittedSeries> {
  context.allot(plan.simulations > 0 ? 0.1 : 1);
  const { observations, space, names, grid } = plan,
    given = await chooseModel({ observations, space }, progress, context);
  const isUnrounded = !!grid && plan.correctRounding &&
    given.best.terms.some((terms, source) => terms > 0 && given.best.decays[source] * grid.step > COARSE);
  const chosen = isUnrounded
    ? await chooseModel({ observations: await unround(given.problem, grid, context), space }, progress, context)
    : given;
  const { problem, design, fits, best } = chosen, intervalOf = intervalsOver(chosen);
  const choose = (among: number[][]) => chooseAmong(space, among, fits);
  // Ogata's (1/T) Σ log(λ_full / λ_reduced). Each fitted intensity integrates to the number of events, so the sum is
  // the difference of the log-likelihoods.
  const informationOver = (reduced: LinearFit) => (best.logRatio - reduced.logRatio) / design.duration;
  const effects = names.map((name, source): SourceEffect => {
    const sides = sidesOf(space, source),
      without = choose(sides.without),
      estimate = estimateResponse(chosen, source, intervalOf);
    return {
      ...estimate,
      // Rounding lowers every mass, and can turn it negative.
      sign: grid && !isUnrounded ? Math.max(0, estimate.sign) : estimate.sign,
      source,
      name,
      isSampled: observations.sources[source].weights !== undefined,
      aicGain: sides.with.length > 0 ? 2 * (aicScore(space, choose(sides.with)) - aicScore(space, without)) : undefined,
      information: informationOver(without),
    };
  });
  const toTest = effects.filter(({ source, aicGain }) => aicGain !== undefined && tested.includes(source));
  if (plan.simulations > 0 && toTest.length > 0) await testEffects(plan, given, toTest, progress, context);
  const { times, trials } = observedImpulses(problem.observations.sources[0], problem.observations);
  const atEvents = traceFit(chosen, times, trials);
  return {
    ...chosen,
    plan,
    isUnrounded,
    logLikelihood: constantRateLogLikelihood(design.count, design.duration) + best.logRatio,
    information: informationOver(choose(selfOnlyCandidates(space))),
    effects,
    intervalOf,
    atEvents,
    rescaling: checkRescaling(atEvents.integral),
  };
}

export function isFound({ test }: SourceEffect, alpha: number): boolean {
  return test !== undefined && test.pValue <= alpha;
}
