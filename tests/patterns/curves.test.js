import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { Hierarchy } from "../../core/geometry/hierarchy.ts";
import { sphereShare } from "../../core/geometry/sphere-share.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { unitBallVolume } from "../../core/numeric/special.ts";
import { dot, mean, sum } from "../../core/numeric/summaries.ts";
import { spreadRanks } from "../../core/curves/functions/ag.ts";
import { STATISTICS } from "../../core/curves/statistics.ts";
import { summaryFunction } from "../../core/curves/summary-function.ts";
import { curveSetEstimator, planCurves } from "../../core/curves/curve-set.ts";
import { agglomerate, LINKAGES } from "../../core/geometry/linkage.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { distance, forAll, pointSets, range, unitBox } from "../support/point-sets.js";

const R = [0.0131, 0.0733, 0.1517, 0.2791, 0.4363, 0.6111];
const PLANE_WINDOWS = [
  { kind: "disc", centre: [0.5, 0.5], radius: 0.75 },
  { kind: "polygon", rings: [[0, 0, 1, 0, 1.3, 0.5, 1, 1, 0, 1]] },
];

function measure(points, window, statistic, settings, labels) {
  const count = points.length / createWindow(window).dimension;
  return curveSetEstimator(planCurves({ window, count, ...labels }, [statistic], settings))({
    coordinates: points,
    ...labels,
  });
}

/** Each curve straight from its definition. */
function slowCurve(points, shape, statistic, { correction, grid, bandwidth, types: pair }, { types, weights } = {}) {
  const window = createWindow(shape), { dimension, volume, min, max } = window, n = points.length / dimension;
  const periods = correction === "periodic" ? max : undefined, ball = unitBallVolume(dimension);
  const cell = (i) =>
    range(dimension).map((axis) =>
      min[axis] + (max[axis] - min[axis]) * (Math.floor(i / grid ** axis) % grid + 0.5) / grid
    );
  const all = [...points, ...range(grid ** dimension).map(cell).filter((probe) => window.contains(probe, 0)).flat()];
  const between = (i, j) => distance(all, dimension, i, j, periods),
    ofType = (end) => range(n).filter((i) => !pair || types[i] === pair[end]);
  const from = ofType("from"),
    to = ofType("to"),
    others = (i) => to.filter((j) => j !== i),
    own = (i) => weights?.[i] ?? 1;
  const usable = (indices, r) => indices.filter((i) => correction !== "border" || window.boundaryDistance(all, i) >= r);
  const share = (indices, r) => mean(usable(indices, r).map((i) => Number(others(i).some((j) => between(i, j) <= r))));
  const weight = (i, j) => {
    if (correction === "translation") {
      return volume / window.overlap(range(dimension).map((a) => all[i * dimension + a] - all[j * dimension + a]));
    }
    if (correction !== "isotropic" || between(i, j) === 0) return 1;
    const centre = all.slice(i * dimension, (i + 1) * dimension);
    return 1 / (dimension === 2 ? window.circleShare(...centre, 9) : sphereShare(window, centre))(between(i, j));
  };
  const pairSum = (r, kernel) => {
    const centres = usable(from, r), term = (i, j) => kernel(between(i, j)) && kernel(between(i, j)) * weight(i, j);
    const over = (partners, value) =>
      sum(centres.flatMap((i) => partners(i).map((j) => own(i) * own(j) * value(i, j))));
    return volume * over(others, term) / over(correction === "border" ? () => to : others, () => 1);
  };
  const curves = {
    G: (r) => share(from, r),
    F: (r) => share(range(all.length / dimension).slice(n), r),
    J: (r) => curves.F(r) < 1 ? (1 - curves.G(r)) / (1 - curves.F(r)) : NaN,
    K: (r) => pairSum(r, (d) => Number(d <= r)),
    L: (r) => (curves.K(r) / ball) ** (1 / dimension),
    pcf: (r) =>
      pairSum(r, (d) => Math.max(0, 1 - ((r - d) / bandwidth) ** 2) * 0.75 / bandwidth) /
      (dimension * ball * r ** (dimension - 1)),
  };
  return R.map(curves[statistic]);
}

