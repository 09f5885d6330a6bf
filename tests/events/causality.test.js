import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertNear, assertRefused } from "../support/assertions.js";
import { LARGE, QUICK, simulated, SMALL, splitPair } from "./series.js";

const period = [0, 300];

function pair(toFirst, toSecond) {
  const side = (height) => ({ mu: 0.3, decay: 3, otherCoefficients: [height] });
  return simulated({ name: "mutual-intensity", first: side(toFirst), second: side(toSecond) }, period);
}

describe("causality", () => {
  for (
    const [direction, heights, headline] of [
      ["main-to-input", [0, 2], /runs one way: “first” drives “second”/],
      ["input-to-main", [-8, 0], /runs one way: “second” (inhibits|affects) “first”/],
      ["both", [1.5, 1.5], /runs both ways/],
      ["neither", [0, 0], /^Neither series/],
    ]
  ) {
    it(`says ${direction} where that is so, and that it is no proof of cause`, async () => {
      const [first, second] = splitPair(await pair(...heights));
      const result = await run("causality", first, { period, maxTerms: 1, bootstrap: 99, alpha: 0.01 }, [second]);
      assert.equal(result.summary.direction, direction);
      assert.match(result.headline, headline);
      assert.match(result.headline, /not proof of cause/);
    });
  }

  it("agrees with a fit each way, sums their information, and names no direction untested", async () => {
    const params = { ...QUICK, inputTerms: 1 }, { summary } = await run("causality", SMALL, params, [LARGE]);
    const { summary: toSmall } = await run("fit-intensity", SMALL, params, [LARGE]);
    const { summary: toLarge } = await run("fit-intensity", LARGE, params, [SMALL]);
    assert.deepEqual([summary.massToMain, summary.massToInput], [toSmall.inputMass, toLarge.inputMass]);
    assertNear(summary.mutualInformation, toSmall.information + toLarge.information, { rel: 1e-12 });
    assert.equal(summary.direction, null);
  });

  it("takes both series from one catalogue", async () => {
    const events = await pair(0, 2), catalogue = tableFile(events), [first, second] = splitPair(events);
    const only = (equals) => ({ filter: [{ column: "series", equals }] }), params = { ...QUICK, period, inputTerms: 1 };
    const together = await run(
      "causality",
      catalogue,
      { ...params, ...only("first"), inputOptions: [only("second")] },
      [catalogue],
    );
    assert.deepEqual(together.summary, (await run("causality", first, params, [second])).summary);
    assert.deepEqual(together.tables.directions.to, ["data, series = first", "data, series = second"]);
  });

  it("refuses a sampled series, and one series given twice", async () => {
    const [events, samples] = ["sim-driven-events.csv", "sim-driver-series.csv"].map(dataFile);
    await assertRefused(run("causality", events, { period: [0, 1000] }, [samples]), /is a sampled series/);
    await assertRefused(run("causality", SMALL, QUICK, [SMALL]), /same times/);
  });
});
