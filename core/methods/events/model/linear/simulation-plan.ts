import { InputError } from "../../../../errors.ts";
import { sum } from "../../../../numeric/summaries.ts";
import type { EventSetting } from "../../../../simulation/model.ts";
import { type Impulses, impulsesOf } from "../impulses.ts";
import { type SimulationLimits, simulationLimits } from "../simulation-limits.ts";
import { growthFactor, type IntensityModel, totalMass } from "./response.ts";

export interface SimulationPlan extends SimulationLimits {
  models: IntensityModel[];
  inputs: Impulses[];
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

export function planSimulation(models: IntensityModel[], setting: EventSetting, cap?: number): SimulationPlan {
  const { period } = setting, inputs = inputsOf(setting);
  const growth = growthFactor(models.map(({ responses }) => responses.map(totalMass)));
  const founders = firstGeneration(models, inputs, period[1] - period[0]);
  return { models, inputs, ...simulationLimits(period, founders, growth, cap) };
}
