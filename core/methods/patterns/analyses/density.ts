import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { project } from "../../../data/space/projection.ts";
import { InputError } from "../../../errors.ts";
import { createWindow } from "../../../geometry/window.ts";
import { bandwidthChoice } from "../../../intensity/bandwidth.ts";
import { KernelSmoother, MAX_MAP_CELLS } from "../../../intensity/kernel-density.ts";
import { plural } from "../../../text/format.ts";
import { densityReport } from "../report/density.ts";

export const density = defineAnalysis({
  name: "density",
  title: "Density map",
  description: "A smooth map of where the points are dense and where they are sparse, corrected for the window's edge.",
  needs: { data: "pattern" },
  params: z.strictObject({
    bandwidth: z.number().positive().optional().meta({
      title: "Bandwidth",
      description: "How far each point is spread: the standard deviation of a Gaussian. When left out, the one at " +
        "which each point is best predicted from the others.",
      basic: true,
      blank: "From the data",
    }),
    cells: z.int().min(8).max(2 * MAX_MAP_CELLS).optional().meta({
      title: "Cells",
      description:
        `Of the map, along the window's longer side. When left out, 128 to ${MAX_MAP_CELLS}, by the bandwidth.`,
    }),
    at: z.array(z.array(z.number()).length(2).meta({ title: "Place" })).max(1000).optional().meta({
      title: "Places",
      description: "Pairs of x and y, or of longitude and latitude, at which to give the intensity exactly.",
    }),
  }),
  example: { dataset: "japanese-pines-204.csv", params: { window: [0, 10, 0, 10] } },

  prepare(data) {
    const pattern = data.pattern();
    if (pattern.dimension === 2) return pattern;
    throw new InputError(
      `A density map needs points in the plane, and these have ${plural(pattern.dimension, "dimension")}. Choose two ` +
        "columns.",
      "columns",
    );
  },

  cost: ({ count }, { cells: given, cells = MAX_MAP_CELLS }) => ({
    bytes: 60 * count + 100 * cells ** 2,
    resultBytes: 45 * Math.min(count, 10_000) + 18 * (given ?? 128) ** 2,
    bytesPerWorker: 0,
    simulations: 0,
    reduce: "fewer points or cells",
  }),

  run(pattern, params, context) {
    context.progress({ stage: "Choosing the bandwidth" });
    const choice = params.bandwidth ? undefined : bandwidthChoice(pattern), { coordinates } = pattern;
    context.progress({ stage: "Smoothing the points" });
    const smoother = new KernelSmoother(
      createWindow(pattern.window),
      params.bandwidth ?? choice!.bandwidth,
      params.cells,
    );
    const { projectionCentre } = pattern;
    const places = projectionCentre
      ? params.at?.map(([east, north]) => project(projectionCentre, east, north))
      : params.at;
    const at = params.at &&
      { given: params.at, places: places!, intensities: smoother.directSums(coordinates, places!) };
    return densityReport(pattern, smoother, smoother.smooth(coordinates), { choice, at });
  },
});
