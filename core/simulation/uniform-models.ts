import { z } from "zod";
import { checkpoint } from "../checkpoint.ts";
import type { StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { definePointModel, type RelativeIntensity, type SimulatedPoints } from "./model.ts";

function placeOnTrend(
  count: number,
  window: StudyWindow,
  { at, max }: RelativeIntensity,
  random: Random,
): SimulatedPoints {
  const coordinates = new Float64Array(2 * count), trial = new Float64Array(2);
  for (let placed = 0; placed < count;) {
    checkpoint();
    window.fillUniform(trial, random);
    if (random.uniform() * max < at(trial[0], trial[1])) coordinates.set(trial, 2 * placed++);
  }
  return { coordinates };
}

export const pointCount = z.int().min(1).meta({
  title: "Points",
  description: "How many points to place.",
  basic: true,
});

export const uniformModel = definePointModel({
  name: "uniform",
  title: "Uniform",
  description: "A fixed number of points, placed independently and evenly: complete spatial randomness.",
  example: { n: 100 },
  params: z.strictObject({ n: pointCount.default(100) }),
  expectedCount: ({ n }) => n,
  sampler: ({ n }, window) => (random) => {
    const coordinates = new Float64Array(n * window.dimension);
    window.fillUniform(coordinates, random);
    return { coordinates };
  },
  samplerOnTrend: ({ n }, window, trend) => (random) => placeOnTrend(n, window, trend, random),
});

export const poissonModel = definePointModel({
  name: "poisson",
  title: "Poisson",
  description: "Like the uniform model, but the number of points is itself random.",
  example: { intensity: 100 },
  params: z.strictObject({
    intensity: z.number().positive().meta({
      title: "Intensity",
      description: "The mean number of points per unit of area.",
      basic: true,
    }),
  }),
  expectedCount: ({ intensity }, window) => intensity * window.volume,
  sampler: ({ intensity }, window) => (random) =>
    uniformModel.sampler({ n: random.poisson(intensity * window.volume) }, window)(random),
  samplerOnTrend: ({ intensity }, window, trend) => (random) =>
    placeOnTrend(random.poisson(intensity * window.volume), window, trend, random),
});
