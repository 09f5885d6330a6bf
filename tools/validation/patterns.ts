import { formatNumber } from "../../core/text/format.ts";
import { createWindow } from "../../core/geometry/window.ts";
import type { BoxShape } from "../../core/geometry/window-shape.ts";
import { Random } from "../../core/numeric/random.ts";
import { countTo, mean } from "../../core/numeric/summaries.ts";
import { curveSetEstimator, planCurves } from "../../core/curves/curve-set.ts";
import type { Table } from "../../core/results/result.ts";
import { uniformModel } from "../../core/simulation/uniform-models.ts";
import { markdownTable, type Notebook, tableFile } from "./notebook.ts";

const SQUARE: BoxShape = { kind: "box", min: [0, 0], max: [1, 1] };

const numbers = (table: Table, column: string): number[] => table[column] as number[];
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

async function boundaryEffect(notebook: Notebook): Promise<void> {
  const { tables, plots } = await notebook.run("ag-sweep", {
    values: [10, 20, 30, 40, 50, 60, 100, 200],
    simulations: 10_000,
  });
  const ratio = (measure: string, i: number) =>
    (numbers(tables.sweep, measure)[i] / numbers(tables.sweep, `${measure}Roberts`)[i]).toFixed(3);
  const rows = tables.sweep.points.map((points, i) => ({
    Points: points,
    "Mean ÷ Roberts's": ratio("mean", i),
    "Median ÷ Roberts's": ratio("median", i),
  }));
  notebook.write("sweep", markdownTable(rows));
  notebook.draw("sweep", plots[0], tables);
}

function distancesFromPlaces(notebook: Notebook): void {
  const { coordinates } = uniformModel.sampler({ n: 1e6 }, createWindow(SQUARE))(new Random(1));
  const from = (x: number, y: number) =>
    mean(new Float64Array(1e6).map((_, i) => Math.hypot(coordinates[2 * i] - x, coordinates[2 * i + 1] - y)));
  notebook.write(
    "places",
    markdownTable([
      { From: "The centre", Thesis: 0.383, Stipple: from(0.5, 0.5) },
      { From: "A side's midpoint", Thesis: 0.593, Stipple: from(0.5, 0) },
      { From: "A corner", Thesis: 0.765, Stipple: from(0, 0) },
    ]),
  );
}

async function narrowWindow(notebook: Notebook): Promise<void> {
  const steps = (greatest: number) => [...countTo(50)].map((step) => greatest * step / 50);
  const cases = [
    { name: "AG-curve", statistic: "ag", correction: "none" },
    { name: "G, uncorrected", statistic: "G", correction: "none", r: steps(0.15) },
    { name: "K, uncorrected", statistic: "K", correction: "none", r: steps(0.24) },
    { name: "K, isotropic", statistic: "K", correction: "isotropic", r: steps(0.24) },
  ];
  const rows = [];
  for (const { name, statistic, ...settings } of cases) {
    const curves: Table[] = [];
    for (const window of [[0, 1, 0, 1], [0, 2, 0, 0.5]]) {
      const { points } = (await notebook.run("simulate", { model: { name: "uniform", n: 100 }, window })).tables;
      const params = { window, statistics: [statistic], simulations: 9999, ...settings };
      curves.push((await notebook.run("classify", params, tableFile(points))).tables[`curve-${statistic}`]);
    }
    const [square, narrow] = curves.map((curve) => numbers(curve, "mean"));
    const widths = numbers(curves[0], "upper").map((top, i) => top - numbers(curves[0], "lower")[i]);
    rows.push({
      Curve: name,
      "Greatest shift, in band widths": Math.max(...square.map((value, i) => Math.abs(narrow[i] - value) / widths[i]))
        .toFixed(2),
    });
  }
  notebook.write("narrow", markdownTable(rows));
}

