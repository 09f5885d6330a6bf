import { openData } from "../../../core/data/open-data.ts";
import type { DataOptions } from "../../../core/data/options.ts";
import { fitIntensity } from "../../../core/methods/events/analyses/fit-intensity.ts";
import { aicGain } from "../../../core/methods/events/fit/linear/aic-gain.ts";
import { confoundersOf } from "../../../core/methods/events/fit/linear/confounders.ts";
import { fitSeries, isFound, type SeriesPlan } from "../../../core/methods/events/fit/linear/fit-series.ts";
import { testResponse } from "../../../core/methods/events/fit/linear/response-test.ts";
import { seriesProgress } from "../../../core/methods/events/report/linear/series-figures.ts";
import { Context } from "../../../core/tasks/context.ts";
import { inlineHost } from "../../../core/tasks/host.ts";
import { confoundedPair } from "../../../tests/events/confounded.js";
import { type Notebook, rate } from "../notebook.ts";

const TRIALS = 200;

/** Gains in AIC that are surely not significant, and surely are: the critical one is about 7. */
const SURELY_NOT = 4.5, SURELY = 13;

interface Truth {
  link?: number;
  bursts?: number;
}

async function planOf(cause: string, truth: Truth, source: number, seed: number): Promise<SeriesPlan> {
  const { data, input, params: { seed: _, inputOptions, ...options } } = confoundedPair(cause, seed, truth);
  const opened =
    await (source === 0
      ? openData({ data }, options as DataOptions, seed)
      : openData({ data, inputs: [input] }, { ...options, inputOptions } as DataOptions, seed));
  return fitIntensity.prepare(opened, fitIntensity.params.parse({}));
}

/**
 * Whether `fit-intensity` finds a response and leaves it unexplained. The statistics of all its tests need no
 * simulation, and where they are far from the critical one they settle that. Shuffled trials are always simulated.
 */
async function survives(plan: SeriesPlan, source: number, seed: number): Promise<boolean> {
  const gains = [aicGain(plan, source)],
    confounders = gains[0].statistic < SURELY_NOT
      ? []
      : confoundersOf(plan, { burstGain: source === 0 ? gains[0].statistic : undefined });
  for (const { problem } of confounders) {
    if (problem && gains.at(-1)!.statistic >= SURELY_NOT) gains.push(aicGain(problem, source));
  }
  if (gains.at(-1)!.statistic < SURELY_NOT) return false;
  const isSure = gains.every(({ statistic, mass }) => statistic > SURELY && mass > 0);
  const context = new Context(inlineHost(), seed), { alpha, simulations } = plan;
  if (isSure && (!plan.trialNames || source === 0)) return true;
  if (isSure) {
    const effort = { simulations: 19, maxSimulations: 19, alpha }, observed = gains.at(-1)!;
    return (await testResponse(confounders[0].problem ?? plan, { source, observed, effort, stage: "" }, context))
      .pValue <= alpha;
  }
  const { effects } = await fitSeries(
    { ...plan, maxSimulations: simulations },
    [source],
    seriesProgress(plan),
    context,
  );
  const effect = effects[source];
  return isFound(effect, plan.alpha) && !effect.checks!.explainedBy;
}

export async function commonCauses(notebook: Notebook): Promise<void> {
  const row = (cause: string, truth: Truth, source = 1) => async () => {
    const outcomes = await notebook.trials(
      TRIALS,
      async (seed) => survives(await planOf(cause, truth, source, seed), source, seed),
    );
    return { "Found, and not explained": rate(outcomes, truth.link || truth.bursts ? { min: 0.9 } : { max: 0.1 }) };
  };
  await notebook.table("common-causes", "The series share", {
    "A smooth cycle": row("cycle", {}),
    "Activity by night": row("nights", {}),
    "A steady drift": row("drift", {}),
    "A surge": row("surge", {}),
    "A surge, taken for a self-response": row("surge", {}, 0),
    "Outages": row("outages", {}),
    "Outages, taken for a self-response": row("outages", {}, 0),
    "A stimulus": row("stimulus", {}),
    "A stimulus, taken for a self-response": row("stimulus", {}, 0),
  });
  await notebook.table("true-effects", "Truth", {
    "A link under a cycle": row("cycle", { link: 0.4 }),
    "A link under a drift": row("drift", { link: 0.4 }),
    "A link under outages": row("outages", { link: 0.4 }),
    "A link under a stimulus": row("stimulus", { link: 0.4 }),
    "Bursts, with no outage": row("none", { bursts: 0.6 }, 0),
  });
}
