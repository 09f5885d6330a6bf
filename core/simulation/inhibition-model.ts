import { z } from "zod";
import { InputError } from "../errors.ts";
import { formatNumber, plural } from "../text/format.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { unitBallVolume } from "../numeric/special.ts";
import { checkpoint } from "../checkpoint.ts";
import { definePointModel } from "./model.ts";
import { pointCount } from "./uniform-models.ts";

/** This many refusals in a row mean that under about a ten-thousandth of the window is still free. */
const MAX_REFUSALS = 100_000;

function cannotFit(n: number, radius: number, reason: string): InputError {
  const wanted = `${plural(n, "point")} cannot fit in this window at least ${formatNumber(radius)} apart`;
  return new InputError(`${wanted}: ${reason}. Ask for fewer points or a smaller radius.`, "model.radius");
}

function placeApart(n: number, radius: number, window: StudyWindow, random: Random): Float64Array {
  const { dimension, min } = window, [width, height = 0] = sides(window);
  const size = Math.max(radius, Math.sqrt(width * height / n), Math.max(width, height) / n);
  // Cells along the first two axes, with an empty border. Each holds a linked list of its points.
  const columns = Math.floor(width / size) + 3;
  const heads = new Int32Array(columns * (Math.floor(height / size) + 3)).fill(-1), next = new Int32Array(n);
  const coordinates = new Float64Array(n * dimension), trial = new Float64Array(dimension);
  const isClear = (cell: number): boolean => {
    for (let k = 0; k < 9; k++) {
      for (let other = heads[cell + (Math.floor(k / 3) - 1) * columns + k % 3 - 1]; other >= 0; other = next[other]) {
        let squared = 0;
        for (let axis = 0; axis < dimension; axis++) {
          squared += (coordinates[other * dimension + axis] - trial[axis]) ** 2;
        }
        if (squared < radius * radius) return false;
      }
    }
    return true;
  };
  for (let placed = 0, refusals = 0; placed < n;) {
    checkpoint();
    window.fillUniform(trial, random);
    const row = dimension > 1 ? Math.floor((trial[1] - min[1]) / size) : 0;
    const cell = (row + 1) * columns + Math.floor((trial[0] - min[0]) / size) + 1;
    if (isClear(cell)) {
      coordinates.set(trial, placed * dimension);
      next[placed] = heads[cell];
      heads[cell] = placed++;
      refusals = 0;
    } else if (++refusals === MAX_REFUSALS) {
      throw cannotFit(n, radius, `it was full after ${formatNumber(placed)}`);
    }
  }
  return coordinates;
}

export const inhibitionModel = definePointModel({
  name: "inhibition",
  title: "Simple sequential inhibition",
  description: "Points are placed one by one at random, each no nearer than a set distance to those before it.",
  example: { n: 100, radius: 0.06 },
  params: z.strictObject({
    n: pointCount.default(100),
    radius: z.number().positive().meta({
      title: "Radius",
      description: "The least distance between two points.",
      basic: true,
    }),
  }),
  expectedCount({ n, radius }, window) {
    const room = sides(window).reduce((volume, side) => volume * (side + radius), 1);
    const needed = n * unitBallVolume(window.dimension) * (radius / 2) ** window.dimension;
    if (needed > room) throw cannotFit(n, radius, "they need more room than it has");
    return n;
  },
  sampler: ({ n, radius }, window) => (random) => ({ coordinates: placeApart(n, radius, window, random) }),
});
