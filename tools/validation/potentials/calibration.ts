import { potentialOf, reachOf } from "../../../core/methods/potentials/model/potential.ts";
import type { Cell } from "../../../core/results/result.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { describeParameters, fitVirial, PAPER_NAMES, REPULSIVE, simulate } from "./shared.ts";

const TRIALS = 50;

const COVERAGE_CASES = [
  { potential: "gaussian", truth: { alpha: 0, beta: 1 }, fixed: REPULSIVE, n: 100, side: 28 },
  { potential: "lennard-jones", truth: { alpha: 0, sigma: 1 }, fixed: REPULSIVE, n: 60, side: 30 },
  { potential: "lennard-jones", truth: { alpha: 2, sigma: 1 }, fixed: {}, n: 100, side: 50 },
  { potential: "lennard-jones", truth: { alpha: -2, sigma: 1 }, fixed: {}, n: 100, side: 36 },
] as const;

async function coverage(notebook: Notebook, { potential, truth, fixed, n, side }: typeof COVERAGE_CASES[number]) {
  const window = [0, side, 0, side], wanted = { ...truth, reach: reachOf(potentialOf(potential, truth)) };
  const covered: Record<string, number> = {};
  for (let seed = 1; seed <= TRIALS; seed++) {
    const data = await simulate(notebook, { name: potential, ...truth, n }, window, seed);
    const params = { window, potential, fixed, bootstrap: 39, posteriorDraws: 0, seed };
    const summary = (await fitVirial(notebook, data, params)).summary as Record<string, number | null>;
    for (const [name, value] of Object.entries(wanted).filter(([name]) => `${name}Lower` in summary)) {
      const isInside = (summary[`${name}Lower`] ?? -Infinity) <= value && value <= summary[`${name}Upper`]!;
      covered[name] = (covered[name] ?? 0) + Number(isInside);
    }
  }
  return {
    "Model": PAPER_NAMES[potential] + (fixed === REPULSIVE ? ", α = 0" : ""),
    "Truth": describeParameters(truth),
    "N": n,
    "Side": side,
    "α": covered.alpha,
    "β or σ": covered.beta ?? covered.sigma,
    "Reach": covered.reach,
  };
}

async function falseAlarms(notebook: Notebook): Promise<Record<string, Cell>> {
  const window = [0, 1, 0, 1];
  let byAic = 0, byTest = 0;
  for (let seed = 1; seed <= TRIALS; seed++) {
    const data = await simulate(notebook, { name: "uniform", n: 60 }, window, seed);
    const { summary } = await fitVirial(notebook, data, { window, bootstrap: 19, posteriorDraws: 0, seed });
    byAic += Number(summary.potential !== "poisson");
    byTest += Number(summary.pValue as number <= 0.05);
  }
  return { "Random patterns": TRIALS, "AIC prefers a potential": byAic, "p ≤ 0.05": byTest };
}

export async function measureCalibration(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const each of COVERAGE_CASES) rows.push(await coverage(notebook, each));
  notebook.write("coverage", markdownTable(rows));
  notebook.write("false-alarms", markdownTable([await falseAlarms(notebook)]));
}
