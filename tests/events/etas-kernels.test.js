// The fast parts of the ETAS fit, held to sums over all pairs.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { catalogueRecord, fittedEvents } from "../../core/methods/events/fit/etas/catalogue.ts";
import { EtasEstimates } from "../../core/methods/events/fit/etas/estimates.ts";
import { poissonLogLikelihoodOf } from "../../core/methods/events/fit/etas/etas-family.ts";
import { completenessOf, magnitudeCodes, magnitudeStep } from "../../core/methods/events/fit/etas/magnitudes.ts";
import { likeliestParents } from "../../core/methods/events/fit/etas/parents.ts";
import { ShapeLikelihood } from "../../core/methods/events/fit/etas/shape-likelihood.ts";
import { searchEtas } from "../../core/methods/events/fit/etas/shape-search.ts";
import { etasTriggering, omoriTriggering } from "../../core/methods/events/fit/etas/triggering.ts";
import { EtasIntensity } from "../../core/methods/events/model/etas/etas-intensity.ts";
import { drawMagnitude } from "../../core/methods/events/model/etas/etas-model.ts";
import { omoriRates, omoriWeights } from "../../core/methods/events/model/etas/omori-nodes.ts";
import { weighed } from "../../core/methods/events/model/event-family.ts";
import { drawFrom } from "../../core/methods/events/model/thinning.ts";
import { mergeSources } from "../../core/methods/events/model/timeline.ts";
import { traceOver } from "../../core/methods/events/model/trace.ts";
import { Random } from "../../core/numeric/random.ts";
import { logSteps } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { directEtas } from "./direct-etas.js";

const LAW = { bValue: 1, range: [3, 7], step: 0.1 };
const TRUTH = { mu: 0.5, K: 0.02, c: 0.01, alpha: 1.5, p: 1.15, minMagnitude: 3, magnitudes: LAW };

/** With ties, a history before the fit, and a gap that holds events. */
function awkwardCatalogue(seed, length = 150) {
  const period = [5000, 5000 + length], random = new Random(seed);
  const { series: [drawn], magnitudes } = drawFrom(
    [new EtasIntensity(TRUTH, length)],
    { period, inputs: [] },
    1e4,
    random,
  );
  const times = drawn.map((time) => Math.round(200 * time) / 200);
  return { times, magnitudes, minMagnitude: 3, period, intervals: [[times[8], 5060], [5075, period[1]]] };
}

