import { formatNumber } from "../../core/text/format.ts";
import { createWindow } from "../../core/geometry/window.ts";
import type { BoxShape } from "../../core/geometry/window-shape.ts";
import { LINKAGES } from "../../core/geometry/linkage.ts";
import { Random } from "../../core/numeric/random.ts";
import { countTo, mean } from "../../core/numeric/summaries.ts";
import { curveSetEstimator, planCurves } from "../../core/curves/curve-set.ts";
import type { Table } from "../../core/results/result.ts";
import { uniformModel } from "../../core/simulation/uniform-models.ts";
import { type Bound, bounded, percent } from "../bounds.ts";
import type { Cells } from "../measured-page.ts";
import { markdownTable, type Notebook, tableFile } from "./notebook.ts";

const SQUARE: BoxShape = { kind: "box", min: [0, 0], max: [1, 1] };

const numbers = (table: Table, column: string): number[] => table[column] as number[];
const decimals = (places: number) => (value: number): string => value.toFixed(places);

async function boundaryEffect(notebook: Notebook): Promise<void> {
  if (!notebook.wants("sweep")) return;
  const { tables, plots } = await notebook.run("ag-sweep", {
    values: [10, 20, 30, 40, 50, 60, 100, 200],
    simulations: 10_000,
  });
  /** Above 1 short of the thesis's crossing, and below 1 well past it. */
  function ratio(measure: string, crossing: number, i: number): string {
    const points = numbers(tables.sweep, "points")[i];
    const bound = points < crossing ? { min: 1 } : points > 1.3 * crossing ? { max: 1 } : { min: 0.99, max: 1.01 };
    return bounded(
      numbers(tables.sweep, measure)[i] / numbers(tables.sweep, `${measure}Roberts`)[i],
      bound,
      decimals(3),
    );
  }
  const rows = tables.sweep.points.map((points, i) => ({
    Points: points,
    "Mean ÷ Roberts's": ratio("mean", 30, i),
    "Median ÷ Roberts's": ratio("median", 50, i),
  }));
  notebook.write("sweep", markdownTable(rows));
  notebook.draw("sweep", plots[0], tables);
}

function distancesFromPlaces(notebook: Notebook): Promise<void> {
  const row = (x: number, y: number, thesis: number) => () => {
    const { coordinates } = uniformModel.sampler({ n: 1e6 }, createWindow(SQUARE))(new Random(1));
    const distances = new Float64Array(1e6).map((_, i) =>
      Math.hypot(coordinates[2 * i] - x, coordinates[2 * i + 1] - y)
    );
    return Promise.resolve({
      Thesis: thesis,
      Stipple: bounded(mean(distances), { min: thesis - 0.001, max: thesis + 0.001 }),
    });
  };
  return notebook.table("places", "From", {
    "The centre": row(0.5, 0.5, 0.383),
    "A side's midpoint": row(0.5, 0, 0.593),
    "A corner": row(0, 0, 0.765),
  });
}

