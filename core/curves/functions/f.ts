import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import { sides, type StudyWindow } from "../../geometry/window.ts";
import { formatNumber } from "../../text/format.ts";
import { ABOVE_IS_REGULAR, PROBABILITY_VIEW } from "../curve-display.ts";
import { DistanceBins } from "../distance-bins.ts";
import {
  marginsFor,
  nearestDistances,
  nearestFamily,
  nearestFor,
  nearestTheory,
  shareWithin,
} from "../nearest-family.ts";
import { defineSummaryFunction } from "../summary-function.ts";

const MAX_PROBES = 20_000_000;

function chooseGrid(window: StudyWindow, count: number, wanted?: number): number {
  const { dimension } = window, filled = window.volume / sides(window).reduce((product, side) => product * side);
  const across = (probes: number) => (probes / filled) ** (1 / dimension);
  const usual = Math.max(Math.ceil(across(1000) - 1e-9), Math.round(across(4 * count)));
  const grid = wanted ?? Math.min(usual, Math.floor(MAX_PROBES ** (1 / dimension)));
  if (grid ** dimension <= MAX_PROBES) return grid;
  throw new InputError(
    `A grid of ${grid} in ${dimension} dimensions has ${formatNumber(grid ** dimension)} points; the limit is ` +
      `${formatNumber(MAX_PROBES)}. Choose a smaller grid.`,
    "grid",
  );
}

/** The centres of a lattice of cells over the bounding box, those inside the window. */
function latticeProbes(window: StudyWindow, grid: number): Float64Array {
  const { dimension, min } = window, lengths = sides(window), cells = grid ** dimension;
  const probes = new Float64Array(cells * dimension);
  let kept = 0;
  for (let cell = 0; cell < cells; cell++) {
    if (cell % 4096 === 0) checkpoint();
    for (let axis = 0, rest = cell; axis < dimension; axis++, rest = Math.floor(rest / grid)) {
      probes[kept * dimension + axis] = min[axis] + lengths[axis] * (rest % grid + 0.5) / grid;
    }
    if (window.contains(probes, kept)) kept++;
  }
  return probes.subarray(0, kept * dimension);
}

export const fFunction = defineSummaryFunction({
  name: "F",
  title: "Empty space, F",
  axis: "F(r)",
  reading: `The share of the window within r of a point. ${ABOVE_IS_REGULAR}`,
  family: nearestFamily,
  plan: (window, count, { r, grid }) => ({
    at: nearestDistances(window, count, r),
    grid: chooseGrid(window, count, grid),
  }),
  estimator(plan, window) {
    const bins = new DistanceBins(plan.at),
      nearest = nearestFor(plan, window),
      probes = latticeProbes(window, plan.grid!);
    const margins = marginsFor(plan, window, probes), distances = new Float64Array(probes.length / window.dimension);
    return ({ coordinates }) => {
      nearest.from(probes, coordinates, distances);
      return shareWithin(bins, distances, margins);
    };
  },
  theory: nearestTheory,
  view: PROBABILITY_VIEW,
  above: "regular",
});