/** Merges the closest two clusters, each time measuring afresh from their members. */
function slowHeights(points, dimension, linkage) {
  const gap = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis]));
  const pairs = (a, b, value) =>
    a.members.flatMap((p) => b.members.map((q) => value(gap(p.at, q.at), p.weight * q.weight)));
  const centre = ({ members }, weightOf) =>
    range(dimension).map((axis) => sum(members.map((p) => p.at[axis] * weightOf(p, members.length))));
  const centroid = (a, b) => gap(...[a, b].map((cluster) => centre(cluster, (_, size) => 1 / size)));
  const between = {
    single: (a, b) => Math.min(...pairs(a, b, (d) => d)),
    complete: (a, b) => Math.max(...pairs(a, b, (d) => d)),
    average: (a, b) => mean(pairs(a, b, (d) => d)),
    weighted: (a, b) => sum(pairs(a, b, (d, weight) => d * weight)),
    ward: (a, b) => centroid(a, b) * Math.sqrt(2 / (1 / a.members.length + 1 / b.members.length)),
    centroid,
    median: (a, b) => gap(...[a, b].map((cluster) => centre(cluster, (p) => p.weight))),
  }[linkage];
  let clusters = range(points.length / dimension).map((i) => ({
    members: [{ at: [...points.slice(i * dimension, (i + 1) * dimension)], weight: 1 }],
  }));
  return range(clusters.length - 1).map(() => {
    const candidates = clusters.flatMap((a, i) => clusters.slice(i + 1).map((b) => ({ a, b, height: between(a, b) })));
    const { a, b, height } = candidates.reduce((best, next) => next.height < best.height ? next : best);
    const members = [...a.members, ...b.members].map(({ at, weight }) => ({ at, weight: weight / 2 }));
    clusters = [...clusters.filter((cluster) => cluster !== a && cluster !== b), { members }];
    return height;
  });
}

function shuffled({ points, dimension, count, seed }) {
  const order = new Random(seed, "shuffle").shuffle(range(count));
  return Float64Array.from(order.flatMap((i) => [...points.slice(i * dimension, (i + 1) * dimension)]));
}

/** A window and a correction that a point set and a statistic can have. */
function setting({ dimension, seed }, statistic, pick) {
  const window = dimension === 2 && seed % 4 < 2 ? PLANE_WINDOWS[seed % 2] : unitBox(dimension);
  const corrections = summaryFunction(statistic).family.corrections(createWindow(window));
  return {
    window,
    settings: {
      r: R,
      correction: corrections[pick % corrections.length],
      grid: dimension > 2 ? 3 : 9,
      bandwidth: 0.05,
    },
  };
}