/** Sixteen blocks, four of 19 points and twelve of 2. Every point's nearest neighbour lies in its own block. */
function blockPattern(crowded: number[]): Table {
  const table = { x: [] as number[], y: [] as number[] }, blocks = [...countTo(16)].map((block) => block - 1);
  [...crowded, ...blocks.filter((block) => !crowded.includes(block))].forEach((block, content) => {
    const random = new Random(1, "block", content);
    for (let i = 0; i < (content < crowded.length ? 19 : 2); i++) {
      table.x.push((block % 4 + 0.3 + 0.4 * random.uniform()) / 4);
      table.y.push((Math.floor(block / 4) + 0.3 + 0.4 * random.uniform()) / 4);
    }
  });
  return table;
}

async function equalNearestNeighbours(notebook: Notebook): Promise<void> {
  const files = [[5, 6, 9, 10], [0, 3, 12, 15]].map((crowded) => tableFile(blockPattern(crowded))), rows = [];
  for (const [name, statistic] of [["G", "G"], ["AG-curve", "ag"]]) {
    const curves = await Promise.all(
      files.map((file) => notebook.run("curve", { statistic, window: [0, 1, 0, 1] }, file)),
    );
    const [middle, corners] = curves.map(({ tables }) => numbers(tables.curve, "observed"));
    rows.push({
      Curve: name,
      "Greatest difference": Math.max(...middle.map((value, i) => Math.abs(value - corners[i]))),
    });
  }
  notebook.write("blocks", markdownTable(rows));
}

/** How often a uniform pattern's curve leaves the band between the least and greatest of 100 others. */
function leastToGreatestAlarms(statistic: "ag" | "G" | "L", trials: number): number {
  const estimate = curveSetEstimator(planCurves({ window: SQUARE, count: 100 }, [statistic]));
  const sample = uniformModel.sampler({ n: 100 }, createWindow(SQUARE)), random = new Random(1, statistic);
  return mean(new Float64Array(trials).map(() => {
    const [observed, ...others] = Array.from({ length: 101 }, () => estimate(sample(random)));
    return Number(
      observed.some((value, i) =>
        others.every((other) => other[i] < value) || others.every((other) => other[i] > value)
      ),
    );
  }));
}

async function powerRow(
  notebook: Notebook,
  model: Record<string, unknown>,
  trials: number,
): Promise<Record<string, string>> {
  const { power } =
    (await notebook.run("power", { model, statistics: ["ag", "G", "L"], trials, simulations: 199 })).tables;
  const [AG, G, L, Together] = numbers(power, "rate").map(percent);
  return { AG, G, L, Together };
}

async function levelAndPower(notebook: Notebook): Promise<void> {
  const [AG, G, L] = (["ag", "G", "L"] as const).map((statistic) => percent(leastToGreatestAlarms(statistic, 2000)));
  notebook.write(
    "level",
    markdownTable([
      {
        Rule: "Global envelope at 5%, 199 simulations",
        ...await powerRow(notebook, { name: "uniform", n: 100 }, 2000),
      },
      { Rule: "Least to greatest of 100", AG, G, L },
    ]),
  );
  const rows = [];
  for (const [mu, rho] of [[3, 0.2], [4, 0.2], [5, 0.2], [5, 0.4], [25, 0.15]]) {
    const Model = `Matérn: ${mu} clusters of ${formatNumber(100 / mu)}, radius ${rho}`;
    rows.push({ Model, ...await powerRow(notebook, { name: "matern", mu, nu: 100 / mu, rho }, 400) });
  }
  for (const radius of [0.075, 0.05, 0.025, 0.02, 0.015]) {
    rows.push({
      Model: `Inhibition: radius ${radius}`,
      ...await powerRow(notebook, { name: "inhibition", n: 100, radius }, 400),
    });
  }
  notebook.write("power", markdownTable(rows));
}

export async function validate(notebook: Notebook): Promise<void> {
  for (const experiment of [boundaryEffect, distancesFromPlaces, narrowWindow, equalNearestNeighbours, levelAndPower]) {
    await experiment(notebook);
  }
}
