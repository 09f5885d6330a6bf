import { createWindow } from "../../../core/geometry/window.ts";
import { collapses } from "../../../core/methods/potentials/model/collapse.ts";
import type { FamilyName } from "../../../core/methods/potentials/model/families.ts";
import { potentialOf, type PotentialParameters } from "../../../core/methods/potentials/model/potential.ts";
import { createSetting } from "../../../core/methods/potentials/model/setting.ts";
import type { Cell } from "../../../core/results/result.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { bounded } from "../../bounds.ts";
import {
  boundedAic,
  describeParameters,
  fitVirial,
  fromPaper,
  oneDecimal,
  PAPER_FAMILIES,
  PAPER_NAMES,
  REPULSIVE,
  simulate,
} from "./shared.ts";

const SIDE = 100, WINDOW = [0, SIDE, 0, SIDE], SHORT_RUN = 5;

type Row = Record<string, Cell>;

interface Experiment {
  family: FamilyName;
  truth: PotentialParameters;
  n: number;
  /** The paper's AICs: at the estimate for each of three patterns, or in Table 5 for each family. */
  published: number[];
}

const TABLES: Record<string, Experiment[]> = {
  "table-2": [
    { family: "linear-gaussian", truth: { alpha: 5, beta: 2 }, n: 500, published: [-17.8, -15.1, -11.2] },
    { family: "linear-gaussian", truth: { alpha: 0, beta: 1 }, n: 500, published: [-20.1, -33.1, -26.5] },
  ],
  "table-3": [
    { family: "gaussian", truth: { alpha: 3, beta: 1 }, n: 270, published: [-8.9, -72, -28.8] },
    { family: "gaussian", truth: { alpha: 0, beta: 1 }, n: 500, published: [-18.1, -31.8, -25.6] },
  ],
  "table-4": [
    { family: "lennard-jones", truth: fromPaper(0, 10, 1), n: 429, published: [-79.6, -101.7, -102] },
    { family: "lennard-jones", truth: fromPaper(4, 2, 0.2), n: 500, published: [-14.7, -25.2, -13.1] },
  ],
};

const CROSS_FITS: Experiment[] = [
  { family: "linear-gaussian", truth: { alpha: 5, beta: 2 }, n: 500, published: [-9.1, -6.1, 4.2] },
  { family: "gaussian", truth: { alpha: 1.8, beta: 1 }, n: 500, published: [-4.1, -9.8, 1.8] },
  { family: "lennard-jones", truth: fromPaper(4, 2, 0.2), n: 500, published: [-4.1, -5.5, -22.9] },
];

async function draw(notebook: Notebook, { family, truth, n }: Experiment, seed: number) {
  const setting = createSetting(createWindow({ kind: "box", min: [0, 0], max: [SIDE, SIDE] }), n, true);
  const sweeps = collapses(potentialOf(family, truth), setting) ? SHORT_RUN : undefined;
  const data = await simulate(notebook, { name: family, ...truth, n, sweeps }, WINDOW, seed);
  return {
    label: { "N": n, "Truth": describeParameters(truth), "Run": sweeps ? "short run" : "equilibrium" },
    fit: async (potential: FamilyName, fixed: PotentialParameters = {}) =>
      (await fitVirial(notebook, data, { window: WINDOW, potential, fixed })).summary,
  };
}

async function fitRandomPattern(notebook: Notebook): Promise<Row[]> {
  const data = await simulate(notebook, { name: "uniform", n: 500 }, WINDOW, 1), rows: Row[] = [];
  for (const [i, potential] of PAPER_FAMILIES.entries()) {
    const { summary } = await fitVirial(notebook, data, {
      window: WINDOW,
      potential,
      bootstrap: 99,
      posteriorDraws: 0,
    });
    rows.push({
      "Model": PAPER_NAMES[potential],
      "Estimates": describeParameters(summary),
      "Crowding": summary.crowding,
      "AIC": oneDecimal(summary.aic),
      "p against Poisson": bounded(summary.pValue as number, { min: 0.05 }),
      "Paper's AIC": oneDecimal([3.7, 4, 2.2][i]),
    });
  }
  return rows;
}

async function refit(notebook: Notebook, experiment: Experiment, firstSeed: number): Promise<Row[]> {
  const { family, truth, published } = experiment, rows: Row[] = [];
  for (const [i, aic] of published.entries()) {
    const { label, fit } = await draw(notebook, experiment, firstSeed + i), free = await fit(family);
    const atTruth = (await fit(family, truth)).aic as number;
    rows.push({
      ...label,
      "AIC (T)": oneDecimal(atTruth),
      "Estimates": describeParameters(free),
      // The estimate, with two parameters more, must be at least as likely as the truth.
      "AIC (E)": boundedAic(free.aic, { max: atTruth + 4 }),
      "AIC, α = 0": oneDecimal((await fit(family, REPULSIVE)).aic),
      "Paper's AIC (E)": oneDecimal(aic),
    });
  }
  return rows;
}

async function crossFit(notebook: Notebook, experiment: Experiment, seed: number): Promise<Row> {
  const { label, fit } = await draw(notebook, experiment, seed),
    row: Row = { "Data": PAPER_NAMES[experiment.family], ...label };
  const aics: number[] = [];
  for (const [i, family] of PAPER_FAMILIES.entries()) {
    aics.push((await fit(family)).aic as number);
    row[PAPER_NAMES[family]] = `${oneDecimal(aics[i])} (${oneDecimal(experiment.published[i])})`;
  }
  row["Truth behind the best"] = boundedAic(aics[PAPER_FAMILIES.indexOf(experiment.family)] - Math.min(...aics), {
    max: 4,
  });
  return row;
}

export async function repeatExperiments(notebook: Notebook): Promise<void> {
  if (notebook.wants("table-1")) notebook.write("table-1", markdownTable(await fitRandomPattern(notebook)));
  for (const [table, [name, experiments]] of Object.entries(TABLES).entries()) {
    if (!notebook.wants(name)) continue;
    const rows: Row[] = [];
    for (const [i, experiment] of experiments.entries()) {
      rows.push(...await refit(notebook, experiment, 20 * table + 10 * i + 10));
    }
    notebook.write(name, markdownTable(rows));
  }
  if (!notebook.wants("table-5")) return;
  const rows: Row[] = [];
  for (const [i, experiment] of CROSS_FITS.entries()) rows.push(await crossFit(notebook, experiment, 70 + 10 * i));
  notebook.write("table-5", markdownTable(rows));
}
