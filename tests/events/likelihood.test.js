import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { LinearDesign } from "../../core/methods/events/fit/linear/design.ts";
import { fade } from "../../core/methods/events/model/fade.ts";
import { FINAL, fitForm } from "../../core/methods/events/fit/linear/fit-form.ts";
import { shortGap } from "../../core/methods/events/model/impulses.ts";
import { constantRateLogLikelihood, FREE_WAVE, Likelihood } from "../../core/methods/events/fit/linear/likelihood.ts";
import { isRunaway } from "../../core/methods/events/fit/linear/newton.ts";
import { expectedTotal, traceIntensity } from "../../core/methods/events/model/linear/running-intensity.ts";
import { ZeroFinder } from "../../core/methods/events/model/linear/zero-finder.ts";
import { shift } from "../../core/methods/events/model/linear/exponential-polynomial.ts";
import { quantile, sum } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import {
  collectedProblem,
  directAtEvents,
  directIntegral,
  directIntensity,
  directLogLikelihood,
  eachTrial,
  forRandomStreams,
} from "./direct.js";

/** Random coefficients under which every event is possible, though only just, so that most are clipped elsewhere. */
function randomPoint(random, { observations, form, background } = collectedProblem(random)) {
  const design = new LinearDesign(observations, background);
  const coefficients = Float64Array.from({ length: design.background.size + sum(form.terms) }, () => random.normal());
  const atEvents = directAtEvents(design.modelOf(form, coefficients), observations);
  coefficients[0] += 0.2 - Math.min(...atEvents) / design.rate;
  return { observations, form, design, coefficients, model: design.modelOf(form, coefficients) };
}

describe("the clipped likelihood", () => {
  it("equals the direct sum, with ties, events at both ends, signed weights, trends, ten terms, gaps, trials and cycles", async () => {
    let clipped = 0;
    await forRandomStreams(60, (random) => {
      const { observations, form, design, coefficients, model } = randomPoint(random);
      const likelihood = new Likelihood(design, form);
      const value = likelihood.expand(coefficients).value + constantRateLogLikelihood(design.count, design.duration);
      assertNear(value, directLogLikelihood(model, observations), { abs: 1e-8 });
      if (likelihood.integral.isClipped) clipped++;
    });
    assert.ok(clipped > 30 && clipped < 60, `${clipped} of 60 cases were clipped`);
  });

  it("has the gradient and curvature that finite differences give", async () => {
    await forRandomStreams(60, (random) => {
      const { form, design, coefficients } = randomPoint(random), likelihood = new Likelihood(design, form);
      const { gradient, curvature } = likelihood.expand(coefficients), size = coefficients.length;
      for (let j = 0; j < size; j++) {
        const bothWays = (step) =>
          [step, -step].map((by) => likelihood.expand(coefficients.with(j, coefficients[j] + by)));
        const [above, below] = bothWays(1e-6);
        assertNear(gradient[j], (above.value - below.value) / 2e-6, { rel: 1e-6, abs: 1e-5 }, "gradient");
        // Where the intensity only just crosses zero the curvature changes fast, and the step has to be finer.
        const [up, down] = bothWays(3e-8);
        const row = gradient.subarray(0, j + 1).map((_, k) => {
          const coarse = (below.gradient[k] - above.gradient[k]) / 2e-6,
            fine = (down.gradient[k] - up.gradient[k]) / 6e-8;
          return Math.abs(coarse - curvature[j * size + k]) < Math.abs(fine - curvature[j * size + k]) ? coarse : fine;
        });
        assertNear(curvature.subarray(j * size, j * size + j + 1), row, { rel: 1e-4, abs: 1e-3 }, "curvature");
      }
    });
  });

  it("is the same in the loop for a lone exponential as in the general one", async () => {
    let clipped = 0;
    await forRandomStreams(100, (random) => {
      const { observations, form: { decays } } = collectedProblem(random, [12, 300][random.below(2)]),
        source = random.below(3);
      const [one, two] = [1, 2].map((count) => ({ terms: [0, 0, 0].with(source, count), decays }));
      const { design, coefficients } = randomPoint(random, { observations, form: one, background: { trend: 0 } });
      const general = new Likelihood(design, two).expand(Float64Array.of(...coefficients, 0));
      const lone = new Likelihood(design, one), { value, gradient, curvature } = lone.expand(coefficients);
      if (lone.integral.isClipped) clipped++;
      assertNear(
        [value, ...gradient, curvature[0], curvature[2], curvature[3]],
        [general.value, ...general.gradient.subarray(0, 2), ...[0, 3, 4].map((at) => general.curvature[at])],
        { rel: 1e-7, abs: 1e-8 },
      );
    });
    assert.ok(clipped > 20, `${clipped} of 100 cases were clipped`);
  });

  it("is traced at any time as the direct sum is", async () => {
    await forRandomStreams(25, (random) => {
      const { observations, design, model } = randomPoint(random), { period, sources } = observations;
      const times = Float64Array.of(period[0], sources[0].times[5], period[0] + 16 * random.uniform(), period[1])
        .sort();
      const trials = eachTrial(observations), last = trials.pop();
      const { intensity, integral } = traceIntensity(
        model,
        design.timeline,
        times,
        new Uint32Array(4).fill(trials.length),
      );
      const direct = directIntensity(model, last), before = sum(trials.map((trial) => directIntegral(model, trial)));
      assertNear(intensity, times.map((time) => Math.max(0, direct(time))), { abs: 1e-8 }, "intensity");
      assertNear(integral, times.map((time) => before + directIntegral(model, last, time)), { abs: 1e-7 }, "integral");
    });
  });

  it("is maximised: no nearby point is higher, and the intensity integrates to the number of events", async () => {
    await forRandomStreams(40, (random) => {
      const { observations, form, background } = collectedProblem(random, 90),
        design = new LinearDesign(observations, background);
      const { coefficients, logRatio, isStalled } = fitForm(design, form, FINAL),
        likelihood = new Likelihood(design, form);
      assert.ok(!isStalled);
      const waves = coefficients.slice(...design.background.waveColumns);
      if (isRunaway(coefficients) || waves.some((size) => Math.abs(size) > FREE_WAVE)) return;
      for (let probe = 0; probe < 12; probe++) {
        const nearby = Float64Array.from(coefficients, (at) => at + random.normal() * 0.1 ** (1 + probe % 4));
        assert.ok(likelihood.expand(nearby).value <= logRatio + 1e-7);
      }
      const total = expectedTotal(design.modelOf(form, coefficients), design.timeline, observations.trialCount);
      assertNear(total, design.count, { abs: 0.01 });
    });
  });
});

