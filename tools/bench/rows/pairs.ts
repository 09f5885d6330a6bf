import { curveSetEstimator, planCurves } from "../../../core/curves/curve-set.ts";
import type { Correction } from "../../../core/curves/summary-function.ts";
import { NearestDistances } from "../../../core/geometry/nearest.ts";
import { createWindow } from "../../../core/geometry/window.ts";
import type { WindowShape } from "../../../core/geometry/window-shape.ts";
import { Random } from "../../../core/numeric/random.ts";
import { mean } from "../../../core/numeric/summaries.ts";
import { pointTable } from "../../../core/results/point-table.ts";
import { tableFile } from "../../validation/notebook.ts";
import { type BenchRow, checkAgreement, fasterThan, peerTime, rTime, threadTime } from "../row.ts";

const SQUARE: WindowShape = { kind: "box", min: [0, 0], max: [1, 1] };

/** A wavy ring, as the outline of a tissue or a lake. */
function outlineOf(corners: number): WindowShape {
  const corner = (angle: number) =>
    [Math.cos(angle), Math.sin(angle)].map((part) =>
      part * (1 + 0.15 * Math.sin(5 * angle) + 0.05 * Math.sin(17 * angle))
    );
  return {
    kind: "polygon",
    rings: [Array.from({ length: corners }, (_, i) => corner(2 * Math.PI * i / corners)).flat()],
  };
}

/** One simulation of an envelope of K at the default distances: a uniform pattern is drawn and measured. */
async function timeK(window: WindowShape, count: number, correction: Correction) {
  const set = planCurves({ window, count }, ["K"], { correction }), estimate = curveSetEstimator(set);
  const region = createWindow(window), coordinates = new Float64Array(2 * count), random = new Random(1, "pairs");
  const { seconds, value } = await threadTime(() => {
    region.fillUniform(coordinates, random);
    return estimate({ coordinates });
  });
  return { seconds, k: [...value], reach: set.curves[0].at.at(-1)!, data: tableFile(pointTable(coordinates, 2)) };
}

const uncorrected: BenchRow = {
  job: "Uncorrected K, 10,000 points",
  async measure() {
    const program = Deno.makeTempFileSync(), source = new URL("../limit.c", import.meta.url).pathname;
    try {
      await new Deno.Command("cc", { args: ["-O3", "-march=native", source, "-lm", "-o", program] }).output();
      const ours = await timeK(SQUARE, 1e4, "none");
      return fasterThan("C with AVX2", (await peerTime([program, "K", "10000"])).seconds, ours.seconds, 0.33);
    } finally {
      Deno.removeSync(program);
    }
  },
};

function besideKest(
  job: string,
  window: WindowShape,
  count: number,
  correction: Correction,
  bound: number,
  allowed = 1e-8,
): BenchRow {
  return {
    job,
    async measure() {
      const { seconds, k, reach, data } = await timeK(window, count, correction);
      const outline = window.kind === "polygon" ? [tableFile(pointTable(Float64Array.from(window.rings[0]), 2))] : [];
      const theirs = await rTime(
        `points <- read.csv(files[1]); window <- if (length(files) > 1) owin(poly = read.csv(files[2])) else owin()
          pattern <- ppp(points$x, points$y, window = window)`,
        `Kest(pattern, r = ${reach} * (0:128) / 128, correction = "${correction}")[[3]][-1]`,
        data,
        ...outline,
      );
      // spatstat leaves out the pairs of its last step.
      checkAgreement("K", k.slice(0, -1), theirs.value.slice(0, -1), allowed);
      return fasterThan("spatstat `Kest`", theirs.seconds, seconds, bound);
    },
  };
}

const tightClusters: BenchRow = {
  job: "Nearest neighbours of 10,000 points in 50 tight clusters",
  async measure() {
    const random = new Random(1, "tight"), centres = new Float64Array(100).map(() => 0.05 + 0.9 * random.uniform());
    const coordinates = new Float64Array(2e4).map((_, i) => centres[i % 100] + 0.002 * random.normal());
    const nearest = new NearestDistances(2), distances = new Float64Array(1e4);
    const { seconds } = await threadTime(() => nearest.between(coordinates, distances));
    const theirs = await rTime(
      "points <- read.csv(files[1]); pattern <- ppp(points$x, points$y)",
      "for (i in 1:100) distances <- nndist(pattern); mean(distances)",
      tableFile(pointTable(coordinates, 2)),
    );
    checkAgreement("The mean distance", [mean(distances)], theirs.value, 1e-9);
    return fasterThan("spatstat `nndist`", theirs.seconds / 100, seconds, 2);
  },
};

export const rows: BenchRow[] = [
  uncorrected,
  // spatstat's border correction finds each margin among its own steps.
  besideKest("K with the border correction, 10,000 points", SQUARE, 1e4, "border", 4, 0.01),
  besideKest("K with the translation correction, 10,000 points", SQUARE, 1e4, "translation", 6),
  besideKest("K with the isotropic correction, 10,000 points", SQUARE, 1e4, "isotropic", 8),
  besideKest("Isotropic K, 1,000 points in a polygon of 1,000 corners", outlineOf(1000), 1000, "isotropic", 100, 1e-6),
  // spatstat takes a polygon's overlaps from 128 pixels a side.
  besideKest("Translation K, 1,000 points in a polygon of 100 corners", outlineOf(100), 1000, "translation", 5, 0.02),
  tightClusters,
];
