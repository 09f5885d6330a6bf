import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { findTimeGrid } from "../../core/methods/events/fit/time-grid.ts";
import { Random } from "../../core/numeric/random.ts";
import { run } from "../support/analysis.js";
import { cascade, offspring } from "./confounded.js";
import { assertBetween, assertNear, assertWarns } from "../support/assertions.js";
import { poissonTimes } from "./direct.js";
import { simulated, SMALL, timesFile, timesOf } from "./series.js";

const gridOf = (times) => findTimeGrid({ times: Float64Array.from(times).sort() }, 0);

describe("the grid of rounded times", () => {
  const random = new Random(1), exact = [...poissonTimes(random, 0.5, [0, 9000])], days = exact.map(Math.floor);

  it("is found in any unit, from any origin, and when printed with few digits", () => {
    for (const step of [1, 1 / 24, 86_400]) {
      const grid = gridOf(days.map((day) => Number((1e6 + 0.3 + day * step).toFixed(4))));
      assertBetween(grid.step / step, 1 - 1e-7, 1 + 1e-7);
      assert.equal(grid.isBinary, false);
    }
  });

  it("is found where repeats were dropped or jittered, and where only some times were rounded", () => {
    const jittered = days.map((day, i) => day === days[i - 1] ? day + random.uniform() - 0.5 : day);
    const mixed = exact.map((time) => Math.round(time) % 7 < 3 ? Math.round(time) : time);
    const grids = [new Set(days), jittered, mixed].map(gridOf);
    for (const { step } of grids) assertBetween(step, 1 - 1e-6, 1 + 1e-6);
    assert.deepEqual(grids.map(({ isBinary }) => isBinary), [true, false, false]);
  });

  it("is found in calendar months, whichever day stands for them", () => {
    for (const day of [1, 15, 0]) {
      const { step } = gridOf(exact.slice(0, 300).map((time) => Date.UTC(1990, Math.floor(time), day) / 1000));
      assertNear(step, 30.44 * 86_400, { rel: 1e-3 });
    }
  });

  it("is not found in exact times, bursts or a metronome", () => {
    const bursts = exact.slice(0, 8).flatMap((time) => [...poissonTimes(random, 2e7, [time, time + 1e-6])]);
    for (const times of [exact, exact.slice(0, 20), timesOf(SMALL), bursts, [...Array(50).keys()]]) {
      assert.equal(gridOf(times), undefined);
    }
  });
});

describe("the tests of series recorded to the day", () => {
  const daily = (times) => timesFile([...times].map(Math.floor));
  const fit = (events, input, params) =>
    run("fit-intensity", daily(events), { maxTerms: 1, bootstrap: 19, ...params }, [daily(input)]);

  // Taken as they stand, the times put nearly every one of these p-values at 0.05.
  for (const [rate, duplicates] of [[0.2, "keep"], [2, "keep"], [1, "drop"], [0.5, "jitter"]]) {
    it(`find nothing between independent ones, at ${rate} a day with duplicates set to ${duplicates}`, async () => {
      const period = [0, 150 / rate], random = new Random(2), pValues = [];
      for (let seed = 0; seed < 10; seed++) {
        const [events, input] = [0, 1].map(() => poissonTimes(random, rate, period));
        const result = await fit(events, input, { period, duplicates, seed });
        assertWarns(result, /rounded to steps of 1,/);
        pValues.push(result.summary.pValue, result.summary.selfPValue);
      }
      assert.ok(pValues.filter((pValue) => pValue <= 0.05).length <= 5, String(pValues));
    });
  }

  it("still find an input that acts over days", async () => {
    const random = new Random(3), input = [...poissonTimes(random, 0.1, [0, 900])];
    const events = [...poissonTimes(random, 0.05, [0, 1000]), ...input.map((time) => time + 2 * random.exponential())];
    const { headline } = await fit(events, input, { period: [0, 1000] });
    assert.match(headline, /drives “events” \(p = 0.05/);
  });

  it("find self-excitation, and never call it inhibition, however many events share a day", async () => {
    const period = [0, 300], { time } = await simulated({ name: "hawkes", mu: 0.7, selfMass: 0.5, decay: 2 }, period);
    const { headline } = await run("fit-intensity", daily(time), { period, maxTerms: 1, bootstrap: 19 });
    assert.match(headline, /(excites itself|responds to its own events) \(p = 0.05/);
  });

  it("do not let an input drive the events that come just before it on the same day", async () => {
    const random = new Random(4), events = [...poissonTimes(random, 0.2, [0, 999])];
    const { summary } = await fit(events, events.filter((_, i) => i % 2).map((time) => time + 0.001), {
      period: [0, 1000],
    });
    assert.ok(summary.pValue > 0.05);
  });
});

describe("the estimates from rounded times", () => {
  const period = [0, 3000], random = new Random(6), draw = (rate) => [...poissonTimes(random, rate, period)];
  const floored = (times, name) => timesFile(times.filter((time) => time < period[1]).map(Math.floor), name);
  const bursts = cascade(random, draw(0.2), 0.5, 1), cause = draw(0.4);
  const effect = [...draw(0.2), ...offspring(random, cause, 0.5, 1)], ofInput = { period, selfTerms: 0, inputTerms: 1 };

  it("give the true self mass, which the times as given do not", async () => {
    const massWith = async (correctRounding) =>
      (await run("fit-intensity", floored(bursts), { period, selfTerms: 1, bootstrap: 0, correctRounding })).summary
        .selfMass;
    assertBetween(await massWith(true), 0.43, 0.57);
    assertBetween(await massWith(false), 0, 0.4);
  });

  it("give the true mass of an input, and none in the other direction", async () => {
    const { summary } = await run("causality", floored(effect), { ...ofInput, bootstrap: 0 }, [
      floored(cause, "cause.csv"),
    ]);
    assertNear([summary.massToMain, summary.massToInput], [0.5, 0], { abs: 0.13 });
  });

  it("give the true mass of dates that name only the month", async () => {
    const month = (time) => new Date(Date.UTC(1750, Math.floor(time), 1)).toISOString().slice(0, 10);
    const file = timesFile(bursts.filter((time) => time < period[1]).map(month));
    const result = await run("fit-intensity", file, { period: period.map(month), selfTerms: 1, bootstrap: 0 });
    assertBetween(result.summary.selfMass, 0.43, 0.57);
    assertWarns(result, /rounded to steps of 30.4 days/);
  });

  it("leave the direction undecided where a link lies within one step", async () => {
    const together = floored([...draw(0.2), ...cause.filter((_, i) => i % 2)]);
    const { headline } = await run("fit-intensity", together, { ...ofInput, bootstrap: 19 }, [
      floored(cause, "cause.csv"),
    ]);
    assert.match(headline, /undecided.*within the same step/);
  });
});