describe("curves", () => {
  it("match their definitions, with every correction, window and dimension", async () => {
    await forAll(
      [pointSets({ most: 45 }), fc.constantFrom(...STATISTICS.slice(2)), fc.nat()],
      (set, statistic, pick) => {
        const { window, settings } = setting(set, statistic, pick);
        const wanted = slowCurve(set.points, window, statistic, settings);
        assertNear(
          measure(set.points, window, statistic, settings),
          wanted,
          { rel: 1e-10, abs: 1e-13 },
          `${statistic} ${settings.correction}`,
        );
      },
      500,
    );
  });

  it("match their definitions from one type to another, and with weights", async () => {
    const pairs = fc.constantFrom(undefined, { from: 0, to: 1 }, { from: 2, to: 0 }, { from: 1, to: 1 });
    await forAll(
      [pointSets({ most: 45 }), fc.constantFrom("K", "L", "pcf", "G"), pairs, fc.nat()],
      (set, statistic, types, pick) => {
        fc.pre(set.count >= 6);
        const { window, settings } = setting(set, statistic, pick), random = new Random(pick);
        const labels = {
          types: random.shuffle(Uint16Array.from(range(set.count), (i) => i % 3)),
          weights: !types || pick % 7 < 3 ? Float64Array.from(range(set.count), () => random.exponential()) : undefined,
        };
        const [fast, slow] = [measure, slowCurve].map((f) =>
          f(set.points, window, statistic, { ...settings, types }, labels)
        );
        assertNear(fast, slow, { rel: 1e-9, abs: 1e-7 }, `${statistic} ${settings.correction}`);
      },
      300,
    );
  });

  it("weigh a pair in a three-dimensional box by the share of its sphere that is inside", () => {
    const box = createWindow({ kind: "box", min: [0, 0, 0], max: [1, 0.6, 0.8] }),
      random = new Random(1),
      count = 20_000;
    // A Fibonacci lattice spreads directions evenly.
    const directions = range(count).map((i) => {
      const z = (2 * i + 1) / count - 1, turn = i * Math.PI * (3 - Math.sqrt(5)), radius = Math.sqrt(1 - z * z);
      return [radius * Math.cos(turn), radius * Math.sin(turn), z];
    });
    for (let trial = 0; trial < 20; trial++) {
      const centre = box.max.map((side) => side * random.uniform()), radius = random.uniform();
      const inside = directions.filter((direction) =>
        box.contains(direction.map((x, axis) => centre[axis] + radius * x), 0)
      );
      assertNear(sphereShare(box, centre)(radius), inside.length / count, { abs: 2e-3 });
    }
    assertNear(sphereShare(box, [0, 0, 0])(0.3), 1 / 8, { abs: 1e-14 });
  });

  it("give isotropic K in a rectangle as the general route does in the same rectangle as a polygon", async () => {
    const box = { kind: "box", min: [0, 0], max: [1, 1.5] },
      polygon = { kind: "polygon", rings: [[0, 0, 1, 0, 1, 1.5, 0, 1.5]] };
    await forAll(
      [pointSets({ dimensions: [2], most: 400 }), fc.constantFrom(0.003, 0.08, 0.25, 0.499)],
      ({ points }, reach) => {
        const settings = { r: [0, 0.11, 0.37, 0.371, 1].map((share) => share * reach), correction: "isotropic" };
        assertNear(measure(points, box, "K", settings), measure(points, polygon, "K", settings), { rel: 1e-9 });
        const each = range(points.length / 2), crossed = { ...settings, types: { from: 0, to: 1 } };
        const labels = {
          types: Uint16Array.from(each, (i) => i % 3),
          weights: Float64Array.from(each, (i) => 1 + i % 5),
        };
        assertNear(measure(points, box, "K", crossed, labels), measure(points, polygon, "K", crossed, labels), {
          rel: 1e-9,
        });
      },
    );
  });

  it("keep the single-precision weights of many pairs within a millionth, on the sides and corners too", async () => {
    const box = { kind: "box", min: [0, 0], max: [1, 1.5] },
      polygon = { kind: "polygon", rings: [[0, 0, 1, 0, 1, 1.5, 0, 1.5]] };
    await forAll([pointSets({ dimensions: [2] }), fc.boolean()], ({ points }, isWeighted) => {
      const weights = isWeighted ? Float64Array.from(range(points.length / 2), (i) => 1 + i % 5) : undefined;
      const settings = { r: [0.05, 0.2, 0.499], correction: "isotropic" };
      // The plan's count decides the precision.
      const planned = (window) =>
        curveSetEstimator(planCurves({ window, count: 5000 }, ["K"], settings))({ coordinates: points, weights });
      assertNear(planned(box), planned(polygon), { rel: 1e-6 });
    });
  });

  it("give each linkage's heights as merging from scratch does", async () => {
    await forAll(
      [pointSets({ kinds: ["uniform", "collinear", "level"], most: 22 }), fc.constantFrom(...LINKAGES)],
      (set, linkage) => {
        const { points, dimension } = set;
        assertNear(agglomerate(points, dimension, linkage).lengths(), slowHeights(points, dimension, linkage), {
          rel: 1e-9,
          abs: 1e-12,
        }, linkage);
      },
    );
  });

  it("give the cophenetic correlation of the pairs taken one by one", async () => {
    await forAll(
      [pointSets({ kinds: ["uniform"], most: 25 }), fc.constantFrom(...LINKAGES)],
      ({ points, dimension, count }, linkage) => {
        fc.pre(count > 3);
        const hierarchy = new Hierarchy(agglomerate(points, dimension, linkage));
        const cuts = range(count - 1).map((merge) => hierarchy.labels(count - 1 - merge));
        const pairs = range(count).flatMap((i) =>
          range(i).map((j) => [
            distance(points, dimension, i, j),
            hierarchy.heights[cuts.findIndex((labels) => labels[i] === labels[j])],
          ])
        );
        const [d, h] = [0, 1].map((k) => pairs.map((pair) => pair[k])).map((values) =>
          values.map((value) => value - mean(values))
        );
        assertNear(
          hierarchy.copheneticCorrelation(points, dimension, 100),
          dot(d, h) / Math.sqrt(dot(d, d) * dot(h, h)),
          { abs: 1e-9 },
          linkage,
        );
      },
      40,
    );
  });

  it("survive shuffling the rows, ties and all", async () => {
    await forAll(
      [pointSets(), fc.constantFrom("ag", "ag", ...STATISTICS), fc.constantFrom(...LINKAGES), fc.nat()],
      (set, statistic, linkage, pick) => {
        const { window, settings } = setting(set, statistic, pick);
        const [before, after] = [set.points, shuffled(set)].map((points) =>
          measure(points, window, statistic, { ...settings, linkage })
        );
        assertNear(after, before, { rel: 1e-11 }, `${statistic} ${linkage}`);
      },
      300,
    );
  });

  it("follow a change of unit from 1e-9 to 1e9, and a shift by 1e7", async () => {
    const changes = fc.constantFrom([1e-9, 0], [1e9, 0], [1, 1e7], [1e3, -1e7]);
    await forAll(
      [pointSets({ kinds: ["uniform"], most: 60 }), fc.constantFrom(...STATISTICS), changes, fc.nat()],
      (set, statistic, [unit, shift], pick) => {
        const { window, settings: { correction } } = setting(set, statistic, pick), move = (x) => x * unit + shift;
        const moved = {
          box: () => ({ min: window.min.map(move), max: window.max.map(move) }),
          disc: () => ({ centre: window.centre.map(move), radius: window.radius * unit }),
          polygon: () => ({ rings: window.rings.map((ring) => ring.map(move)) }),
        }[window.kind]();
        const power = { ag: 1, L: 1, K: set.dimension }[statistic] ?? 0;
        const after = measure(set.points.map(move), { ...window, ...moved }, statistic, { correction }).map((value) =>
          value / unit ** power
        );
        assertNear(after, measure(set.points, window, statistic, { correction }), {
          rel: shift ? 1e-5 : 1e-10,
          abs: shift && 1e-5,
        }, statistic);
      },
    );
  });

  it("count a distance that equals r as within it", async () => {
    const { tables } = await run("curve", textFile("x,y\n0.1,0.5\n0.4,0.5\n"), {
      window: [0, 1, 0, 1],
      statistic: "G",
      r: [0.3, 0.29],
    });
    assert.deepEqual(tables.curve.r, [0.29, 0.3]);
    assert.deepEqual(tables.curve.observed, [0, 1]);
  });

  it("take a long AG-curve at distinct ranks, every one near both ends", () => {
    for (const merges of [257, 300, 1000, 999_999]) {
      const ranks = [...spreadRanks(merges)];
      assert.ok(ranks.length >= 250 && ranks.length <= 256 && ranks.every((k, i) => k > (ranks[i - 1] ?? 0)));
      assert.deepEqual([ranks[11], ranks.at(-12), ranks.at(-1)], [12, merges - 11, merges]);
    }
  });
});

