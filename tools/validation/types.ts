import type { Source } from "../../core/data/types.ts";
import type { Result } from "../../core/results/result.ts";
import { mean } from "../../core/numeric/summaries.ts";
import { type Bound, bounded, percent } from "../bounds.ts";
import type { Cells } from "../measured-page.ts";
import { type Notebook, rate, tableFile } from "./notebook.ts";

const TRIALS = 200, FALSE_ALARMS = { max: 0.1 }, POWER = { min: 0.9 };

const WINDOWS = {
  rectangle: [0, 1, 0, 1],
  polygon: {
    type: "Polygon",
    coordinates: [[[0, 0], [1.3, 0], [1.3, 0.5], [0.7, 0.6], [0.6, 1.2], [0.1, 1.1], [0, 0]]],
  },
};

const CLUSTERS = { name: "thomas", mu: 25, nu: 7, sigma: 0.02 }, HALF_CLUSTERS = { ...CLUSTERS, nu: 3.5 };
const SLOPE = { name: "inhomogeneous", polynomial: [{ coefficient: 40 }, { coefficient: 240, powers: [1] }] };

const isRelated = ({ summary }: Result): boolean => summary.verdict !== "unrelated" && !summary.explainedBy;
const isDependent = ({ summary }: Result): boolean => summary.verdict === "dependent";

/** What is simulated, what is run on it, what counts as a finding, and how often there may or must be one. */
const TESTS: Record<
  string,
  [truth: object, analysis: string, settings: object, isFound: (result: Result) => boolean, Bound]
> = {
  "Labels at random on clusters": [
    { model: CLUSTERS, types: {} },
    "compare-types",
    { null: "labelling" },
    isRelated,
    FALSE_ALARMS,
  ],
  "Two independent clustered types": [
    { model: HALF_CLUSTERS, types: { relation: "independent" } },
    "compare-types",
    {},
    isRelated,
    FALSE_ALARMS,
  ],
  "Two types that only share a trend": [{ model: SLOPE, types: {} }, "compare-types", {}, isRelated, FALSE_ALARMS],
  "Independent marks on clusters": [{ model: CLUSTERS, marks: {} }, "mark-dependence", {}, isDependent, FALSE_ALARMS],
  "Two types that share their clusters": [{ model: CLUSTERS, types: {} }, "compare-types", {}, isRelated, POWER],
  "One type to a cluster": [
    { model: CLUSTERS, types: { relation: "by-cluster" } },
    "compare-types",
    { null: "labelling" },
    isRelated,
    POWER,
  ],
  "Marks alike within clusters": [
    { model: CLUSTERS, marks: { relation: "by-cluster" } },
    "mark-dependence",
    {},
    isDependent,
    { min: 0.7 },
  ],
};

/** The power of tests by permutation, which owe nothing to the window's shape. */
const IN_ONE_WINDOW = ["One type to a cluster", "Marks alike within clusters"];

async function simulated(notebook: Notebook, params: object): Promise<Result["tables"][string]> {
  const { origin: _, ...points } = (await notebook.run("simulate", { ...params })).tables.points;
  return points;
}

async function measureTest(notebook: Notebook, name: string, window: object): Promise<Cells> {
  const [truth, analysis, settings, isFound, bound] = TESTS[name];
  const outcomes = await notebook.trials(TRIALS, async (seed) => {
    const points = await simulated(notebook, { ...truth, window, seed });
    const columns = points.type ? { type: "type" } : { mark: "mark" };
    const result = await notebook.run(analysis, { ...settings, window, columns, seed }, tableFile(points));
    return { isFound: isFound(result), isOutlined: Number(result.summary.sharePValue) <= 0.05 };
  });
  return {
    Trials: outcomes.length,
    Found: rate(outcomes.map(({ isFound }) => isFound), bound),
    "Share outlined": "null" in settings ? rate(outcomes.map(({ isOutlined }) => isOutlined), bound) : undefined,
  };
}

/** Ten types, of which only A and B are related: under labelling they sit side by side, and else they share clusters. */
async function tenTypes(notebook: Notebook, asked: string, window: object, seed: number): Promise<Source> {
  const model = asked === "labelling" ? { name: "uniform", n: 30 } : { name: "thomas", mu: 15, nu: 2, sigma: 0.02 };
  const points = await simulated(notebook, { model, types: { count: 10, relation: "independent" }, window, seed });
  const kept = [...points.type.keys()].filter((i) => points.type[i] !== "B"),
    twins = kept.filter((i) => points.type[i] === "A");
  // Each B is an A moved a little towards a corner from which the whole window can be seen.
  const column = (
    name: string,
  ) => [...kept.map((i) => points[name][i]), ...twins.map((i) => 0.98 * Number(points[name][i]) + 0.005)];
  return tableFile({
    x: column("x"),
    y: column("y"),
    type: [...kept.map((i) => points.type[i]), ...twins.map(() => "B")],
  });
}

async function measureMatrix(notebook: Notebook, asked: string, window: object): Promise<Cells> {
  const outcomes = await notebook.trials(TRIALS, async (seed) => {
    const data = await tenTypes(notebook, asked, window, seed);
    const { pairs } =
      (await notebook.run("compare-types", { window, columns: { type: "type" }, null: asked, seed }, data)).tables;
    const found = pairs.verdict.flatMap((verdict, i) =>
      verdict === "unrelated" ? [] : [pairs.from[i], pairs.to[i]].sort().join("")
    );
    return {
      isFound: found.includes("AB"),
      falseShare: found.filter((pair) => pair !== "AB").length / (found.length || 1),
    };
  });
  return {
    Trials: outcomes.length,
    "False discovery rate": bounded(mean(outcomes.map(({ falseShare }) => falseShare)), FALSE_ALARMS, percent),
    "The true pair found": rate(outcomes.map(({ isFound }) => isFound), POWER),
  };
}

function inEachWindow(names: string[], measure: (name: string, window: object) => Promise<Cells>) {
  return Object.fromEntries(
    names.flatMap((name) =>
      Object.entries(WINDOWS).filter(([shape]) => shape === "rectangle" || !IN_ONE_WINDOW.includes(name)).map((
        [shape, window],
      ) => [`${name}, ${shape}`, () => measure(name, window)])
    ),
  );
}

export async function validate(notebook: Notebook): Promise<void> {
  await notebook.table(
    "tests",
    "Truth",
    inEachWindow(Object.keys(TESTS), (name, window) => measureTest(notebook, name, window)),
  );
  const nulls = ["labelling", "independence"];
  await notebook.table(
    "matrix",
    "Null",
    inEachWindow(nulls, (asked, window) => measureMatrix(notebook, asked, window)),
  );
}
