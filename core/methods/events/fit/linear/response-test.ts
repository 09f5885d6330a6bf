import { intervalAt, observedIntervals } from "../../../../data/time/observed.ts";
import { monteCarloTest } from "../../../../inference/monte-carlo-test.ts";
import type { Random } from "../../../../numeric/random.ts";
import type { Section } from "../../../../results/section.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import { keepImpulses, type Observations, shuffleTrials } from "../../model/impulses.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import { drawEvents } from "../../model/linear/running-intensity.ts";
import type { DrawnSeries } from "../../model/thinning.ts";
import { type AicGain, aicGain } from "./aic-gain.ts";
import type { LinearProblem } from "./candidates.ts";

/** No series with fewer distinct times is fitted, whether real or simulated. */
export const MIN_FITTED_EVENTS = 5;

export interface ResponseTest {
  pValue: number;
  /** Whether it is so near the level that neither answer is safe. */
  isBorderline: boolean;
  observed: AicGain;
  /** The statistic of each simulation that counts, in order. */
  simulated: number[];
  /** How many of them reached the cap on events, and so were cut short. */
  capped: number;
}

/** What was drawn before the cap: the trials that were completed, or else the first up to its last event. */
function cutShort(observations: Observations, { trials, end }: DrawnSeries): Observations {
  const { period, sources, trialCount } = observations, completed = trials?.[0].at(-1) ?? 0;
  if (completed > 0) return { ...observations, trialCount: completed };
  const intervals = observedIntervals(observations).filter(([start]) => start < end)
    .map(([start, stop]): [number, number] => [start, Math.min(stop, end)]);
  return { period: [period[0], end], intervals, trialCount: trialCount && 1, sources };
}

/** Draws new series beside the real inputs. One that runs away is cut short, and one too short to fit is drawn again. */
function seriesRedrawer(observations: Observations, model: IntensityModel) {
  const { sources: [real, ...inputs], ...recording } = observations, { intervals } = recording;
  const known = intervals && keepImpulses(real, (time) => intervalAt(intervals, time) < 0);
  const cap = 5 * real.times.length + 200, fewest = MIN_FITTED_EVENTS + (known?.times.length ?? 0);
  return (random: Random): { observations: Observations; isCapped: boolean } | undefined => {
    for (let attempt = 0; attempt < 1000; attempt++) {
      const drawn = drawEvents([model], { ...recording, inputs, known }, cap, random), { isCapped } = drawn;
      if (drawn.series[0].length < fewest || drawn.end <= observedIntervals(recording)[0][0]) continue;
      const whole = { ...recording, sources: [{ times: drawn.series[0], trials: drawn.trials?.[0] }, ...inputs] };
      return { observations: isCapped ? cutShort(whole, drawn) : whole, isCapped };
    }
  };
}

type Question = LinearProblem & { source: number };

const observedTask = defineTask("observed-aic-gain", (input: Question) => () => aicGain(input, input.source));

const simulatedTask = defineTask(
  "simulated-aic-gain",
  ({ observations, space, source, model }: Question & { model?: IntensityModel }) => {
    const { sources, trialCount } = observations;
    const shuffle = (random: Random) => ({
      observations: {
        ...observations,
        sources: sources.with(source, shuffleTrials(sources[source], trialCount!, random)),
      },
      isCapped: false,
    });
    const draw = model ? seriesRedrawer(observations, model) : shuffle;
    return (random) => {
      const drawn = draw(random);
      // A simulation that cannot be had counts against the response.
      if (!drawn) return { statistic: Infinity, isCapped: false };
      return {
        statistic: aicGain({ observations: drawn.observations, space }, source).statistic,
        isCapped: drawn.isCapped,
      };
    };
  },
);

export async function observeGain(
  problem: LinearProblem,
  source: number,
  stage: string,
  context: Context,
): Promise<AicGain> {
  return (await context.map(observedTask, { ...problem, source }, 1, { stage }))[0];
}

export interface TestEffort {
  simulations: number;
  /** How far to go on while the p-value is within Monte Carlo error of `alpha`. */
  maxSimulations: number;
  alpha: number;
}

export interface ResponseTestOptions {
  source: number;
  observed: AicGain;
  /** The fit without a response to that source. Without one, the source's trials are shuffled instead. */
  model?: IntensityModel;
  effort: TestEffort;
  stage: string;
  show?: (simulated: number[]) => Section;
}

export async function testResponse(
  problem: LinearProblem,
  options: ResponseTestOptions,
  context: Context,
): Promise<ResponseTest> {
  const { source, observed, model, effort, stage, show } = options;
  const { pValue, outputs, isBorderline } = await monteCarloTest({
    ...effort,
    task: simulatedTask,
    input: { ...problem, source, model },
    statistic: ({ statistic }) => statistic,
    observed: observed.statistic,
    stage,
    preview: show && ((finished) => show(finished.map(({ statistic }) => statistic))),
  }, context);
  return {
    pValue,
    isBorderline,
    observed,
    simulated: outputs.map(({ statistic }) => statistic),
    capped: outputs.filter(({ isCapped }) => isCapped).length,
  };
}
