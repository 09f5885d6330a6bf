import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { resultToReport } from "../../core/export/report.ts";
import { rootCount } from "../../core/inference/studentised-envelope.ts";
import { labellingCounter } from "../../core/methods/marks/fit/type-counts.ts";
import { Random } from "../../core/numeric/random.ts";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { distance, forAll, pointSets, range } from "../support/point-sets.js";

const SQUARE = { window: [0, 1, 0, 1] }, QUICK = { ...SQUARE, simulations: 99 };
const DISC = { centre: [0.5, 0.5], radius: 0.5 }, THOMAS = { name: "thomas", mu: 25, nu: 10, sigma: 0.02 };

async function simulated(params) {
  const { origin: _, ...points } = (await run("simulate", undefined, params)).tables.points;
  return points;
}

describe("counting all pairs of types", () => {
  it("gives what a double loop gives", async () => {
    const pairs = [[0, 0], [0, 1], [2, 1]].map(([from, to]) => ({ from, to })), r = Float64Array.of(0.051, 0.23);
    await forAll([pointSets(), fc.nat()], ({ points, dimension, count }, seed) => {
      const random = new Random(seed), types = Uint16Array.from(range(count), () => random.below(3));
      const near = (far) =>
        range(count).flatMap((i) =>
          range(i).filter((j) => distance(points, dimension, i, j) <= far).map((j) =>
            [types[i], types[j]].sort().join()
          )
        );
      const slow = pairs.flatMap(({ from, to }) =>
        [...r].map((far) => near(far).filter((key) => key === [from, to].sort().join()).length)
      );
      assertNear(
        labellingCounter({ coordinates: points, dimension, types, typeCount: 3, pairs, r })().roots,
        slow.map(rootCount),
        { rel: 1e-6 },
      );
    }, 40);
  });
});

