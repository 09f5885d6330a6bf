import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { SpaceTimeCounter } from "../../core/methods/marks/fit/space-time-pairs.ts";
import { Random } from "../../core/numeric/random.ts";
import { checkRequest } from "../../core/run.ts";
import { dataFile, run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { distance, forAll, pointSets, range } from "../support/point-sets.js";

function events(count, place, time, seed = 1) {
  const random = new Random(seed), times = range(count).map(() => time(random));
  return tableFile({ x: times.map((at) => place(random, at)), y: times.map(() => random.uniform()), time: times });
}

const anywhere = (random) => random.uniform(), days = (random) => random.below(200);

describe("pairs close in place and time", () => {
  it("are those that a double loop finds, and so is their mean", async () => {
    await forAll([pointSets(), fc.nat()], ({ points, dimension, count }, seed) => {
      const random = new Random(seed), times = Float64Array.from(range(count), () => 1e9 + random.below(30) / 10);
      const r = Float64Array.of(0.031, 0.23, 0.77), lags = Float64Array.of(0.1, 0.3, 1.25);
      const counter = new SpaceTimeCounter({ coordinates: points, dimension, times, r, lags });
      const pairs = range(count).flatMap((i) =>
        range(i).map((j) => [distance(points, dimension, i, j), Math.abs(times[i] - times[j]) - 1e-5])
      );
      const within = (far, long) => pairs.filter(([apart, lag]) => apart <= far && lag <= long).length;
      const cells = (value) => [...r].flatMap((far) => [...lags].map((long) => value(far, long)));
      assert.deepEqual([...counter.count(counter.times)], cells(within));
      assertNear(counter.expected(), cells((far, long) => within(far, 9) * within(9, long) / pairs.length), {
        rel: 1e-12,
      });
    }, 60);
  });
});

describe("space-time", () => {
  it("says how strong, how far and how long, in the file's units", async () => {
    const { headline, summary, warnings } = await run("space-time", dataFile("sim-contagion.csv"), {
      lengthUnit: "km",
      timeUnit: "days",
      simulations: 199,
    });
    assert.match(
      headline,
      /^Pairs within [\d.]+ km and [\d.]+ days are [\d.]+ times as common .* reaches \d+ km and \d+ days/,
    );
    assertBetween(summary.reach, 2, 10);
    assertBetween(summary.duration, 3, 30);
    assert.ok(!warnings.some((warning) => /fade/.test(warning)));
  });

  it("owns up to a survey that works across the plot", async () => {
    const sweep = events(300, (random, time) => time / 200 + 0.05 * random.normal(), days);
    assertWarns(await run("space-time", sweep, { simulations: 99 }), /does not fade/);
  });

  it("keeps its lags between whole days", async () => {
    const { params } = await run("space-time", events(100, anywhere, days), { simulations: 19 });
    assert.deepEqual(params.lags.map((lag) => lag % 1), params.lags.map(() => 0.5));
  });

  it("is undecided where it could have found nothing", async () => {
    const data = events(50, anywhere, days);
    assert.match((await run("space-time", data, { simulations: 9 })).headline, /^Undecided: 9 simulations/);
    const twoDates = events(60, (random, time) => 5 * time + random.uniform(), (random) => random.below(2));
    assert.match((await run("space-time", twoDates, { simulations: 19 })).headline, /^Undecided: .* every shuffle/);
    assert.match((await run("space-time", data, { r: [1e-6], simulations: 19 })).headline, /^Undecided: no two events/);
  });

  it("names the cause of what it refuses", async () => {
    await assertRefused(run("space-time", dataFile("redwood.csv")), /time/);
    await assertRefused(run("space-time", events(30, anywhere, () => 5)), /same time/);
    await assertRefused(
      run("space-time", events(100, anywhere, days), { lags: [0.25, 3] }),
      /shorter than the times' step/,
    );
    const request = { analysis: "space-time", data: events(20_000, anywhere, days), params: { r: [2] } };
    await assertRefused(checkRequest(request), /200,000,000 pairs.*memory limit/);
  });
});
