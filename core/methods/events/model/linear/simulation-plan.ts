import { InputError } from "../../../../errors.ts";
import { formatNumber } from "../../../../text/format.ts";
import { sum } from "../../../../numeric/summaries.ts";
import type { EventSetting } from "../../../../simulation/model.ts";
import { type Impulses, impulsesOf } from "../impulses.ts";
import { growthFactor, type IntensityModel, totalMass } from "./response.ts";

export const MAX_SIMULATED_EVENTS = 5_000_000;
const MIN_DEFAULT_CAP = 100_000;

export interface SimulationPlan {
  models: IntensityModel[];
  period: [number, number];
  inputs: Impulses[];
  /** The size of each generation of events against the last. */
  growth: number;
  cap: number;
}

function inputsOf({ inputs }: EventSetting): Impulses[] {
  const stepless = inputs.find(({ times, values }) => values && times[0] === times.at(-1));
  if (stepless) {
    throw new InputError(`The sampled input “${stepless.name}” needs samples at two times or more.`, "inputs");
  }
  return inputs.map(impulsesOf);
}

/** Roughly how many events come from the background and the inputs, before any of them excites another. */
function firstGeneration(models: IntensityModel[], inputs: Impulses[], duration: number): number {
  const sizes = inputs.map(({ times, weights }) => weights ? sum(weights.map(Math.abs)) : times.length);
  return sum(
    models.map(({ baseline, responses }) =>
      duration * Math.max(0, baseline[0]) +
      sum(sizes.map((size, i) => size * Math.abs(totalMass(responses[models.length + i]))))
    ),
  );
}

/** Unless a cap is given, it is one that a stable model will hardly reach. */
export function planSimulation(models: IntensityModel[], setting: EventSetting, cap?: number): SimulationPlan {
  const { period } = setting, inputs = inputsOf(setting);
  const growth = growthFactor(models.map(({ responses }) => responses.map(totalMass)));
  const expected = firstGeneration(models, inputs, period[1] - period[0]) / (growth > 0 && growth < 1 ? 1 - growth : 1);
  if (cap === undefined && !(expected <= MAX_SIMULATED_EVENTS)) {
    throw new InputError(
      `The model would draw about ${formatNumber(expected)} events; the limit is ${
        formatNumber(MAX_SIMULATED_EVENTS)
      }. ` +
        "Shorten the period, or set maxEvents to stop early.",
      "model",
    );
  }
  const roomy = Math.min(
    MAX_SIMULATED_EVENTS,
    MIN_DEFAULT_CAP * Math.max(1, Math.ceil(3 * expected / MIN_DEFAULT_CAP)),
  );
  return { models, period, inputs, growth, cap: cap ?? roomy };
}
