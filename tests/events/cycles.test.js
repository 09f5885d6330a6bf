import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { findCycles, periodogramOf, powerAt } from "../../core/methods/events/fit/periodogram.ts";
import { rateProfileOf } from "../../core/methods/events/fit/rate-profile.ts";
import { checkRescaling } from "../../core/methods/events/fit/rescaling.ts";
import { observedImpulses } from "../../core/methods/events/model/impulses.ts";
import { drawEvents, traceIntensity } from "../../core/methods/events/model/linear/running-intensity.ts";
import { mergeSources } from "../../core/methods/events/model/timeline.ts";
import { fourierTransform } from "../../core/numeric/fourier.ts";
import { Random } from "../../core/numeric/random.ts";
import { sum } from "../../core/numeric/summaries.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { poissonTimes } from "./direct.js";
import { simulated, timesFile } from "./series.js";

const TURN = 2 * Math.PI, period = [0, 200];

/** Events whose rate is `shape`, between 0 and 1, times 5. */
function shaped(seed, shape) {
  const random = new Random(seed);
  return poissonTimes(random, 5, period).filter((time) => random.uniform() < shape(time));
}

describe("the periodogram", () => {
  it("rests on a transform that equals the direct sum", () => {
    const random = new Random(1), [x, y] = [0, 1].map(() => new Float64Array(16).map(() => random.normal()));
    const [real, imaginary] = [x.slice(), y.slice()],
      turned = (k, by) => sum(x.map((_, j) => by(j, TURN * j * k / 16)));
    fourierTransform(real, imaginary);
    assertNear(real, x.map((_, k) => turned(k, (j, angle) => x[j] * Math.cos(angle) + y[j] * Math.sin(angle))), {
      abs: 1e-12,
    });
    assertNear(imaginary, x.map((_, k) => turned(k, (j, angle) => y[j] * Math.cos(angle) - x[j] * Math.sin(angle))), {
      abs: 1e-12,
    });
  });

  it("agrees with the unbinned power, and does not take regular gaps for a cycle", () => {
    const intervals = Array.from({ length: 20 }, (_, i) => [10 * i, 10 * i + 4]), recording = { period, intervals };
    const times = shaped(1, (time) => time % 10 < 4), { step, power } = periodogramOf(times, recording);
    for (const k of [5, 80, 161]) assertNear(power[k], powerAt(times, recording, k * step), { rel: 0.05, abs: 0.05 });
    assert.deepEqual(findCycles(times, recording, []), []);
    assertNear(findCycles(times, { period }, [])[0].length, 10, { rel: 0.005 });
  });

  it("finds two cycles, and takes a cycle's harmonics into it", () => {
    const times = shaped(2, (time) => (time % 1 < 0.3 ? 1 : 0.1) * (1 + 0.8 * Math.sin(TURN * time / 7.3)) / 1.8);
    const [first, second] = findCycles(times, { period }, []);
    assertNear([first.length, second.length], [1, 7.3], { rel: 0.01 });
    assertBetween(first.harmonics, 2, 5);
  });
});