describe("the finder of zeros", () => {
  const parts = (terms) => [{ decay: 1, scale: 1, offset: 0, terms }, { decay: 0, scale: 1, offset: terms, terms: 1 }];
  function zerosOf(coefficients, span) {
    const layout = parts(coefficients.length - 1), start = Float64Array.from(coefficients), end = start.slice();
    shift(layout, start, span, end);
    const finder = new ZeroFinder(layout), count = finder.find(start, end, span);
    return finder.zeros.slice(0, count);
  }

  it("finds a dip far narrower than any grid would see", () => {
    // ((t − 3)² − 10⁻⁸) e^(−t)
    assertNear(zerosOf([9 - 1e-8, -6, 2, 0], 50), [3 - 1e-4, 3 + 1e-4], { abs: 1e-9 });
  });

  it("finds the zero at the start of a span in which the response underflows", () => {
    assertNear(zerosOf([-5, 1e-9], 1e7), [Math.log(5e9)], { rel: 1e-12 });
  });
});

describe("the short cuts for long series", () => {
  it("give the exponential to rounding", () => {
    for (let u = -1; u < 50; u += 0.00731) assertNear(fade(u), Math.exp(-u), { rel: 7e-16 });
    assertNear([0, 40, 1e4, Infinity, NaN].map(fade), [1, Math.exp(-40), 0, 0, NaN], {});
  });

  it("give the quantile of the gaps that a full sort does", async () => {
    await forRandomStreams(100, (random) => {
      const spread = 3 * random.below(3),
        gaps = Array.from({ length: 1 + random.below(90) }, () => Math.exp(spread * random.normal()));
      let time = 0;
      const times = Float64Array.from([0, 0, ...gaps], (gap) => time += gap);
      const positive = times.map((time, i) => time - times[i - 1]).filter((gap) => gap > 0);
      assert.equal(shortGap(times, 0.05), quantile(positive, 0.05));
    });
  });
});