describe("the curve analysis", () => {
  const cells = dataFile("cells.csv"), window = [0, 1, 0, 1];

  it("sets each statistic beside its theory, with its other view", async () => {
    const views = { ag: [], mu: [], G: ["p-p"], F: ["p-p"], J: [], K: ["centred"], L: ["centred"], pcf: ["o-ring"] };
    const { tables: { points } } = await run("simulate", undefined, { model: { name: "uniform", n: 4000 } });
    for (const statistic of STATISTICS) {
      const { tables: { curve }, plots } = await run("curve", tableFile(points), { window, statistic });
      const row = statistic === "ag" ? 2000 : 40;
      assertNear(curve.observed[row], (curve.theory ?? curve.watanabe)[row], { rel: 0.1 }, statistic);
      assert.deepEqual(plots.map(({ name }) => name), ["curve", ...views[statistic], "points"]);
    }
  });

  it("simulates the theory for other linkages, and warns of inversions", async () => {
    const result = await run("curve", cells, { window, linkage: "centroid" });
    assert.ok(result.tables.curve.theory.at(-1) < result.tables.curve.observed.at(-1) / 2);
    assertWarns(result, /inverts/);
  });

  it("works in one dimension and in ten", async () => {
    for (const dimension of [1, 10]) {
      const box = range(dimension).flatMap(() => [0, 2]);
      const { tables: { points } } = await run("simulate", undefined, {
        model: { name: "uniform", n: 60 },
        window: box,
      });
      const params = { window: box, columns: Object.keys(points), statistics: STATISTICS, simulations: 19 };
      assert.equal((await run("classify", tableFile(points), params)).summary.verdict, "random");
    }
  });

  it("refuses a correction that the window cannot have, and lists those that it can", async () => {
    const disc = { centre: [0.5, 0.5], radius: 1 };
    await assertRefused(
      run("curve", cells, { window: disc, statistic: "K", correction: "periodic" }),
      /none, border, translation or isotropic/,
    );
    await assertRefused(
      run("curve", cells, { window, statistic: "G", correction: "isotropic" }),
      /none, border or periodic/,
    );
  });

  it("says where a curve is undefined", async () => {
    const result = await run("curve", cells, { window, statistic: "K", correction: "border", r: [0.1, 0.6] });
    assert.equal(result.tables.curve.observed[1], null);
    assertWarns(result, /undefined at r = 0.6/);
  });

  it("refuses a quadratic linkage past its limit", async () => {
    const many = tableFile({ x: range(10_001), y: range(10_001) });
    await assertRefused(run("curve", many, { window: [0, 1e4, 0, 1e4], linkage: "ward" }), /limit of 10,000 points/);
  });
});
