import { monteCarloTest } from "../../../../inference/monte-carlo-test.ts";
import type { Random } from "../../../../numeric/random.ts";
import { sum } from "../../../../numeric/summaries.ts";
import type { Section } from "../../../../results/section.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import { aicScore, inNestingOrder, type ModelSpace, sidesOf } from "./candidates.ts";
import { decayGrid, DecayProfile, peaksOf, separateDecays } from "./decay-search.ts";
import { LinearDesign } from "./design.ts";
import { highest, type LinearFit, projectedRatio, RANKING, scanDecays } from "./fit-form.ts";
import { intervalAt, intervalsOf, keepImpulses, type Observations } from "../../model/impulses.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import type { LinearProblem } from "./term-search.ts";
import { drawEvents } from "../../model/linear/thinning.ts";
import type { DrawnSeries } from "../../model/thinning.ts";

/** No series with fewer distinct times is fitted, whether real or simulated. */
export const MIN_FITTED_EVENTS = 5;

export interface ResponseTest {
  pValue: number;
  observed: number;
  /** The statistic of each simulation that counts, in order. */
  simulated: number[];
  /** How many of them reached the cap on events, and so were cut short. */
  capped: number;
}

/** The best AIC score among scanned models. Only those that might have it are refined. */
function bestAicScore(design: LinearDesign, space: ModelSpace, scans: LinearFit[][]): number {
  const hopes = scans.map((scan) => {
    const [{ bracket: [, fit], height }] = peaksOf(scan), responses = fit.terms.filter((count) => count > 0).length;
    const slack = responses > 1 && !space.sharedDecay ? Infinity : 0.2 + 0.25 * (height - projectedRatio(fit));
    return { scan, fit, hope: aicScore(space, { terms: fit.terms, logRatio: height }) + slack };
  });
  let best = -Infinity;
  while (hopes.length > 0) {
    const [{ scan, fit, hope }] = hopes.splice(hopes.indexOf(highest(hopes, ({ hope }) => hope)), 1);
    if (hope <= best) break;
    const shared = sum(fit.terms) === 0 ? fit : new DecayProfile(design, RANKING).refineScan(scan);
    const refined = space.sharedDecay ? shared : separateDecays(design, shared, space.decayRange, RANKING);
    best = Math.max(best, aicScore(space, { terms: refined.terms, logRatio: projectedRatio(refined) }));
  }
  return best;
}

/**
 * How much lower the best AIC is with a response to `source` than without. It is a quicker search than the one that is
 * reported, and the test is sound because the data and every simulation go through this same one.
 */
export function aicGain({ observations, space }: LinearProblem, source: number): number {
  const design = new LinearDesign(observations, space), sides = sidesOf(space, source);
  const candidates = inNestingOrder([...sides.without, ...sides.with]);
  const grid = decayGrid(space.decayRange, Math.max(...candidates.flat()) / 4);
  const byDecay = scanDecays(design, candidates, grid);
  const scans = candidates.map((_, i) => byDecay.map((fits) => fits[i]));
  const side = (hasIt: boolean) =>
    bestAicScore(design, space, scans.filter(([{ terms }]) => terms[source] > 0 === hasIt));
  return 2 * (side(true) - side(false));
}

/** What was drawn before the cap: the trials that were completed, or else the first up to its last event. */
function cutShort(observations: Observations, { trials, end }: DrawnSeries): Observations {
  const { period, sources, trialCount } = observations, completed = trials?.[0].at(-1) ?? 0;
  if (completed > 0) return { ...observations, trialCount: completed };
  const intervals = intervalsOf(observations).filter(([start]) => start < end)
    .map(([start, stop]): [number, number] => [start, Math.min(stop, end)]);
  return { period: [period[0], end], intervals, trialCount: trialCount && 1, sources };
}

/** Draws new series beside the real inputs. One that runs away is cut short, and one too short to fit is drawn again. */
export function seriesRedrawer(observations: Observations, model: IntensityModel) {
  const { sources: [real, ...inputs], ...recording } = observations, { intervals } = recording;
  const known = intervals && keepImpulses(real, (time) => intervalAt(intervals, time) < 0);
  const cap = 5 * real.times.length + 200, fewest = MIN_FITTED_EVENTS + (known?.times.length ?? 0);
  return (random: Random): { observations: Observations; isCapped: boolean } | undefined => {
    for (let attempt = 0; attempt < 1000; attempt++) {
      const drawn = drawEvents([model], { ...recording, inputs, known }, cap, random), { isCapped } = drawn;
      if (drawn.series[0].length < fewest || drawn.end <= intervalsOf(recording)[0][0]) continue;
      const whole = { ...recording, sources: [{ times: drawn.series[0], trials: drawn.trials?.[0] }, ...inputs] };
      return { observations: isCapped ? cutShort(whole, drawn) : whole, isCapped };
    }
  };
}

const observedTask = defineTask(
  "observed-aic-gain",
  (input: LinearProblem & { source: number }) => () => aicGain(input, input.source),
);

const simulatedTask = defineTask(
  "simulated-aic-gain",
  ({ observations, space, source, model }: LinearProblem & { source: number; model: IntensityModel }) => {
    const redraw = seriesRedrawer(observations, model);
    return (random) => {
      const drawn = redraw(random);
      // A simulation that cannot be had counts against the response.
      if (!drawn) return { statistic: Infinity, isCapped: false };
      return { statistic: aicGain({ observations: drawn.observations, space }, source), isCapped: drawn.isCapped };
    };
  },
);

export interface ResponseTestOptions {
  source: number;
  /** The fit without a response to that source. */
  model: IntensityModel;
  simulations: number;
  alpha: number;
  stage: string;
  show?: (observed: number, simulated: number[]) => Section;
}

export async function testResponse(
  problem: LinearProblem,
  options: ResponseTestOptions,
  context: Context,
): Promise<ResponseTest> {
  const { source, model, show, ...settings } = options;
  const [observed] = await context.map(observedTask, { ...problem, source }, 1, { stage: settings.stage });
  const { pValue, outputs } = await monteCarloTest({
    ...settings,
    task: simulatedTask,
    input: { ...problem, source, model },
    statistic: ({ statistic }) => statistic,
    observed,
    preview: show && ((finished) => show(observed, finished.map(({ statistic }) => statistic))),
  }, context);
  const capped = outputs.filter(({ isCapped }) => isCapped).length;
  return { pValue, observed, simulated: outputs.map(({ statistic }) => statistic), capped };
}
