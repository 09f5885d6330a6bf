import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { decayGrid, DecayProfile } from "../../core/methods/events/fit/linear/decay-search.ts";
import { LinearDesign } from "../../core/methods/events/fit/linear/design.ts";
import { FINAL, fitForm } from "../../core/methods/events/fit/linear/fit-form.ts";
import { constantRateLogLikelihood } from "../../core/methods/events/fit/linear/likelihood.ts";
import { responseAt } from "../../core/methods/events/model/linear/response.ts";
import { factorise, solveFactorised } from "../../core/numeric/cholesky.ts";
import { Random } from "../../core/numeric/random.ts";
import { logSteps, sum } from "../../core/numeric/summaries.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear } from "../support/assertions.js";
import { directIntegral, directIntensity, directLogLikelihood, poissonTimes } from "./direct.js";
import { drawScenario, reportedModel, SCENARIOS } from "./scenarios.js";
import { LARGE, QUICK, simulated, SMALL, timesFile, timesOf } from "./series.js";
import { slowFit } from "./slow-fit.js";

const MATSUSHIRO = {
  period: [0, 710],
  sources: [SMALL, LARGE].map((file) => ({ times: timesOf(file).sort((a, b) => a - b) })),
};

describe("fit-intensity", () => {
  for (const name of ["self-inhibition", "an inhibiting input", "coarse times with ties", "dates", "a trend"]) {
    it(`reports the likelihood of its parameters, and a slow maximiser finds none higher: ${name}`, async () => {
      const { observations, form, fit } = drawScenario(SCENARIOS[name], new Random(1, name)), result = await fit();
      const { logLikelihood } = result.summary, rival = slowFit(observations, form, result.params.decayRange);
      assertNear(directLogLikelihood(reportedModel(result), observations), logLikelihood, { abs: 1e-6 });
      assertBetween(logLikelihood - directLogLikelihood(rival, observations), -1e-6, 0.02);
    });
  }

  it("tells apart two peaks in the decay that differ by 0.01 and share a step of the grid", async () => {
    const { fit } = drawScenario(SCENARIOS["three inputs"], new Random(2, "three inputs"));
    // The slow maximiser's answer. The lower peak is at 85,000.
    assertNear((await fit()).summary.decay, 40_000, { rel: 0.01 });
  });

  it("finds a peak that two separate decays reach only by moving together", async () => {
    const { observations, form: { terms }, fit } = drawScenario(SCENARIOS.dates, new Random(102, "dates"));
    const { summary, params } = await fit({ sharedDecay: false }),
      design = new LinearDesign(observations, { trend: 0 });
    const grid = [...logSteps(...params.decayRange, 18)];
    const gains = grid.flatMap((own) =>
      grid.map((other) => fitForm(design, { terms, decays: [own, other] }, FINAL).logRatio)
    );
    assertBetween(
      summary.logLikelihood - constantRateLogLikelihood(design.count, design.duration) - Math.max(...gains),
      -1e-6,
      0.3,
    );
  });

  it("follows a change of the unit and the origin of time", async () => {
    const fitIn = (unit, start) => {
      const [large, small] = [LARGE, SMALL].map((file) => timesFile(timesOf(file).map((time) => start + unit * time)));
      const params = { period: [start, start + 710 * unit], maxTerms: 2, bootstrap: 19 };
      return run("fit-intensity", large, params, [small]);
    };
    const inDays = (unit, { summary: { mu, muSe, decay, information, inputDelay, logLikelihood, ...rest } }) => [
      ...[mu, muSe, decay, information].map((rate) => rate * unit),
      inputDelay / unit,
      logLikelihood + rest.events * Math.log(unit),
      ...["selfTerms", "inputTerms", "selfMass", "inputMass", "inputMassSe", "pValue", "rescalingPValue"].map((key) =>
        rest[key]
      ),
    ];
    const expected = inDays(1, await fitIn(1, 0));
    for (const [unit, start] of [[86_400e3, 1.7e12], [1e-9, 0], [1 / 365.25, -2]]) {
      assertNear(inDays(unit, await fitIn(unit, start)), expected, { rel: 1e-4 }, `with a unit of ${unit}`);
    }
  });

  it("gives the information as the mean log ratio of two separate fits' intensities", async () => {
    const full = await run("fit-intensity", SMALL, { ...QUICK, inputTerms: 2 }, [LARGE]);
    const own = await run("fit-intensity", SMALL, { ...QUICK, inputTerms: 0 }, [LARGE]);
    const [withInput, without] = [full, own].map((result) => directIntensity(reportedModel(result), MATSUSHIRO));
    const logRatios = MATSUSHIRO.sources[0].times.map((time) => Math.log(withInput(time) / without(time)));
    assertNear(full.summary.information, sum(logRatios) / 710, { rel: 1e-4 });
  });

  it("gives the standard errors that differences of the direct likelihood do", async () => {
    const { summary } = await run("fit-intensity", SMALL, { ...QUICK, inputTerms: 1 }, [LARGE]);
    const names = ["mu", "decay", "selfMass", "inputMass"], steps = names.map((name) => 1e-3 * summary[name]);
    const likelihoodAt = (moves) => {
      const [mu, decay, ...masses] = names.map((name, j) => summary[name] + moves(j) * steps[j]);
      const intensity = directIntensity({
        baseline: [mu],
        responses: masses.map((mass) => ({ decay, masses: [mass] })),
      }, MATSUSHIRO);
      const spent = MATSUSHIRO.sources.map(({ times }, j) =>
        masses[j] * sum(times.map((time) => 1 - Math.exp(decay * (time - 710))))
      );
      return sum(MATSUSHIRO.sources[0].times.map((time) => Math.log(intensity(time)))) - 710 * mu - sum(spent);
    };
    const information = Float64Array.from({ length: 16 }, (_, cell) => {
      const row = cell >> 2,
        column = cell & 3,
        at = (a, b) => likelihoodAt((j) => a * (j === row) + b * (j === column));
      return (at(1, -1) + at(-1, 1) - at(1, 1) - at(-1, -1)) / (4 * steps[row] * steps[column]);
    });
    factorise(information, 4);
    const errors = names.map((_, j) => Math.sqrt(solveFactorised(information, new Float64Array(4).with(j, 1))[j]));
    assertNear(names.map((name) => summary[`${name}Se`]), errors, { rel: 1e-3 });
  });

  it("reduces to the Poisson estimate with no terms", async () => {
    const { summary } = await run("fit-intensity", LARGE, { ...QUICK, selfTerms: 0 });
    const logLikelihood = 49 * Math.log(49 / 710) - 49;
    assertNear([summary.mu, summary.muSe, summary.aic], [49 / 710, 7 / 710, 2 - 2 * logLikelihood], { rel: 1e-9 });
    assert.equal(summary.decay, null);
  });

  it("recovers a decay for each response, and the delay of an input", async () => {
    const period = [0, 4000], input = timesFile(poissonTimes(new Random(3), 0.1, period), "input.csv");
    const model = {
      name: "linear-intensity",
      mu: 0.1,
      decay: 10,
      selfCoefficients: [4],
      inputCoefficients: [[0, 0.5]],
      inputDecays: [0.5],
    };
    const events = tableFile(await simulated(model, period, 1, [input]));
    const params = { period, selfTerms: 1, inputTerms: 2, bootstrap: 0 };
    const result = await run("fit-intensity", events, { ...params, sharedDecay: false }, [input]);
    const { responses, "response-input-1": curve } = result.tables;
    assertNear(responses.decay, [10, 0.5], { rel: 0.15 });
    assertNear(responses.mass, [0.4, 2], { rel: 0.15 });
    assertNear(responses.peakDelay, [0, 2], { rel: 0.15 });
    assertNear(curve.response, curve.lag.map((lag) => responseAt(reportedModel(result).responses[1], lag)), {
      abs: 1e-12,
    });
    assert.ok(result.summary.aic < (await run("fit-intensity", events, params, [input])).summary.aic - 100);
  });

  it("passes the time-rescaling check with the right model, and fails it with a wrong one", async () => {
    const period = [0, 1000],
      events = tableFile(await simulated({ name: "hawkes", mu: 0.4, decay: 5, selfMass: 0.6 }, period));
    const checkWith = async (selfTerms) =>
      (await run("fit-intensity", events, { ...QUICK, period, selfTerms })).summary.rescalingPValue;
    assertBetween(await checkWith(1), 0.05, 1);
    assertBetween(await checkWith(0), 0, 1e-6);
  });

  it("finds the same maximum from the coarse grid of a long series as from the fine one", async () => {
    const period = [0, 21_000], events = await simulated({ name: "hawkes", mu: 0.5, selfMass: 0.5 }, period);
    const { summary, params } = await run("fit-intensity", tableFile(events), { ...QUICK, period });
    const design = new LinearDesign({ period, sources: [{ times: Float64Array.from(events.time) }] }, { trend: 0 });
    const profile = new DecayProfile(design, FINAL), start = fitForm(design, { terms: [1], decays: [1] }, FINAL);
    const { logRatio } = profile.refineScan(profile.scan(decayGrid(params.decayRange, 1), start));
    assertNear(summary.logLikelihood, logRatio + constantRateLogLikelihood(design.count, 21_000), { abs: 2e-4 });
  });

  it("traces plain exponentials from the fit's own sums as the direct sum does", async () => {
    const result = await run("fit-intensity", SMALL, { ...QUICK, inputTerms: 1 }, [LARGE]),
      model = reportedModel(result);
    const { intensity: curve, events } = result.tables;
    assertNear(curve.intensity, curve.time.map(directIntensity(model, MATSUSHIRO)), { rel: 1e-9 });
    assertNear(events.rescaledTime[9], directIntegral(model, MATSUSHIRO, events.time[9]), { rel: 1e-8 });
  });

  it("fits a long series closely, and keeps its result small", async () => {
    const period = [0, 220_000],
      events = tableFile(await simulated({ name: "hawkes", mu: 0.5, selfMass: 0.5 }, period));
    const result = await run("fit-intensity", events, { ...QUICK, period }), { summary } = result;
    for (const [name, truth] of [["mu", 0.5], ["decay", 1], ["selfMass", 0.5]]) {
      assertNear(summary[name], truth, { abs: 3 * summary[`${name}Se`] }, name);
      assertBetween(summary[`${name}Se`], 0.001, 0.015);
    }
    assertBetween(JSON.stringify(result).length, 0, 600_000);
    assert.match(result.labels.tables.events.note, /Thinned evenly/);
  });
});
