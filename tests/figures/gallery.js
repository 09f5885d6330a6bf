import { Random } from "../../core/numeric/random.ts";

export function column(length, value) {
  return Array.from({ length }, (_, row) => value(row));
}

export function chart(name, layers, x = {}, y = {}) {
  return {
    kind: "chart",
    name,
    title: name,
    x: { label: "Distance", unit: "µm", ...x },
    y: { label: "Value", ...y },
    layers,
  };
}

export function cloud(count, random = new Random(1)) {
  const place = (row) =>
    row % 2 ? random.uniform() : Math.min(1, Math.max(0, 0.2 + (row % 7) / 10 + 0.05 * random.normal()));
  return { x: column(count, place), y: column(count, place), z: column(count, () => random.uniform() / 2) };
}

const random = new Random(1), r = column(80, (row) => row / 4), curve = { table: "curve", x: "r" };
const ring = { kind: "polygon", rings: [[0, 0, 1, 0, 1.4, 0.6, 1, 1, 0, 1], [0.05, 0.6, 0.05, 0.9, 0.3, 0.9]] };

const grid = { x: 0, y: 0, cellWidth: 1 / 32, cellHeight: 1 / 32, columns: 45, rows: 32 };
const trees = ["Black oak", "Hickory", "Maple", "Miscellaneous", "Red oak", "White oak"];
const pairs = trees.flatMap((from, i) =>
  trees.flatMap((to, j) => i === j ? [] : [{ from, to, value: Math.sin(i * j + i + j) }])
);
const plane = { kind: "map", table: "points", coordinates: ["x", "y"], unit: "m" };
const corners = (count) => column(count, (row) => 2 * Math.PI * row / count);

