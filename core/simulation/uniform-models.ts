import { z } from "zod";
import { definePointModel } from "./model.ts";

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
});
