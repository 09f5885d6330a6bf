import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Random } from "../../core/numeric/random.ts";
import { mean } from "../../core/numeric/summaries.ts";
import { branchingCatalogue, catalogueFile } from "../../tools/validation/aftershocks/catalogues.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";

/** A Poisson series over 0 to 100 whose rate is at most 10. */
function poissonTimes(rateAt, seed = 1) {
  const random = new Random(seed), times = [];
  for (let time = random.exponential() / 10; time < 100; time += random.exponential() / 10) {
    if (10 * random.uniform() < rateAt(time)) times.push(time);
  }
  return times;
}

const forecast = (time, params, inputs) =>
  run("fit-intensity", tableFile({ time }), { period: [0, 100], selfTerms: 0, bootstrap: 0, ...params }, inputs);

describe("forecasts", () => {
  it("of a constant rate have Poisson's mean and chance, and no gain over it", async () => {
    const times = poissonTimes(() => 2),
      rate = times.length / 100,
      { summary, headline, plots } = await forecast(times, { horizon: 0.5 });
    assertNear([summary.expectedEvents, summary.chanceOfEvent], [rate / 2, 1 - Math.exp(-rate / 2)], { rel: 0.05 });
    assertNear(summary.forecastGain, 0, { abs: 1e-9 });
    assert.match(headline, /a statistical forecast under the fitted model/);
    assert.deepEqual(plots.filter(({ rank }) => rank === "lead").map(({ name }) => name), ["forecast"]);
  });

  it("spread more widely than Poisson's law where the rate is uncertain", async () => {
    const { intervals, summary } = await forecast(poissonTimes(() => 0.2), { horizon: 1000 }),
      [lower, upper] = intervals.expectedEvents;
    assertBetween((upper - lower) / (4 * Math.sqrt(summary.expectedEvents)), 2.7, 3.9);
  });

  it("carry a cycle on in phase, and hold a trend at its last level", async () => {
    const cycle = (time) => 5 + 4 * Math.sin(2 * Math.PI * time / 8),
      params = { cycles: [8], harmonics: 1, horizon: 4 };
    const { summary } = await forecast(poissonTimes(cycle), params);
    assertNear(summary.expectedEvents, 20 - 32 / Math.PI, { abs: 2 });
    assertBetween(summary.forecastGain, 0.05, 0.3);
    const rising = await forecast(poissonTimes((time) => time / 10), { trend: 1, horizon: 50 });
    assertNear(rising.summary.expectedEvents, 50 * rising.tables.intensity.background.at(-1), { rel: 0.01 });
    assert.match(rising.findings.join(), /trend stays at its last level/);
  });

  it("let an input go on at its mean rate, and say so", async () => {
    const input = poissonTimes(() => 1, 2), random = new Random(3);
    const times = input.flatMap((time) => [0, 1].map(() => time + random.exponential() / 20)).filter((time) =>
      time < 100
    );
    const result = await forecast([...times, ...poissonTimes(() => 0.3)], { inputTerms: 1, horizon: 20 }, [
      tableFile({ time: input }, "taps.csv"),
    ]);
    assertNear(result.summary.expectedEvents, result.summary.events / 5, { rel: 0.03 });
    assert.match(result.findings.join(), /“taps” goes on at random/);
  });

  it("of ETAS agree with continuing the catalogue generation by generation", async () => {
    const past = branchingCatalogue({ mu: 1, K: 0.01, c: 0.02, alpha: 1.3, p: 1.2 }, 200, 1, [{
      time: 199.9,
      magnitude: 7,
    }]);
    const { summary, tables } = await run("fit-etas", catalogueFile(past), {
      period: [0, 200],
      horizon: 5,
      maxMagnitude: 8,
      minMagnitude: 3,
    });
    const { mu, K, c, alpha, p, bValue } = summary, beta = bValue * Math.LN10, random = new Random(1), power = 1 - p;
    const counts = Array.from({ length: 1500 }, () => {
      const shockAt = (time) => ({
        time,
        magnitude: 3 + Math.floor(-100 * Math.log1p(random.uniform() * Math.expm1(-5 * beta)) / beta) / 100,
      });
      const shocks = [
        ...past,
        ...Array.from({ length: random.poisson(5 * mu) }, () => shockAt(200 + 5 * random.uniform())),
      ];
      for (const { time, magnitude } of shocks) {
        const from = (Math.max(0, 200 - time) + c) ** power, span = (205 - time + c) ** power - from;
        for (let left = random.poisson(K * Math.exp(alpha * (magnitude - 3)) * span / power); left > 0; left--) {
          shocks.push(shockAt(time + (from + span * random.uniform()) ** (1 / power) - c));
        }
      }
      return shocks.length - past.length;
    });
    assertNear(summary.expectedEvents, mean(counts), { rel: 0.04 });
    assert.ok(tables.forecast.expected[25] > 0.55 * summary.expectedEvents, "the aftershocks come early");
  });

  it("of an explosive fit stop at a cap, and say so", async () => {
    const times = Array.from({ length: 300 }, (_, i) => 100 + 8 * Math.log((i + 1) / 301)).filter((time) => time > 0);
    const result = await forecast(times, { selfTerms: 1, horizon: 100, explain: false });
    assertWarns(result, /stopped at the cap of 10,000 events/);
    assert.match(result.headline, /^Expect over/);
  });

  it("are refused for trials, and for a horizon beyond reason", async () => {
    const time = poissonTimes(() => 1), trials = tableFile({ time, trial: time.map((_, i) => 1 + i % 2) });
    await assertRefused(
      run("fit-intensity", trials, { period: [0, 100], columns: { trial: "trial" }, horizon: 1 }),
      /trials have no future/,
    );
    await assertRefused(forecast(time, { horizon: 1e8 }), /horizon .* at most/);
  });
});