describe("compare-types", () => {
  it("reads from Lansing Woods, with no column named, that hickories and maples keep apart", async () => {
    const { headline, tables, summary } = await run("compare-types", dataFile("lansing.csv"), {
      ...QUICK,
      simulations: 199,
    });
    assert.match(headline, /^“maple” and “hickory” keep apart more than independent populations would/);
    assert.deepEqual([summary.pairs, tables.matrix.from.length], [15, 30]);
    assert.ok(tables.pairs.adjustedPValue.every((adjusted, i) => adjusted >= tables.pairs.pValue[i]));
  });

  it("finds shared clusters in a disc, where shifts cannot wrap, and says what they survive", async () => {
    const data = tableFile(await simulated({ model: THOMAS, types: {}, window: DISC }));
    const { summary, findings } = await run("compare-types", data, { window: DISC, simulations: 199 });
    assert.deepEqual([summary.verdict, summary.explainedBy], ["together", undefined]);
    assert.match(findings.join(" "), /remains after allowing for each type's trend/);
    assert.equal(
      (await run("compare-types", data, { window: DISC, simulations: 99, null: "labelling" })).summary.verdict,
      "unrelated",
    );
  });

  it("puts a shared trend in the headline, unless told not to look", async () => {
    const model = { name: "inhomogeneous", polynomial: [{ coefficient: 20 }, { coefficient: 2400, powers: [2, 2] }] };
    const data = tableFile(await simulated({ model, types: {} })),
      settings = { ...SQUARE, simulations: 499, alpha: 0.1 };
    const { summary, headline } = await run("compare-types", data, settings);
    assert.deepEqual([summary.verdict, summary.explainedBy], ["together", "trend"]);
    assert.match(headline, /only as they favour the same areas/);
    assert.equal((await run("compare-types", data, { ...settings, explain: false })).summary.explainedBy, undefined);
  });

  it("outlines where cases are commoner than controls", async () => {
    const { x, y } = await simulated({ model: { name: "uniform", n: 400 } });
    const type = x.map((east, i) => i % (Math.hypot(east - 0.7, y[i] - 0.3) < 0.15 ? 1 : 6) === 0 ? "case" : "control");
    const { tables, plots } = await run("compare-types", tableFile({ x, y, type }), { ...QUICK, null: "labelling" });
    tables["share-higher"].x.forEach((east, i) =>
      assertBetween(Math.hypot(east - 0.7, tables["share-higher"].y[i] - 0.3), 0, 0.25)
    );
    assert.equal(plots.find(({ rank }) => rank === "lead").name, "share");
  });

  it("can find one related pair among many with few simulations", async () => {
    const { x, y } = await simulated({ model: { name: "uniform", n: 360 } }), twins = range(30).map((i) => 12 * i);
    const data = tableFile({
      x: [...x, ...twins.map((i) => 0.99 * x[i])],
      y: [...y, ...twins.map((i) => 0.99 * y[i])],
      type: [...x.map((_, i) => `t${i % 12}`), ...twins.map(() => "twin")],
    });
    const { tables: { pairs } } = await run("compare-types", data, { ...QUICK, null: "labelling" });
    assert.deepEqual([pairs.from[0], pairs.to[0], pairs.verdict[0]], ["t0", "twin", "together"]);
  });

  it("names what it sets aside or refuses, and keeps names as text", async () => {
    const { x, y } = await simulated({ model: { name: "uniform", n: 90 } });
    const type = x.map((_, i) => i < 2 ? "rare" : i < 5 ? "" : ["<b>oak", "__proto__", "ash"][i % 3]),
      data = tableFile({ x, y, type });
    const result = await run("compare-types", data, QUICK);
    assertWarns(result, /Too rare.*"rare"/);
    assertWarns(result, /3 (points|rows)/);
    assert.doesNotMatch(resultToReport(result), /<b>oak/);
    await assertRefused(run("compare-types", data, { from: "elm", to: "ash" }), /no type "elm".*"ash"/);
    await assertRefused(run("compare-types", data, { from: "rare", to: "ash" }), /"rare" has 2 points/);
    await assertRefused(run("compare-types", data, { from: "ash", to: "ash" }), /independent of itself/);
    await assertRefused(run("compare-types", dataFile("cells.csv")), /type/);
  });
});

describe("mark-dependence", () => {
  it("says that crowded points are smaller", async () => {
    const points = await simulated({ model: { name: "uniform", n: 300 }, marks: { relation: "crowding" } });
    const { headline } = await run("mark-dependence", tableFile(points), {
      ...QUICK,
      simulations: 199,
      columns: { mark: "mark" },
    });
    assert.match(headline, /^Neighbours within [\d.]+ are smaller in “mark”/);
  });

  it("gives negative marks the variogram, and says why", async () => {
    const { x, y } = await simulated({ model: { name: "uniform", n: 100 } }),
      settings = { ...QUICK, columns: { mark: "level" } };
    const result = await run("mark-dependence", tableFile({ x, y, level: x.map((east) => east - 0.5) }), {
      ...settings,
      statistic: "correlation",
    });
    assertWarns(result, /negative marks, so only the variogram/);
    assert.match(result.headline, /^“level” grows towards the east, which makes 100% of its variance/);
    await assertRefused(
      run("mark-dependence", tableFile({ x, y, level: x.map(() => 2) }), settings),
      /Every point has the mark 2/,
    );
  });
});

describe("simulated types and marks", () => {
  it("follow the clusters where asked, and need a model that has some", async () => {
    const { type, origin } =
      (await run("simulate", undefined, { model: THOMAS, types: { count: 3, relation: "by-cluster" } })).tables.points;
    assert.equal(new Set(origin.map((cluster, i) => `${cluster} ${type[i]}`)).size, new Set(origin).size);
    assert.deepEqual([...new Set(type)].sort(), ["A", "B", "C"]);
    await assertRefused(
      simulated({ model: { name: "uniform", n: 9 }, marks: { relation: "by-cluster" } }),
      /no clusters/,
    );
  });
});

describe("two populations", () => {
  it("finds the amacrine cells' two mosaics independent, whatever the seed", async () => {
    for (const seed of [1, 2]) {
      const { summary } = await run("compare-types", dataFile("amacrine.csv"), { window: [0, 1.6013, 0, 1], seed });
      assert.ok(summary.pValue > 0.1);
    }
  });

  it("does not take the clusters that they share for a trend", async () => {
    for (const seed of [23, 32, 60]) {
      const window = {
        type: "Polygon",
        coordinates: [[[0, 0], [1.3, 0], [1.3, 0.5], [0.7, 0.6], [0.6, 1.2], [0.1, 1.1], [0, 0]]],
      };
      const points = await simulated({ model: { ...THOMAS, nu: 7 }, types: {}, window, seed });
      const { summary } = await run("compare-types", tableFile(points), { window, simulations: 199, seed });
      assert.deepEqual([summary.verdict, summary.explainedBy], ["together", undefined]);
    }
  });
});
