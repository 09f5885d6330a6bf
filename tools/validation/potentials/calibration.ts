import type { FamilyName } from "../../../core/methods/potentials/model/families.ts";
import { potentialOf, type PotentialParameters, reachOf } from "../../../core/methods/potentials/model/potential.ts";
import type { Result } from "../../../core/results/result.ts";
import type { Cells } from "../../measured-page.ts";
import { type Notebook, rate } from "../notebook.ts";
import { REPULSIVE, simulate } from "./shared.ts";

interface Case {
  potential: FamilyName;
  truth: PotentialParameters;
  n: number;
  side: number;
  edge: "torus" | "window";
}

/** As `explore` runs it, and lighter than the default. */
const QUICK = { bootstrap: 39, posteriorDraws: 0, effort: 0.1 };

const COVERAGE_CASES: Record<string, [Case, fixed: PotentialParameters, trials: number]> = {
  "Lennard-Jones, α = −2, σ = 1; virial": [
    { potential: "lennard-jones", truth: { alpha: -2, sigma: 1 }, n: 100, side: 36, edge: "torus" },
    {},
    100,
  ],
  "Lennard-Jones, α = 2, σ = 1; virial": [
    { potential: "lennard-jones", truth: { alpha: 2, sigma: 1 }, n: 100, side: 50, edge: "torus" },
    {},
    50,
  ],
  "Repulsive Lennard-Jones, σ = 1; virial": [
    { potential: "lennard-jones", truth: { alpha: 0, sigma: 1 }, n: 60, side: 30, edge: "torus" },
    REPULSIVE,
    100,
  ],
  "Repulsive Gaussian, β = 1; virial": [
    { potential: "gaussian", truth: { alpha: 0, beta: 1 }, n: 100, side: 28, edge: "torus" },
    REPULSIVE,
    100,
  ],
  "Repulsive Gaussian, β = 1; full": [
    { potential: "gaussian", truth: { alpha: 0, beta: 1 }, n: 60, side: 12, edge: "window" },
    REPULSIVE,
    100,
  ],
  "Soft core, n = 6, σ = 1; full": [
    { potential: "soft-core", truth: { exponent: 6, sigma: 1 }, n: 60, side: 15, edge: "window" },
    {},
    60,
  ],
  "Lennard-Jones, α = −2, σ = 1; full": [
    { potential: "lennard-jones", truth: { alpha: -2, sigma: 1 }, n: 60, side: 20, edge: "window" },
    {},
    50,
  ],
};

function fitTrials(
  notebook: Notebook,
  { potential, truth, n, side, edge }: Case,
  trials: number,
  params: object,
): Promise<Result[]> {
  const window = [0, side, 0, side], likelihood = edge === "torus" ? "virial" : "auto";
  return notebook.trials(trials, async (seed) => {
    const data = await simulate(notebook, { name: potential, ...truth, n, edge }, window, seed);
    return notebook.run("fit-potential", { window, likelihood, ...QUICK, seed, ...params }, data);
  });
}

async function coverage(notebook: Notebook, each: Case, fixed: PotentialParameters, trials: number): Promise<Cells> {
  const { potential, truth, n, side } = each, results = await fitTrials(notebook, each, trials, { potential, fixed });
  const given = results.filter(({ intervals }) => intervals?.reach);
  const covers = (name: string, value?: number) =>
    name in fixed ? undefined : rate(
      given.map(({ intervals }) =>
        (intervals![name][0] ?? -Infinity) <= value! && value! <= (intervals![name][1] ?? Infinity)
      ),
      { min: 0.9 },
    );
  return {
    "N": n,
    "Side": side,
    "Given": `${given.length} of ${results.length}`,
    "α or n": covers(potential === "soft-core" ? "exponent" : "alpha", truth.alpha ?? truth.exponent),
    "β or σ": covers(truth.beta ? "beta" : "sigma", truth.beta ?? truth.sigma),
    "Reach": covers("reach", reachOf(potentialOf(potential, truth))),
    "Check fails": rate(given.map(({ summary }) => summary.fitPValue as number <= 0.05), { max: 0.1 }),
  };
}

const isSmall = (pValue: unknown) => typeof pValue === "number" && pValue <= 0.05;

/** The test of α = 0 within a family. */
function nestedPValue({ tables: { tests } }: Result, family: string): unknown {
  return tests.pValue[tests.against.indexOf(`repulsive ${family}`)];
}

async function tests(notebook: Notebook): Promise<void> {
  const remembered = (each: Case, trials: number, params: object) => {
    let results: Promise<Result[]> | undefined;
    return () => results ??= fitTrials(notebook, each, trials, params);
  };
  const sparse = { n: 60, edge: "torus" } as const;
  const random = remembered(
    { potential: "gaussian", truth: { alpha: 1, beta: 1 }, n: 60, side: 20, edge: "window" },
    100,
    {},
  );
  const repelling = remembered(
    { potential: "lennard-jones", truth: { alpha: 0, sigma: 1 }, side: 25, ...sparse },
    60,
    {},
  );
  const attracting = remembered(
    { potential: "lennard-jones", truth: { alpha: 2.5, sigma: 1 }, side: 40, ...sparse },
    20,
    {},
  );
  const crowded = {
    potential: "soft-core",
    truth: { exponent: 12, sigma: 1 },
    n: 100,
    side: 16,
    edge: "window",
  } as const;
  const wrong = remembered(crowded, 20, { potential: "gaussian", fixed: REPULSIVE });
  const row =
    (trials: () => Promise<Result[]>, holds: (result: Result) => boolean, bound: { min?: number; max?: number }) =>
    async () => {
      const results = await trials();
      return { "Patterns": results.length, "p ≤ 0.05": rate(results.map(holds), bound) };
    };
  await notebook.table("tests", "Test", {
    "Against Poisson; random": row(random, ({ summary }) => isSmall(summary.pValue), { max: 0.1 }),
    "Against Poisson; a core": row(repelling, ({ summary }) => isSmall(summary.pValue), { min: 0.8 }),
    "Of α = 0; a core": row(repelling, (result) => isSmall(nestedPValue(result, "Lennard-Jones")), { max: 0.12 }),
    "Of α = 0; a well": row(attracting, (result) => isSmall(nestedPValue(result, "Lennard-Jones")), { min: 0.6 }),
    "Check of a Gaussian fit; a crowded core": row(wrong, ({ summary }) => isSmall(summary.fitPValue), { min: 0.8 }),
  });
}

export async function measureCalibration(notebook: Notebook): Promise<void> {
  const rows = Object.entries(COVERAGE_CASES).map(([title, each]) => [title, () => coverage(notebook, ...each)]);
  await notebook.table("coverage", "Truth; likelihood", Object.fromEntries(rows));
  await tests(notebook);
}
