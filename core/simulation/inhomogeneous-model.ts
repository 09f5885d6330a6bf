import { z } from "zod";
import { MAX_DIMENSION } from "../geometry/window-option.ts";
import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import { checkpoint } from "../checkpoint.ts";
import { definePointModel } from "./model.ts";
import { poissonModel } from "./uniform-models.ts";

const MAX_GRID_SIDE = 4096;

export const polynomialTerms = z.array(
  z.strictObject({
    coefficient: z.number().meta({ title: "Coefficient", description: "The number that multiplies the term." }),
    powers: z.array(z.int().min(0).max(20)).max(MAX_DIMENSION).default([]).meta({
      title: "Powers",
      description: "The power of x, of y, and so on. Those left out are 0.",
    }),
  }).meta({ title: "Term" }),
).min(1).max(200);

const params = z.strictObject({
  polynomial: polynomialTerms.optional().meta({
    title: "Polynomial",
    description: "The intensity as a sum of terms. 100xy² has the coefficient 100 and the powers 1, 2.",
    basic: true,
  }),
  grid: z.array(z.array(z.number().min(0)).min(1).max(MAX_GRID_SIDE).meta({ title: "Row" })).min(1).max(MAX_GRID_SIDE)
    .optional().meta({
      title: "Grid",
      description:
        "The intensity in equal cells over the window's bounding box: rows from least y up, each from least x.",
    }),
});

interface Intensity {
  at(coordinates: Float64Array, index: number): number;
  /** Nowhere exceeded in the bounding box. */
  ceiling: number;
}

type Terms = NonNullable<z.output<typeof params>["polynomial"]>;

function polynomialIntensity(terms: Terms, { dimension, min, max }: StudyWindow): Intensity {
  if (terms.some(({ powers }) => powers.length > dimension)) {
    throw new InputError(`A term has more powers than the window's ${dimension} axes.`, "model.polynomial");
  }
  const greatest = ({ coefficient, powers }: Terms[number]) => {
    let extremes = [coefficient];
    powers.forEach((power, axis) => {
      const candidates = [min[axis], max[axis], Math.max(min[axis], Math.min(max[axis], 0))];
      const products = extremes.flatMap((value) => candidates.map((x) => value * x ** power));
      extremes = [Math.min(...products), Math.max(...products)];
    });
    return Math.max(...extremes);
  };
  return {
    ceiling: terms.reduce((total, term) => total + greatest(term), 0),
    at: (coordinates, index) =>
      terms.reduce(
        (total, { coefficient, powers }) =>
          total +
          powers.reduce((value, power, axis) => value * coordinates[index * dimension + axis] ** power, coefficient),
        0,
      ),
  };
}

function griddedIntensity(grid: number[][], window: StudyWindow): Intensity {
  if (window.dimension !== 2) throw new InputError("A gridded intensity needs a window in the plane.", "model.grid");
  const ragged = grid.findIndex((row) => row.length !== grid[0].length);
  if (ragged >= 0) {
    throw new InputError(
      `Row ${ragged + 1} of the grid has ${grid[ragged].length} cells, but row 1 has ${grid[0].length}.`,
      "model.grid",
    );
  }
  const lengths = sides(window);
  const cell = (value: number, axis: number, cells: number) =>
    Math.min(cells - 1, Math.floor((value - window.min[axis]) / lengths[axis] * cells));
  return {
    ceiling: grid.flat().reduce((most, value) => Math.max(most, value)),
    at: (points, i) => grid[cell(points[2 * i + 1], 1, grid.length)][cell(points[2 * i], 0, grid[0].length)],
  };
}

function intensityOf({ polynomial, grid }: z.output<typeof params>, window: StudyWindow): Intensity {
  if (!polynomial === !grid) {
    throw new InputError("Give the intensity as either a polynomial or a grid.", "model.polynomial");
  }
  const intensity = polynomial ? polynomialIntensity(polynomial, window) : griddedIntensity(grid!, window);
  if (intensity.ceiling > 0) return intensity;
  throw new InputError(
    `The intensity is at most ${formatNumber(intensity.ceiling)}, so there would be no points.`,
    "model",
  );
}

export const inhomogeneousModel = definePointModel({
  name: "inhomogeneous",
  title: "Inhomogeneous Poisson",
  description: "Independent points whose intensity changes across the window, as a polynomial or on a grid.",
  example: { polynomial: [{ coefficient: 600, powers: [2, 0] }] },
  params,
  // The candidates before thinning, for they are what takes the memory.
  expectedCount: (model, window) => intensityOf(model, window).ceiling * window.volume,
  sampler(model, window) {
    const intensity = intensityOf(model, window), { dimension } = window;
    const drawCandidates = poissonModel.sampler({ intensity: intensity.ceiling }, window);
    return (random) => {
      const { coordinates } = drawCandidates(random);
      let kept = 0, wasNegative = false;
      for (let i = 0; i < coordinates.length / dimension; i++) {
        if (i % 1024 === 0) checkpoint();
        const value = intensity.at(coordinates, i);
        wasNegative ||= value < 0;
        if (random.uniform() * intensity.ceiling >= value) continue;
        coordinates.copyWithin(kept++ * dimension, i * dimension, (i + 1) * dimension);
      }
      const warnings = wasNegative
        ? ["The polynomial is negative in part of the window, and was taken as 0 there."]
        : [];
      return { coordinates: coordinates.slice(0, kept * dimension), warnings };
    };
  },
});
