import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { globalEnvelope } from "../../core/inference/global-envelope.ts";
import { Random } from "../../core/numeric/random.ts";
import { STATISTICS } from "../../core/curves/statistics.ts";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { forAll, range } from "../support/point-sets.js";

const window = [0, 1, 0, 1];
const redwood = [dataFile("redwood.csv"), [0, 1, -1, 0]], cells = [dataFile("cells.csv"), window];
const classify = ([file, window], params) => run("classify", file, { window, simulations: 199, ...params });

async function simulated(model) {
  const { x, y } = (await run("simulate", undefined, { model })).tables.points;
  return { x, y };
}

/** Every curve's p-value, by the definition of extreme rank length. */
function slowPValues(curves) {
  const ranks = curves.map((curve) =>
    [...curve].map((value, at) => {
      const count = (test) => curves.filter((other) => test(other[at])).length,
        tied = (count((x) => x === value) + 1) / 2;
      return Math.min(count((x) => x < value), count((x) => x > value)) + tied;
    }).sort((a, b) => a - b)
  );
  const isAsExtreme = (a, b) => (a.map((rank, i) => rank - b[i]).find((gap) => gap !== 0) ?? 0) <= 0;
  return ranks.map((own) => ranks.filter((other) => isAsExtreme(other, own)).length / curves.length);
}

describe("the global envelope", () => {
  it("gives the p-value and the band of its definition, with ties", async () => {
    await forAll(
      [fc.nat(), fc.integer({ min: 2, max: 60 }), fc.constantFrom(2, 5, 1000), fc.constantFrom(0.05, 0.25)],
      (seed, size, levels, alpha) => {
        const random = new Random(seed),
          curves = range(size).map(() => new Float64Array(6).map(() => random.below(levels)));
        const pValues = slowPValues(curves), kept = curves.filter((_, i) => pValues[i] > alpha);
        const { pValue, partPValues, lower, upper } = globalEnvelope(curves[0], curves.slice(1), alpha, [3, 3]);
        assert.equal(pValue, pValues[0]);
        assert.equal(partPValues[1], slowPValues(curves.map((curve) => curve.subarray(3)))[0]);
        assertNear(lower, range(6).map((at) => Math.min(...kept.map((curve) => curve[at]))), {});
        assertNear(upper, range(6).map((at) => Math.max(...kept.map((curve) => curve[at]))), {});
      },
    );
  });

  it("leaves out an argument where any curve is undefined", () => {
    const others = range(9).map((i) => Float64Array.of(i, i === 3 ? NaN : i));
    const { pValue, lower } = globalEnvelope(Float64Array.of(4, 99), others, 0.1);
    assert.equal(pValue, 1);
    assertNear(lower, [0, NaN], {});
  });
});

describe("classify", () => {
  it("holds its level on uniform patterns", async () => {
    const params = { model: { name: "uniform", n: 30 }, trials: 800, simulations: 19, alpha: 0.1 };
    const { tables: { power } } = await run("power", undefined, params);
    // Three standard errors either side of 10%.
    power.rate.forEach((rate, i) => assertBetween(rate, 0.068, 0.132, power.statistic[i]));
  });

  for (const statistic of STATISTICS) {
    it(`reads the direction from ${statistic} alone`, async () => {
      assert.equal((await classify(redwood, { statistics: [statistic] })).summary.verdict, "clustered");
      assert.equal((await classify(cells, { statistics: [statistic] })).summary.verdict, "regular");
    });
  }

  it("lists each departure with its direction, the AG-curve's long end reversed", async () => {
    const { tables: { departures, tests }, headline } = await classify([
      tableFile(await simulated({ name: "thomas", mu: 12, nu: 20, sigma: 0.015 })),
      window,
    ]);
    const ag = departures.statistic.flatMap((name, i) =>
      name === "ag" ? [`${departures.side[i]} ${departures.direction[i]}`] : []
    );
    assert.deepEqual([...new Set(ag)], ["above clustered", "below clustered"]);
    assert.deepEqual(tests.statistic, ["ag", "L", "G"]);
    assert.match(headline, /^Clustered \(p = 0.005\)/);
  });

  it("finds a pattern regular close up and clustered further out", async () => {
    const { x, y } = await simulated({ name: "inhibition", n: 900, radius: 0.025 });
    const inPatch = (_, i) => (Math.floor(4 * x[i]) + Math.floor(4 * y[i])) % 2 === 0;
    const { headline, tables } = await classify([tableFile({ x: x.filter(inPatch), y: y.filter(inPatch) }), window], {
      statistics: ["L"],
    });
    assert.deepEqual(tables.departures.direction.slice(0, 2), ["regular", "clustered"]);
    assert.match(headline, /, but (regular|clustered) at distances/);
  });

  it("warns of rounding only where it is coarse beside the spacing", async () => {
    const { x, y } = await simulated({ name: "uniform", n: 200 });
    const warningsAt = async (step) => {
      const round = (values) => values.map((value) => Math.floor(value / step) * step);
      return (await classify([tableFile({ x: round(x), y: round(y) }), window], { simulations: 19 })).warnings.join();
    };
    assert.match(await warningsAt(0.0135), /rounded to steps of 0.0135/);
    assert.doesNotMatch(await warningsAt(0.0001), /rounded/);
  });

  it("draws the least-to-greatest band on request, labelled as no test", async () => {
    const result = await classify(cells, { leastToGreatest: true }),
      { least, greatest, mean } = result.tables["curve-ag"];
    assert.ok(mean.every((value, i) => least[i] < value && value < greatest[i]));
    assert.ok(result.plots[0].layers.some(({ label }) => /not a test/.test(label)));
    assertWarns(result, /not a test/);
  });

  it("draws the band in the P-P and O-ring views too", async () => {
    const { plots, tables, summary } = await classify(cells, { statistics: ["G", "F", "pcf"], simulations: 19 });
    const bandOf = (name) => plots.find((plot) => plot.name === name).layers[0];
    assert.deepEqual(["curve-g-p-p", "curve-f-p-p"].map((name) => bandOf(name).x), ["theory", "theory"]);
    const pcf = tables["curve-pcf"];
    assertNear(pcf[bandOf("curve-pcf-o-ring").upper], pcf.upper.map((value) => value * summary.intensity), {
      rel: 1e-12,
    });
  });

  it("gives a correction to the statistics that can have it", async () => {
    assert.deepEqual((await classify(cells, { correction: "translation" })).tables.tests.correction, [
      "none",
      "translation",
      "none",
    ]);
  });

  it("says when there are too few simulations ever to reject", async () => {
    assertWarns(await classify(cells, { simulations: 9 }), /fewer than 19/);
  });

  it("names the parameter that is unknown or out of range", async () => {
    await assertRefused(classify(cells, { simulation: 9 }), /Unknown parameter "simulation"/);
    await assertRefused(classify(cells, { alpha: 2 }), /"alpha" is 2/);
    await assertRefused(classify(cells, { statistics: ["Q"] }), /"statistics.0" is "Q".*"ag"/);
  });
});