/** Every kind of plot and mark. */
export const gallery = {
  tables: {
    curve: {
      r,
      observed: r.map((x, row) => row === 60 || row === 62 ? null : 3 * Math.sin(x / 2) * Math.exp(-x / 10)),
      lower: r.map((x) => -0.4 - x / 30),
      upper: r.map((x) => 0.4 + x / 30),
      theory: r.map(() => 0),
      fitted: r.map((x) => 2.5 * Math.sin(x / 2) * Math.exp(-x / 12)),
      decay: r.map((x) => 5000 * Math.exp(-x / 1.5)),
    },
    bins: { x: column(12, (row) => row + 1), count: column(12, (row) => 40 * Math.exp(-((row - 4) ** 2) / 9)) },
    events: { time: column(90, () => 12 * random.uniform()).sort((a, b) => a - b) },
    groups: {
      name: ["Control", "Low dose", "High dose"],
      mean: [2e-5, 3e-5, 6e-5],
      low: [1e-5, 2e-5, 4e-5],
      high: [3e-5, 5e-5, 7e-5],
    },
    tree: { x: [1, 2, 1, 1.5, 3, 1.5], y: [0, 0, 1, 1, 0, 2], xEnd: [1, 2, 2, 1.5, 3, 3], yEnd: [1, 1, 1, 2, 2, 2] },
    points: {
      ...cloud(150),
      species: column(150, (row) => ["Oak", "Beech", "Ash"][row % 3]),
      girth: column(150, (row) => 10 + row % 17 * 4),
      day: column(150, (row) => 2 * row),
    },
    raster: {
      density: column(45 * 32, (cell) => 200 * Math.exp(-((cell % 45 - 12) ** 2 + (cell / 45 - 8) ** 2) / 300)),
    },
    outlines: {
      species: [...Array(4).fill("Oak"), ...Array(3).fill("Ash")],
      x: [0.1, 0.4, 0.4, 0.1, 0.6, 0.9, 0.7],
      y: [0.1, 0.1, 0.4, 0.4, 0.6, 0.6, 0.9],
    },
    pairs: {
      ...Object.fromEntries(["from", "to", "value"].map((name) => [name, pairs.map((pair) => pair[name])])),
      pair: pairs.map((_, row) => row),
      clear: pairs.map(({ value }) => Math.abs(value) > 0.8),
    },
    curves: {
      pair: column(90, (row) => Math.floor(row / 3)),
      r: column(90, (row) => row % 3),
      L: column(90, (row) => row),
    },
    nodes: {
      name: ["Unit 1", "Left motor cortex, layer five", "c", "Unit 4", "Thalamus"],
      x: corners(5).map(Math.sin),
      y: corners(5).map(Math.cos),
    },
    links: { from: [1, 2, 2, 3, 4, 5], to: [2, 1, 4, 3, 5, 3], mass: [0.6, 0.1, -0.3, 0.2, 0.4, 0.05] },
    edges: { from: [1, 2, 3], to: [2, 3, 4] },
    grid: {
      self: column(20, (row) => row % 5),
      input: column(20, (row) => Math.floor(row / 5)),
      aic: column(20, (row) => row === 19 ? null : 1200 + (row % 5 - 2) ** 2 + 3 * (Math.floor(row / 5) - 1) ** 2),
    },
  },
  plots: [
    {
      ...chart("envelope", [
        {
          mark: "band",
          label: "95% global envelope",
          role: "simulated",
          ...curve,
          lower: "lower",
          upper: "upper",
          observed: "observed",
        },
        { mark: "line", label: "Random pattern", role: "theory", ...curve, y: "theory" },
        { mark: "line", label: "Fitted", role: "fitted", ...curve, y: "fitted" },
        { mark: "line", label: "Observed", role: "observed", ...curve, y: "observed" },
      ]),
      caption: "The curve leaves its band three times.",
    },
    chart("logs", [{ mark: "points", label: "Decay", ...curve, y: "decay" }, { mark: "rule", label: "Limit", y: 10 }], {
      log: true,
    }, { log: true }),
    chart("counts", [
      { mark: "bars", label: "Counts", table: "bins", x: "x", y: "count" },
      { mark: "steps", label: "Steps", table: "bins", x: "x", y: "count" },
      { mark: "rug", label: "Events", role: "observed", table: "events", x: "time" },
    ]),
    chart("groups", [
      { mark: "intervals", label: "Mean", table: "groups", x: "name", lower: "low", upper: "high" },
      { mark: "points", label: "Mean", table: "groups", x: "name", y: "mean" },
    ], { label: "Group", unit: undefined }),
    chart("tree", [{ mark: "segments", label: "Merges", table: "tree", x: "x", y: "y", xEnd: "xEnd", yEnd: "yEnd" }]),
    {
      kind: "heatmap",
      name: "aic",
      title: "AIC",
      table: "grid",
      x: { column: "self", label: "Self terms" },
      y: { column: "input", label: "Input terms" },
      value: { column: "aic", label: "AIC" },
      best: "lowest",
    },
    {
      kind: "heatmap",
      name: "pairs",
      title: "Pairs",
      table: "pairs",
      x: { column: "to", label: "To" },
      y: { column: "from", label: "From" },
      value: { column: "value", label: "Excess of neighbours over what chance would give at the clearest distance" },
      centre: 0,
      flag: { column: "clear", label: "Significant" },
      detail: { key: "pair", chart: chart("pair", [{ mark: "line", label: "L", table: "curves", x: "r", y: "L" }]) },
    },
    {
      ...plane,
      name: "density",
      title: "Density",
      window: ring,
      layers: [
        { mark: "raster", table: "raster", value: { column: "density", label: "Density", unit: "per m²" }, grid },
        { mark: "paths", label: "Above chance", table: "outlines", x: "x", y: "y", path: "species", closed: true },
      ],
    },
    {
      ...plane,
      name: "types",
      title: "Types",
      colourBy: "species",
      sizeBy: { column: "girth", label: "Girth", unit: "cm" },
      layers: [{
        mark: "paths",
        label: "Outline",
        table: "outlines",
        x: "x",
        y: "y",
        path: "species",
        closed: true,
        colourBy: "species",
      }],
    },
    { ...plane, name: "times", title: "Times", timeBy: { column: "day", label: "Time", unit: "days" } },
    {
      ...plane,
      name: "network",
      title: "Network",
      table: "nodes",
      nameBy: "name",
      edges: { table: "links", from: "from", to: "to", weight: "mass", label: "Mass" },
    },
    ...[["x", "y"], ["x", "y", "z"], ["x"]].map((coordinates) => ({
      kind: "map",
      name: `map-${coordinates.length}`,
      title: `Map in ${coordinates.length} dimensions`,
      table: "points",
      coordinates,
      unit: "m",
      ...coordinates.length === 2
        ? { window: ring, colourBy: "species", edges: { table: "edges", from: "from", to: "to" } }
        : { window: { kind: "box", min: coordinates.map(() => 0), max: [1, 1, 0.5].slice(0, coordinates.length) } },
    })),
  ],
};