describe("cycles in the background", () => {
  it("are recovered from a simulation that dips below zero", async () => {
    const waves = [{ length: 2, cosine: 3, sine: -1 }, { length: 1, cosine: 0, sine: 1.5 }];
    const events = tableFile(
      await simulated({ name: "linear-intensity", mu: 2, decay: 8, selfCoefficients: [2], waves }, period),
    );
    const { tables: { parameters }, plots } = await run("fit-intensity", events, {
      period,
      cycles: [2],
      selfTerms: 1,
      bootstrap: 0,
    });
    for (const [name, truth] of Object.entries({ mu: 2, cosine1: 3, sine1: -1, cosine2: 0, sine2: 1.5, decay: 8 })) {
      const row = parameters.parameter.indexOf(name);
      assertNear(parameters.estimate[row], truth, { abs: 3 * parameters.se[row] }, name);
    }
    assert.deepEqual(plots.map(({ name }) => name).filter((name) => /cycle|periodogram/.test(name)), [
      "cycle",
      "periodogram",
    ]);
  });

  it("are drawn against the hour of the day, wherever the period starts", async () => {
    const start = Date.UTC(2021, 2, 1, 7), iso = (days) => new Date(start + days * 86_400_000).toISOString();
    const time = Array.from(shaped(3, (days) => (1 + Math.cos(TURN * (days + 7 / 24 - 22 / 24))) / 2), iso);
    const params = { period: period.map(iso), cycles: [1], harmonics: 1, selfTerms: 0, bootstrap: 0 };
    const { tables: { cycle, "cycle-rates": rates } } = await run("fit-intensity", tableFile({ time }), params);
    assertNear(cycle.phase[cycle.background.indexOf(Math.max(...cycle.background))], 22, { abs: 0.5 });
    assertNear(sum(rates.observed) / 24, time.length / 200, { rel: 1e-9 });
  });

  it("stay moderate where most of each cycle has no events", async () => {
    const random = new Random(1), times = Array.from({ length: 100 }, (_, i) => i + 0.2 * random.uniform());
    const result = await run("fit-intensity", timesFile(times), {
      period: [0, 100],
      cycles: [1],
      harmonics: 4,
      selfTerms: 0,
      bootstrap: 0,
    });
    assertBetween(Math.max(...result.tables.parameters.estimate.map(Math.abs)), 5, 100);
    assertWarns(result, /held back by a penalty/);
  });

  it("are refused where the times cannot show them, and lose the harmonics that those cannot", async () => {
    const daily = timesFile(shaped(4, () => 0.2).map(Math.floor));
    const fit = (more) => run("fit-intensity", daily, { period, selfTerms: 0, bootstrap: 0, ...more });
    await assertRefused(fit({ cycles: [365] }), /cycle of 365 is longer than the period, 200/);
    await assertRefused(fit({ cycles: [1] }), /rounded to steps of 1/);
    assertWarns(await fit({ cycles: [7], harmonics: 5 }), /has only 3 harmonics/);
  });
});

describe("trials and intervals", () => {
  const profile = { edges: [1, 1.4], levels: [-1, 8, 0] }, responses = [{ decay: 6, masses: [0.3, -0.1] }];
  const recording = { period: [0, 4], intervals: [[0, 2], [2.5, 4]], trialCount: 200 };
  const draw = (model) => {
    const { series: [times], trials: [trials] } = drawEvents([model], { ...recording, inputs: [] }, 1e5, new Random(1));
    return { ...recording, sources: [{ times, trials }] };
  };

  it("are simulated so that the rescaled times are Poisson, with no event in a gap", () => {
    const model = { baseline: [2], profile, waves: [{ length: 0.7, cosine: 2, sine: 1 }], responses };
    const observations = draw(model), [{ times, trials }] = observations.sources;
    assert.equal(observedImpulses({ times }, recording).times.length, times.length);
    const { integral } = traceIntensity(model, mergeSources(observations, profile.edges), times, trials);
    assertBetween(checkRescaling(integral).pValue, 0.01, 1);
  });

  it("give a rate within a trial that follows a sharp onset", () => {
    const { edges, levels } = rateProfileOf(draw({ baseline: [2], profile, responses: [{ decay: 1, masses: [] }] }));
    for (const edge of profile.edges) assert.ok(edges.some((found) => Math.abs(found - edge) < 0.03), `${edges}`);
    assertNear(levels[edges.filter((edge) => edge < 1.2).length] + 1, 10 / (9.2 / 3.5), { rel: 0.2 });
  });

  it("give a raster, and each event's trial and line", async () => {
    const [{ times, trials }] = draw({ baseline: [0.5], responses }).sources;
    const file = tableFile({ trial: Array.from(trials, (trial) => trial + 1), time: times });
    const params = {
      period: recording.intervals,
      columns: { trial: "trial" },
      trialCount: 200,
      selfTerms: 0,
      bootstrap: 0,
    };
    const { summary, tables: { events, raster, intensity } } = await run("fit-intensity", file, params);
    assertNear(summary.mu, times.length / 700, { rel: 1e-12 });
    assert.deepEqual([raster.time.length, events.line.at(-1), events.trial.at(-1)], [
      times.length,
      times.length + 1,
      `${trials.at(-1) + 1}`,
    ]);
    const rates = intensity.intensity.filter((rate) => rate !== null);
    assert.ok(rates.length < intensity.time.length, "the gap is blank");
    assertNear(rates, rates.map(() => summary.mu), { rel: 1e-9 });
  });
});
