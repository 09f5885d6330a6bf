import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { checkRescaling, kolmogorovSurvival } from "../../core/methods/events/fit/rescaling.ts";
import { mergeSources } from "../../core/methods/events/model/timeline.ts";
import { drawEvents, traceIntensity } from "../../core/methods/events/model/linear/running-intensity.ts";
import { Random } from "../../core/numeric/random.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { poissonTimes } from "./direct.js";
import { simulated, timesFile } from "./series.js";

const simulate = (model, period, inputs) => run("simulate", undefined, { model, period }, inputs);

describe("thinning", () => {
  it("draws two series, with an input, a trend and clipping, whose rescaled times are each Poisson", () => {
    const period = [-5000, 15_000], random = new Random(1), times = poissonTimes(random, 0.5, period);
    const input = { times, weights: times.map(() => random.normal()) };
    const response = (decay, ...masses) => ({ decay, masses });
    const models = [
      { baseline: [0.5, 0.6], responses: [response(2, -1, 0, 1.2), response(0.3, 0.3), response(2, 0, 0.8)] },
      { baseline: [0.4], responses: [response(20, 0.4), response(1, 0.8, -1), response(1)] },
    ];
    const { series } = drawEvents(models, { period, inputs: [input] }, 1e6, random);
    models.forEach((model, own) => {
      const timeline = mergeSources({ period, sources: [{ times: series[own] }, { times: series[1 - own] }, input] });
      const { intensity, integral } = traceIntensity(model, timeline, series[own]), count = integral.length;
      assertBetween(count, 5000, 50_000, "events");
      assert.ok(intensity.every((rate) => rate > 0));
      assertNear(integral.at(-1), count, { abs: 3 * Math.sqrt(count) });
      assertBetween(checkRescaling(integral).pValue, 0.01, 1);
    });
  });

  it("is checked against Kolmogorov's law, with the tabulated 10%, 5% and 1% points", () => {
    assertNear([1.2238, 1.3581, 1.6276].map(kolmogorovSurvival), [0.1, 0.05, 0.01], { rel: 1e-3 });
  });
});

describe("simulate, for events", () => {
  it("gives the rate that the masses imply, with inputs of both kinds", async () => {
    const period = [0, 20_000], time = Array.from({ length: 10_000 }, (_, i) => 2 * i);
    const inputs = [timesFile(time), tableFile({ time, value: time.map(() => 1.5) })];
    const { summary } = await simulate({ name: "hawkes", mu: 0.2, selfMass: 0.5, inputMass: 0.4 }, period, inputs);
    assertNear(summary.rate, (0.2 + 0.4 * 0.5 + 0.4 * 1.5) / (1 - 0.5), { rel: 0.03 });
  });

  it("gives the rates of two series that drive each other", async () => {
    const first = { mu: 0.3, decay: 2, selfCoefficients: [0.5], otherCoefficients: [0, 2] };
    const second = { mu: 0.25, decay: 9, otherCoefficients: [0.25], otherDecay: 0.5 };
    const { summary } = await simulate({ name: "mutual-intensity", first, second }, [0, 40_000]);
    // x = 0.3 + x/4 + y/2 and y = 0.25 + x/2.
    assertNear([summary.firstEvents, summary.secondEvents], [0.85 * 40_000, 0.675 * 40_000], { rel: 0.04 });
  });

  it("follows the seed", async () => {
    const draw = (seed) => simulated({ name: "hawkes", mu: 1, selfMass: 0.5 }, [0, 20], seed);
    assert.deepEqual(await draw(1), await draw(1));
    assert.notDeepEqual(await draw(1), await draw(2));
  });

  it("stops an explosive model at its cap, and says so", async () => {
    const result = await simulate({ name: "hawkes", mu: 1, selfMass: 1.5 }, [0, 1000]);
    assert.deepEqual([result.summary.capped, result.tables.events.time.length], [true, 100_000]);
    assert.match(result.headline, /explosive.*cap of 100,000 events/);
    const side = { mu: 1, decay: 1, selfCoefficients: [0.6], otherCoefficients: [0.6] };
    const together = await simulate({ name: "mutual-intensity", first: side, second: side, maxEvents: 500 }, [0, 1000]);
    assertWarns(together, /explosive: each generation of events is 1.2 times/);
    assertWarns(together, /cap of 500 events/);
  });

  it("refuses a model that does not match its inputs, or is too large", async () => {
    await assertRefused(simulate({ name: "hawkes", mu: 1 }, [0, 9], [timesFile([1])]), /needs inputMass/);
    await assertRefused(
      simulate({ name: "linear-intensity", mu: 1, decay: 1, inputCoefficients: [[1]] }, [0, 9]),
      /one for each/,
    );
    await assertRefused(simulate({ name: "hawkes", mu: 1e6 }, [0, 1000]), /the limit is/);
  });
});
