import { dataFile } from "../../validation/notebook.ts";
import { UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, fasterThan, jobTime, rTime } from "../row.ts";

const thomasFit: BenchRow = {
  job: "Thomas fit by Palm likelihood, 1,236 points",
  async measure() {
    const data = dataFile("sim-thomas.csv");
    const params = { window: UNIT_SQUARE, model: "thomas", range: 0.25, fixIntensity: true, bootstrap: 0 };
    const ours = await jobTime({ analysis: "fit-cluster", data, params }), { summary } = ours.value;
    const { seconds, value: [mu, sigma] } = await rTime(
      "points <- read.csv(files[1])",
      `kppm(ppp(points$x, points$y), clusters = "Thomas", method = "palm", rmax = 0.25,
        weightfun = function(d) d <= 0.25)$clustpar[c("kappa", "scale")]`,
      data,
    );
    // spatstat takes its integral on 128 pixels a side, which moves μ by 3%.
    checkAgreement("μ", [Number(summary.mu)], [mu], 0.04);
    checkAgreement("σ", [Number(summary.sigma)], [sigma], 0.02);
    return fasterThan("spatstat `kppm`", seconds, ours.seconds, 20);
  },
};

/** On the 100 × 100 torus. */
function pairsWithin(distance: number, x: number[], y: number[]): number {
  const around = (gap: number) => Math.min(Math.abs(gap), 100 - Math.abs(gap));
  return x.flatMap((_, i) =>
    x.filter((_, j) => j < i && Math.hypot(around(x[i] - x[j]), around(y[i] - y[j])) < distance)
  )
    .length;
}

const metropolis: BenchRow = {
  job: "A million Metropolis steps, Lennard-Jones, 500 points",
  async measure() {
    const model = { name: "lennard-jones", alpha: 1, sigma: 1, n: 500, sweeps: 2000 };
    const ours = await jobTime({ analysis: "simulate", params: { window: [0, 100, 0, 100], model } });
    // spatstat's potential is 4ε((s/r)¹² − (s/r)⁶).
    const { seconds, value } = await rTime(
      `model <- rmhmodel(cif = "lennard", par = list(beta = 1, sigma = 1, epsilon = 0.25), w = square(100))`,
      `unlist(coords(rmh(model, start = list(n.start = 500), verbose = FALSE,
        control = list(p = 1, nrep = 1e6, periodic = TRUE, expand = 1))))`,
    );
    const { x, y } = ours.value.tables.points as Record<string, number[]>;
    // Two draws can agree only as counts do. A uniform pattern would have 25 pairs within 0.8, and these have none.
    for (const distance of [0.8, 1.5, 3]) {
      const here = pairsWithin(distance, x, y), there = pairsWithin(distance, value.slice(0, 500), value.slice(500));
      if (Math.abs(here - there) <= 4 * Math.sqrt(here + there)) continue;
      throw new Error(`There are ${here} pairs within ${distance}, and the peer has ${there}.`);
    }
    return fasterThan("spatstat `rmh`", seconds, ours.seconds, 20);
  },
};

export const rows: BenchRow[] = [thomasFit, metropolis];
