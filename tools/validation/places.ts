import type { Source } from "../../core/data/types.ts";
import { Random } from "../../core/numeric/random.ts";
import { mean, sum } from "../../core/numeric/summaries.ts";
import type { Cell } from "../../core/results/result.ts";
import { type Bound, bounded } from "../bounds.ts";
import type { Cells } from "../measured-page.ts";
import { type Notebook, rate, tableFile } from "./notebook.ts";

const TRIALS = 200, EVENTS = 200, SQUARE = [0, 1, 0, 1];

/** Cases that crowd towards a corner and peak in summer. Some have a parent about 2 km and 5 days before. */
function cases(seed: number, withParent: number, round: (time: number) => number): Source {
  const random = new Random(seed, "cases"), x: number[] = [], y: number[] = [], time: number[] = [];
  while (time.length < EVENTS) {
    const parent = time.length >= EVENTS * (1 - withParent) ? random.below(time.length) : undefined;
    const day = parent === undefined ? 365 * random.uniform() : time[parent] + 5 * random.exponential();
    if (parent === undefined && 2 * random.uniform() > 1 - 0.8 * Math.cos(2 * Math.PI * day / 365)) continue;
    time.push(day);
    for (const axis of [x, y]) {
      axis.push(parent === undefined ? 100 * random.uniform() ** 1.5 : axis[parent] + 2 * random.normal());
    }
  }
  return tableFile({ x, y, time: time.map(round) });
}

/** The agreement of two groupings: 1 where they are the same, and 0 by chance. Points in no cluster are one group. */
function adjustedRandIndex(first: Cell[], second: Cell[]): number {
  const pairsIn = (key: (i: number) => unknown) =>
    sum([...Map.groupBy(first.keys(), key).values()].map(({ length }) => length * (length - 1) / 2));
  const both = pairsIn((i) => `${first[i]} ${second[i]}`),
    inFirst = pairsIn((i) => first[i]),
    inSecond = pairsIn((i) => second[i]);
  const byChance = inFirst * inSecond / pairsIn(() => 0);
  return (both - byChance) / ((inFirst + inSecond) / 2 - byChance);
}

export async function validate(notebook: Notebook): Promise<void> {
  const spaceTime = (withParent: number, round: (time: number) => number, bound: Bound) => async (): Promise<Cells> => {
    const found = await notebook.trials(TRIALS, async (seed) => {
      const { verdict } = (await notebook.run("space-time", { seed }, cases(seed, withParent, round))).summary;
      return withParent > 0 ? verdict === "together" : verdict !== "unrelated";
    });
    return { Trials: found.length, Found: rate(found, bound) };
  };
  await notebook.table("space-time", "Truth", {
    "An uneven density and a season": spaceTime(0, Number, { max: 0.1 }),
    "The same, in whole days": spaceTime(0, Math.floor, { max: 0.1 }),
    "A third have a nearby parent": spaceTime(1 / 3, Number, { min: 0.9 }),
    "A third have a nearby parent, in whole days": spaceTime(1 / 3, Math.floor, { min: 0.9 }),
  });

  const draw = async (model: object, seed: number) => (await notebook.run("simulate", { model, seed })).tables.points;
  const inRandom = (n: number) => async (): Promise<Cells> => {
    const marked = await notebook.trials(TRIALS, async (seed) => {
      const data = tableFile(await draw({ name: "uniform", n }, seed));
      return Number((await notebook.run("find-clusters", { window: SQUARE, seed }, data)).summary.beyondChance) > 0;
    });
    return { Trials: marked.length, "A cluster beyond chance": rate(marked, { max: 0.1 }) };
  };
  await notebook.table("chance", "Pattern", { "100 random points": inRandom(100), "500 random points": inRandom(500) });

  const recovery = (clusters: object, scattered: number, min: number) => async (): Promise<Cells> => {
    const outcomes = await notebook.trials(TRIALS, async (seed) => {
      const { x, y, origin } = await draw({ name: "thomas", ...clusters }, seed);
      const scatter = scattered > 0 ? await draw({ name: "uniform", n: scattered }, TRIALS + seed) : { x: [], y: [] };
      const data = tableFile({ x: [...x, ...scatter.x], y: [...y, ...scatter.y] });
      const { tables, summary } = await notebook.run("find-clusters", { window: SQUARE, seed }, data);
      const index = adjustedRandIndex([...origin, ...scatter.x.map(() => null)], tables.points.cluster);
      return { index, isMarked: Number(summary.beyondChance) > 0 };
    });
    return {
      Trials: outcomes.length,
      "Adjusted Rand index": bounded(mean(outcomes.map(({ index }) => index)), { min }),
      "A cluster beyond chance": rate(outcomes.map(({ isMarked }) => isMarked), { min: 0.9 }),
    };
  };
  await notebook.table("recovery", "Clusters", {
    "10 of 30 points, σ 0.01": recovery({ mu: 10, nu: 30, sigma: 0.01 }, 0, 0.85),
    "The same among 200 scattered points": recovery({ mu: 10, nu: 30, sigma: 0.01 }, 200, 0.75),
    "8 of 40 points, σ 0.03": recovery({ mu: 8, nu: 40, sigma: 0.03 }, 0, 0.7),
    "25 of 10 points, σ 0.008, among 100": recovery({ mu: 25, nu: 10, sigma: 0.008 }, 100, 0.7),
  });
}
