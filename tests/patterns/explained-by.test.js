import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Random } from "../../core/numeric/random.ts";
import { checkRequest } from "../../core/run.ts";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertWarns } from "../support/assertions.js";

const window = [0, 1, 0, 1];
const SLOPE = { polynomial: [{ coefficient: 3, powers: [1, 0] }] };
const CLUSTERS = { name: "thomas", mu: 25, nu: 6, sigma: 0.02 };

async function simulated(model, params) {
  const { x, y } = (await run("simulate", undefined, { model, ...params })).tables.points;
  return { x, y };
}

const classify = (table, params) => run("classify", tableFile(table), { window, simulations: 199, ...params });
const mapAll = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, change(column)]));
const leadOf = ({ plots }) => plots.filter(({ rank }) => rank === "lead").map(({ name }) => name);

describe("what else would explain a verdict", () => {
  it("is a trend, which leads the headline and leaves the verdict and its p-value alone", async () => {
    const points = await simulated({ name: "uniform", n: 200 }, { trend: SLOPE });
    const [explained, plain] = [await classify(points), await classify(points, { explain: false })];
    assert.match(explained.headline, /^Denser towards the east; nothing suggests clustering beyond that/);
    assert.deepEqual(leadOf(explained), ["trend"]);
    const { explainedBy, secondPValue, ...rest } = explained.summary;
    assert.deepEqual([explainedBy, secondPValue > 0.05, rest], ["trend", true, plain.summary]);
    assert.match(plain.headline, /^Clustered/);
    assert.equal((await classify(points, { trend: 1 })).summary.verdict, "random");
  });

  it("is a trend for the second scale alone, where a regular pattern grows denser to one side", async () => {
    const { summary, headline } = await run("classify", dataFile("mucosa.csv"), {
      window: [0, 1, 0, 0.81],
      simulations: 99,
    });
    assert.deepEqual([summary.verdict, summary.explainedBy], ["regular", undefined]);
    assert.match(headline, /^Regular .* Denser towards the south.*, and not clustered beyond that/);
  });

  it("is the window, where the points fill a shape that was not given", async () => {
    const { x, y } = await simulated({ name: "uniform", n: 400 }), inShape = (_, i) => x[i] < 0.4 || y[i] < 0.4;
    const result = await classify(mapAll({ x, y }, (column) => column.filter(inShape)), { window: undefined });
    assert.deepEqual([result.summary.explainedBy, leadOf(result)], ["window", ["outline"]]);
  });

  it("is rounding, down or to the nearest, and not the repeats that it makes", async () => {
    const points = await simulated({ name: "uniform", n: 200 });
    for (const round of [Math.floor, Math.round]) {
      const pixels = mapAll(points, (column) => column.map((value) => (round(15 * value) / 15).toFixed(4)));
      const { summary, headline } = await classify(pixels);
      assert.equal(summary.explainedBy, "rounding");
      assert.match(headline, /steps of 0.0667/);
    }
  });

  it("is repeated rows", async () => {
    const points = mapAll(
      await simulated({ name: "uniform", n: 100 }),
      (column) => [...column, ...column.slice(0, 20)],
    );
    const { summary, headline } = await classify(points);
    assert.equal(summary.explainedBy, "duplicates");
    assert.match(headline, /^20 points repeat others/);
  });

  it("is nothing for true clusters with every fault at once, and the checks are named", async () => {
    const points = mapAll(
      await simulated(CLUSTERS, { trend: SLOPE }),
      (column) => [...column, ...column.slice(0, 20)].map((value) => value.toFixed(2)),
    );
    const { summary, tables, findings } = await classify(points, { window: undefined });
    assert.deepEqual([summary.verdict, summary.explainedBy], ["clustered", undefined]);
    assert.deepEqual(tables.checks.check, ["duplicates", "rounding", "window", "trend"]);
    assert.match(
      findings.join(),
      /remains after allowing for repeated points, rounded coordinates, the points' outline and a trend/,
    );
  });

  it("is not looked for where nothing was found", async () => {
    const { summary, tables } = await classify(await simulated({ name: "uniform", n: 60 }), { window: undefined });
    assert.deepEqual([summary.verdict, tables.checks], ["random", undefined]);
  });

  it("says which checks three dimensions go without", async () => {
    const random = new Random(1), column = (power) => Array.from({ length: 100 }, () => random.uniform() ** power);
    assertWarns(
      await classify({ x: column(3), y: column(1), z: column(1) }, { window: [...window, 0, 1] }),
      /in the plane only/,
    );
  });
});

describe("a test that settles nothing", () => {
  const redwood = { analysis: "classify", data: dataFile("redwood.csv") }, plot = [0, 1, -1, 0];

  for (
    const [field, params, cause] of [
      ["simulations", { simulations: 9 }, /9 simulations can never reach the level 0.05/],
      ["r", { statistics: ["G"], r: [5, 10, 20], simulations: 39 }, /distances of 5 to 20 say nothing/],
      ["r", { statistics: ["L"], r: [1e-6, 1e-5], simulations: 39 }, /say nothing of points about 0.127 apart/],
    ]
  ) {
    it(`is foreseen, and reads as undecided: ${JSON.stringify(params)}`, async () => {
      assert.equal((await checkRequest({ ...redwood, params: { window: plot, ...params } })).futility.field, field);
      const { headline, summary } = await run("classify", redwood.data, { window: plot, ...params });
      assert.match(headline, /^Undecided: /);
      assert.match(headline, cause);
      assert.equal(summary.verdict, "random");
    });
  }

  it("is undecided too where only the simulations show that the curves cannot differ", async () => {
    const params = { window: plot, statistics: ["G"], r: [0.8, 0.9], simulations: 39 };
    assert.equal((await checkRequest({ ...redwood, params })).futility, undefined);
    assert.match((await run("classify", redwood.data, params)).headline, /^Undecided: /);
  });

  it("goes on where it is borderline, but never past a number that was set", async () => {
    const points = await simulated({ name: "inhibition", n: 20, radius: 0.06 }),
      params = { statistics: ["G"], explain: false };
    const alpha = (await classify(points, { ...params, simulations: 999 })).summary.pValue;
    const [free, set] = await Promise.all(
      [undefined, 999].map((simulations) => classify(points, { ...params, alpha, simulations })),
    );
    assert.deepEqual([free.summary.simulations, set.summary.simulations], [3999, 999]);
    assert.match(set.headline, /^Borderline/);
    assert.deepEqual((await run("classify", tableFile(points), free.params)).summary, free.summary);
  });
});