describe("the ETAS likelihood", () => {
  it("writes Omori's law as a sum of exponentials", () => {
    for (const [p, rel] of [[0.3, 4e-6], [0.6, 1e-6], [1, 1e-6], [1.5, 2e-6], [2.5, 1e-5], [5, 3e-4]]) {
      const c = 1e-4, rates = omoriRates(1000, c), weights = omoriWeights(rates, c, p);
      for (const lag of [0, ...logSteps(1e-6, 1000, 200)]) {
        const total = weights.reduce((all, weight, k) => all + weight * Math.exp(-rates[k] * lag), 0);
        assertNear(total, (lag + c) ** -p, { rel }, `p = ${p} at lag ${lag}`);
      }
    }
  });

  it("equals the direct sum, at any shape", () => {
    for (let seed = 1; seed <= 12; seed++) {
      const catalogue = awkwardCatalogue(seed), random = new Random(seed, "shape");
      const shape = [
        -7 + 6 * random.uniform(),
        3 * random.uniform(),
        seed === 1 ? 0 : Math.log(0.6 + 1.5 * random.uniform()),
      ];
      const profile = new ShapeLikelihood(etasTriggering(catalogue)).at(shape);
      const { model } = new EtasEstimates(catalogue, { ...profile, box: { min: [], max: [] } }, LAW);
      const fast = profile.logLikelihoodRatio + poissonLogLikelihoodOf(catalogue);
      assertNear(fast, directEtas(catalogue, model).logLikelihood, { abs: 2e-4 }, `seed ${seed}`);
    }
  });

  it("has the derivatives that differences give", () => {
    for (const triggering of [etasTriggering, omoriTriggering]) {
      const likelihood = new ShapeLikelihood(triggering(awkwardCatalogue(3))), shape = [-4, 1.2, 0.2], step = 1e-4;
      const [slope, curvature] = likelihood.derivatives(shape);
      for (const axis of [0, 1, 2]) {
        const [up, down] = [step, -step].map((move) => likelihood.at(shape.with(axis, shape[axis] + move)));
        assertNear(slope[axis], (up.logLikelihoodRatio - down.logLikelihoodRatio) / (2 * step), {
          rel: 1e-4,
          abs: 1e-3,
        });
        assertNear(curvature[axis], up.slope.map((value, j) => (down.slope[j] - value) / (2 * step)), {
          rel: 1e-3,
          abs: 1e-2,
        });
      }
    }
  });

  it("has the standard errors of the direct sum's observed information", () => {
    const catalogue = awkwardCatalogue(2, 300), estimates = new EtasEstimates(catalogue, searchEtas(catalogue), LAW);
    const names = ["mu", "K", "c", "alpha", "p"], { model } = estimates, step = 2e-3;
    const at = (...moves) => {
      const moved = { ...model };
      for (const [name, sign] of moves) moved[name] += sign * step * model[name];
      return directEtas(catalogue, moved).logLikelihood;
    };
    const bend = (a, b) =>
      (at([a, 1], [b, -1]) + at([a, -1], [b, 1]) - at([a, 1], [b, 1]) - at([a, -1], [b, -1])) / (4 * step ** 2);
    const rows = names.map((a, i) => [...names.map((b) => bend(a, b)), ...names.map((_, j) => Number(i === j))]);
    rows.forEach((pivot, i) => {
      pivot.splice(0, 10, ...pivot.map((entry) => entry / pivot[i]));
      for (const row of rows) if (row !== pivot) row.splice(0, 10, ...row.map((entry, j) => entry - row[i] * pivot[j]));
    });
    names.forEach((name, i) => {
      assertNear(estimates.standardError((moved) => moved[name]), model[name] * Math.sqrt(rows[i][5 + i]), {
        rel: 5e-3,
      }, name);
    });
  });

  it("traces the intensity and finds the likeliest parents as the direct sums do", () => {
    for (let seed = 1; seed <= 6; seed++) {
      const catalogue = awkwardCatalogue(seed), model = { ...TRUTH, alpha: seed / 2, p: 0.6 + seed / 5 };
      const direct = directEtas(catalogue, model), intensity = new EtasIntensity(model, 150);
      const times = Float64Array.of(...catalogue.times, catalogue.period[1]);
      const trace = traceOver(intensity, mergeSources(weighed(catalogueRecord(catalogue), intensity)), times);
      assertNear(trace.intensity.subarray(0, -1), direct.intensities, { rel: 5e-6 });
      assertNear(trace.integral.at(-1), direct.integral, { rel: 5e-6 });
      const largest = [...likeliestParents(catalogue, model)].map((parent, event) =>
        parent < 0 ? 0 : direct.added(parent, event)
      );
      assertNear(largest, direct.largestAdded, { rel: 1e-12 });
      assert.ok(fittedEvents(catalogue).length < catalogue.times.length - 8);
    }
  });
});

describe("magnitudes", () => {
  const draw = (count, range, step, random = new Random(1)) =>
    Float64Array.from({ length: count }, () => Number(drawMagnitude({ bValue: 1, range, step }, random).toFixed(9)));

  it("finds their step", () => {
    for (const step of [0, 0.01, 0.1, 0.5]) assert.equal(magnitudeStep(draw(300, [2, 8], step)), step);
  });

  it("tells codes from real small magnitudes", () => {
    const withCodes = (magnitudes, ...codes) => magnitudeCodes(Float64Array.of(...magnitudes, ...codes));
    assert.deepEqual(withCodes(draw(500, [2, 8], 0.1), 0, -9.9, -1, 99, 99), [-9.9, -1, 0, 99]);
    assert.deepEqual(withCodes(draw(500, [-1, 4], 0.1)), []);
    assert.deepEqual(withCodes(draw(500, [0, 4], 0.1)), []);
    assert.deepEqual(withCodes(draw(500, [-1, 4], 0.1), ...Array(200).fill(0)), [0]);
  });

  it("finds where a catalogue becomes complete", () => {
    const random = new Random(2), all = draw(30_000, [1, 8], 0.1);
    assert.equal(completenessOf(all, 0.1).magnitude, 1);
    const detected = all.filter((magnitude) => random.uniform() < 10 ** (2 * (magnitude - 2)));
    assert.deepEqual(completenessOf(detected, 0.1), { magnitude: 2, isClear: true });
  });
});
