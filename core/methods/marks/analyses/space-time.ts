import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { chooseDistances } from "../../../curves/distance-bins.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import { InputError } from "../../../errors.ts";
import { envelopeBySimulation } from "../../../inference/envelope-by-simulation.ts";
import { formatNumber, formatQuantity } from "../../../text/format.ts";
import { storedPairs } from "../fit/stored-pairs.ts";
import { permuteTimesTask, SpaceTimeCounter } from "../fit/space-time-pairs.ts";
import { chooseLags, chooseRings, timeStepOf } from "../fit/space-time-scales.ts";
import { nearRepeatSection, spaceTimeReport } from "../report/space-time.ts";
import { distances, level, simulations, simulationsFor } from "./params.ts";

const FEWEST_EVENTS = 10;

export const spaceTime = defineAnalysis({
  name: "space-time",
  title: "Near in place and in time?",
  description:
    "Tests whether events that are near in place are also near in time, as in an outbreak, and says how far " +
    "and how long that reaches. An uneven density or a season does not count.",
  needs: { data: "pattern" },
  params: z.strictObject({
    r: distances.meta({ ...distances.meta(), basic: true }),
    lags: z.array(z.number().positive()).min(1).max(200).optional().meta({
      title: "Lags",
      description:
        "The differences in time to look at, in the times' unit. When left out, they are chosen from the data.",
      basic: true,
    }),
    simulations,
    alpha: level,
  }),
  example: { dataset: "outbreak", params: { simulations: 39 } },
  question: {
    text: "Does it spread?",
    answer: "Whether events near in place are near in time, how far and for how long.",
    sketch: "space-time",
    column: "time",
    example: { name: "a simulated outbreak", dataset: "outbreak" },
  },

  prepare(data, given) {
    const pattern = data.datedPattern({ needsArea: false, minimum: FEWEST_EVENTS });
    const { coordinates, dimension, times, timeUnit } = pattern, sorted = times.toSorted(), step = timeStepOf(sorted);
    if (sorted[0] === sorted.at(-1)) {
      throw new InputError(
        `All ${formatNumber(times.length)} events have the same time, so none are nearer in time than others.`,
        "columns",
      );
    }
    const lags = chooseDistances(given.lags ?? chooseLags(sorted, step), 0);
    if (step && lags[0] < step * (1 - 1e-6)) {
      throw new InputError(
        `The lag ${formatQuantity(lags[0], timeUnit)} is shorter than the times' step, ` +
          `${formatQuantity(step, timeUnit)}. Give lags of a step or more.`,
        "lags",
      );
    }
    const rings = given.r ?? chooseRings(coordinates, dimension);
    if (!rings) throw new InputError("All the events are at one place, so none are nearer than others.", "columns");
    const r = chooseDistances(rings, 0);
    return { pattern, step, grid: { coordinates, dimension, times, r, lags }, pairs: storedPairs(pattern, r.at(-1)!) };
  },

  futility: (_, { simulations = Infinity, alpha }) => tooFewSimulations(simulations, alpha),

  cost({ pattern: { count }, grid: { r, lags }, pairs }, given) {
    const { maxSimulations } = simulationsFor(count, given.simulations), bytesPerWorker = 8 * pairs + 100 * count;
    return {
      bytes: bytesPerWorker + 300 * count + maxSimulations * (400 + 40 * r.length * lags.length),
      bytesPerWorker,
      resultBytes: 30_000 + 36 * count,
      simulations: maxSimulations,
      reduce: "shorter distances or fewer simulations",
    };
  },

  async run({ pattern, step, grid }, { alpha, ...given }, context) {
    context.progress({ stage: "Counting close pairs" });
    const counter = new SpaceTimeCounter(grid), observed = counter.count(counter.times), expected = counter.expected();
    const study = { pattern, step, grid, alpha, observed, expected };
    const envelope = await envelopeBySimulation({
      task: permuteTimesTask,
      input: grid,
      observed,
      ...simulationsFor(pattern.count, given.simulations),
      alpha,
      stage: "Shuffling the times",
      preview: ({ simulated }) => nearRepeatSection(study, simulated),
    }, context);
    return { ...spaceTimeReport(study, envelope), resolved: { r: [...grid.r], lags: [...grid.lags] } };
  },
});
