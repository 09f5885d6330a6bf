import { createWindow } from "../../../core/geometry/window.ts";
import { MetropolisChain } from "../../../core/methods/potentials/model/metropolis.ts";
import { potentialOf } from "../../../core/methods/potentials/model/potential.ts";
import { createSetting } from "../../../core/methods/potentials/model/setting.ts";
import { Random } from "../../../core/numeric/random.ts";
import { dataFile, tableFile } from "../../validation/notebook.ts";
import { UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, fasterThan, jobTime, rTime, threadTime } from "../row.ts";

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

const largeMetropolis: BenchRow = {
  job: "A Metropolis step among 500,000 points",
  async measure() {
    const stepTime = async (count: number) => {
      const side = Math.sqrt(5 * count),
        setting = createSetting(createWindow({ kind: "box", min: [0, 0], max: [side, side] }), count, true);
      const chain = new MetropolisChain(potentialOf("lennard-jones", { alpha: 1, sigma: 1 }), setting),
        random = new Random(1);
      chain.start(random);
      chain.burnIn(12, random);
      return (await threadTime(() => chain.run(4, random))).seconds / (4 * count);
    };
    return costBeside("Among 5,000", await stepTime(5000), await stepTime(500_000), 2.25);
  },
};

const lattice: BenchRow = {
  job: "Every potential on a jittered lattice of 2,500 points, with the defaults",
  async measure() {
    const random = new Random(1),
      jittered = (cell: number) => cell + 0.2 + 0.6 * random.uniform(),
      cells = [...Array(2500).keys()];
    const data = tableFile({
      x: cells.map((i) => jittered(i % 50)),
      y: cells.map((i) => jittered(Math.floor(i / 50))),
    });
    const timeOf = (analysis: string) => jobTime({ analysis, data, params: { window: [0, 50, 0, 50] } }, 1);
    return costBeside("`classify`", (await timeOf("classify")).seconds, (await timeOf("fit-potential")).seconds, 15);
  },
};

/** It simulates ten times the points, each with ten times the neighbours. */
const edgeTheory: BenchRow = {
  job: "`edge-theory` for the 1,000th neighbour",
  async measure() {
    const timeOf = async (k: number) => (await jobTime({ analysis: "edge-theory", params: { k } }, 1)).seconds;
    return costBeside("The 100th", await timeOf(100), await timeOf(1000), 150);
  },
};

/** All of `explore`: its own test, and at most ten times that for the fit. */
function firstLook(dataset: string, window: number[]): BenchRow {
  return {
    job: `\`explore\` on the example ${dataset}`,
    async measure() {
      const data = {
        name: `${dataset}.csv`,
        bytes: Deno.readFileSync(new URL(`../../../examples/${dataset}.csv`, import.meta.url)),
      };
      const timeOf = async (name: string) => (await jobTime({ analysis: name, data, params: { window } }, 1)).seconds;
      return costBeside("`classify`", await timeOf("classify"), await timeOf("explore"), 11);
    },
  };
}

export const rows: BenchRow[] = [
  thomasFit,
  metropolis,
  largeMetropolis,
  lattice,
  edgeTheory,
  firstLook("redwood", [0, 1, -1, 0]),
  firstLook("spruces", [0, 56, 0, 38]),
];