function narrowWindow(notebook: Notebook): Promise<void> {
  const steps = (greatest: number) => [...countTo(50)].map((step) => greatest * step / 50);
  const row = (bound: Bound, statistic: string, correction: string, r?: number[]) => async () => {
    const curves: Table[] = [];
    for (const window of [[0, 1, 0, 1], [0, 2, 0, 0.5]]) {
      const { points } = (await notebook.run("simulate", { model: { name: "uniform", n: 100 }, window })).tables;
      const params = { window, statistics: [statistic], simulations: 9999, correction, r };
      curves.push((await notebook.run("classify", params, tableFile(points))).tables[`curve-${statistic}`]);
    }
    const [square, narrow] = curves.map((curve) => numbers(curve, "mean"));
    const widths = numbers(curves[0], "upper").map((top, i) => top - numbers(curves[0], "lower")[i]);
    const shift = Math.max(...square.map((value, i) => Math.abs(narrow[i] - value) / widths[i]));
    return { "Greatest shift, in band widths": bounded(shift, bound, decimals(2)) };
  };
  return notebook.table("narrow", "Curve", {
    "AG-curve": row({ max: 0.12 }, "ag", "none"),
    "G, uncorrected": row({ max: 0.12 }, "G", "none", steps(0.15)),
    "K, uncorrected": row({ min: 0.15 }, "K", "none", steps(0.24)),
    "K, isotropic": row({ max: 0.02 }, "K", "isotropic", steps(0.24)),
  });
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

function equalNearestNeighbours(notebook: Notebook): Promise<void> {
  const files = [[5, 6, 9, 10], [0, 3, 12, 15]].map((crowded) => tableFile(blockPattern(crowded)));
  const row = (statistic: string, bound: Bound) => async () => {
    const curves = await Promise.all(
      files.map((file) => notebook.run("curve", { statistic, window: [0, 1, 0, 1] }, file)),
    );
    const [middle, corners] = curves.map(({ tables }) => numbers(tables.curve, "observed"));
    return {
      "Greatest difference": bounded(Math.max(...middle.map((value, i) => Math.abs(value - corners[i]))), bound),
    };
  };
  return notebook.table("blocks", "Curve", { G: row("G", { max: 0 }), "AG-curve": row("ag", { min: 0.01 }) });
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

type Model = Record<string, unknown>;

/** How often each statistic alone rejects randomness, and last all of them together. */
async function rejections(notebook: Notebook, model: Model, params: Record<string, unknown>): Promise<number[]> {
  return numbers((await notebook.run("power", { model, simulations: 199, ...params })).tables.power, "rate");
}

/** The default test's curves. The bound is on each of them where `isOnEach`, and else on their joint test. */
async function powerRow(
  notebook: Notebook,
  model: Model,
  trials: number,
  bound: Bound,
  isOnEach = false,
): Promise<Cells> {
  const rates = await rejections(notebook, model, { statistics: ["ag", "G", "L"], trials });
  const [AG, G, L, Together] = rates.map((rate, i) =>
    isOnEach || i === 3 ? bounded(rate, bound, percent) : percent(rate)
  );
  return { AG, G, L, Together };
}

const matern = (mu: number, rho: number, points = 100): Model => ({ name: "matern", mu, nu: points / mu, rho });

async function levelAndPower(notebook: Notebook): Promise<void> {
  await notebook.table("level", "Rule", {
    "Global envelope at 5%, 199 simulations": () =>
      powerRow(notebook, { name: "uniform", n: 100 }, 2000, { min: 0.035, max: 0.065 }, true),
    "Least to greatest of 100"() {
      const [AG, G, L] = (["ag", "G", "L"] as const).map((statistic) =>
        bounded(leastToGreatestAlarms(statistic, 2000), { min: 0.2 }, percent)
      );
      return Promise.resolve({ AG, G, L, Together: undefined });
    },
  });
  const clusters = [[3, 0.2, 0.98], [4, 0.2, 0.98], [5, 0.2, 0.98], [5, 0.4, 0.55], [25, 0.15, 0.8]].map((
    [mu, rho, min],
  ) => [
    `Matérn: ${mu} clusters of ${formatNumber(100 / mu)}, radius ${rho}`,
    () => powerRow(notebook, matern(mu, rho), 400, { min }),
  ]);
  const inhibitions = [[0.075, 0.98], [0.05, 0.98], [0.025, 0.75], [0.02, 0.2], [0.015, 0.05]].map(([radius, min]) => [
    `Inhibition: radius ${radius}`,
    () => powerRow(notebook, { name: "inhibition", n: 100, radius }, 400, { min }),
  ]);
  await notebook.table("power", "Model", Object.fromEntries([...clusters, ...inhibitions]));
}

function linkages(notebook: Notebook): Promise<void> {
  const row = (linkage: string) => async () => {
    const measure = async (model: Model, bound: Bound) =>
      bounded(
        (await rejections(notebook, model, { statistics: ["ag"], linkage, trials: 200, simulations: 99 }))[0],
        bound,
        percent,
      );
    return {
      "False alarms": await measure({ name: "uniform", n: 50 }, { max: 0.1 }),
      Clusters: await measure(matern(12, 0.17, 50), { min: 0.3 }),
      Inhibition: await measure({ name: "inhibition", n: 50, radius: 0.05 }, { min: 0.3 }),
    };
  };
  return notebook.table("linkages", "Linkage", Object.fromEntries(LINKAGES.map((linkage) => [linkage, row(linkage)])));
}

/** Sets two statistics against each other. The bound is on the first, and by default is the second's rate. */
function contest(notebook: Notebook, names: Record<string, string>, settings: Record<string, unknown> = {}) {
  return (model: Model, least?: number) => async (): Promise<Cells> => {
    const rates = await rejections(notebook, model, {
      statistics: Object.values(names),
      trials: 200,
      simulations: 99,
      ...settings,
    });
    return Object.fromEntries(
      Object.keys(names).map((
        name,
        i,
      ) => [name, i === 0 ? bounded(rates[i], { min: least ?? rates[1] }, percent) : percent(rates[i])]),
    );
  };
}

function denseInhibition(notebook: Notebook): Promise<void> {
  const row = contest(notebook, { AG: "ag", K: "K" }, { r: [...countTo(128)].map((step) => 0.15 * step / 128) });
  const rows = [0.0375, 0.015, 0.0125].map((radius) => [radius, row({ name: "inhibition", n: 200, radius })]);
  return notebook.table("inhibition", "Radius", Object.fromEntries(rows));
}

function muAgainstG(notebook: Notebook): Promise<void> {
  const row = contest(notebook, { "μ": "mu", G: "G" });
  return notebook.table("mu", "Model", {
    "Matérn: 25 clusters of 4, radius 0.15": row(matern(25, 0.15), 0.5),
    "Matérn: 5 clusters of 20, radius 0.4": row(matern(5, 0.4), 0.2),
    "Inhibition: radius 0.03": row({ name: "inhibition", n: 100, radius: 0.03 }, 0.7),
    "Inhibition: radius 0.025": row({ name: "inhibition", n: 100, radius: 0.025 }, 0.4),
  });
}

export async function validate(notebook: Notebook): Promise<void> {
  const experiments = [
    boundaryEffect,
    distancesFromPlaces,
    narrowWindow,
    equalNearestNeighbours,
    levelAndPower,
    linkages,
    denseInhibition,
    muAgainstG,
  ];
  for (const experiment of experiments) await experiment(notebook);
}
