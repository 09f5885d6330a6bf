import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { runAnalysis } from "../../core/run.ts";
import { Random } from "../../core/numeric/random.ts";
import { mean } from "../../core/numeric/summaries.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { run, tableFile } from "../support/analysis.js";
import { assertBetween, assertNear } from "../support/assertions.js";
import { poissonTimes } from "./direct.js";
import { LARGE, simulated, SMALL, timesFile } from "./series.js";

function assertNested({ selfTerms, inputTerms, logLikelihood }) {
  logLikelihood.forEach((outer, i) => {
    assert.ok(Number.isFinite(outer), `cell ${selfTerms[i]}, ${inputTerms[i]} is ${outer}`);
    const nested = logLikelihood.filter((_, j) => selfTerms[j] <= selfTerms[i] && inputTerms[j] <= inputTerms[i]);
    assert.equal(outer, Math.max(...nested), `cell ${selfTerms[i]}, ${inputTerms[i]} scores below one nested in it`);
  });
}

describe("the search over numbers of terms", () => {
  it("fills all 121 cells on Matsushiro in both directions, none below a model nested in it", async () => {
    const { tables, warnings } = await run("causality", SMALL, { period: [0, 710], maxTerms: 10, bootstrap: 0 }, [
      LARGE,
    ]);
    for (const models of [tables["to-main-models"], tables["to-input-models"]]) {
      assert.equal(models.aic.length, 121);
      assertNested(models);
      // The unclipped likelihood passes ten million here.
      assertBetween(Math.max(...models.logLikelihood), -470, -100);
    }
    assert.doesNotMatch(warnings.join(), /converge/);
  });

  it("keeps that order with a decay for each response, and reports the model of least AIC", async () => {
    const params = { period: [0, 710], maxTerms: 2, sharedDecay: false, bootstrap: 0 };
    const { summary, tables: { models } } = await run("fit-intensity", LARGE, params, [SMALL]);
    assertNested(models);
    assert.deepEqual(models.parameters, [1, 3, 4, 3, 5, 6, 4, 6, 7]);
    const best = models.deltaAic.indexOf(0);
    assert.deepEqual([summary.selfTerms, summary.inputTerms], [models.selfTerms[best], models.inputTerms[best]]);
    assertNear(summary.aic, Math.min(...models.aic), { abs: 1e-9 });
  });

  it("shows the grid as it fills", async () => {
    const filled = new Set(),
      report = ({ preview }) => {
        if (preview) filled.add(preview().tables.models.aic.filter((aic) => aic !== null).length);
      };
    const params = { period: [0, 710], maxTerms: 2, bootstrap: 0 };
    await runAnalysis({ analysis: "fit-intensity", data: LARGE, inputs: [SMALL], params }, { ...inlineHost(), report });
    assert.deepEqual([...filled], [3, 6, 9]);
  });
});

describe("the test of an input", () => {
  it("holds its level on independent series that both cluster", async () => {
    const period = [0, 50], model = { name: "hawkes", mu: 0.5, decay: 2, selfMass: 0.4 }, pValues = [], gains = [];
    for (let seed = 0; seed < 100; seed++) {
      const [main, input] = [await simulated(model, period, 2 * seed), await simulated(model, period, 2 * seed + 1)];
      const params = { period, maxTerms: 1, bootstrap: 19, seed };
      const { tables: { directions } } = await run("causality", tableFile(main), params, [tableFile(input)]);
      pValues.push(...directions.pValue);
      gains.push(...directions.aicGain);
    }
    // A right test leaves each of these ranges less than once in a hundred.
    assertBetween(pValues.filter((pValue) => pValue <= 0.05).length, 3, 19, "rejections in 200");
    assertBetween(mean(pValues), 0.48, 0.63, "mean p-value");
    assert.ok(gains.filter((gain) => gain > 0).length > 25, "AIC alone picks the input far more often");
  });

  it("finds the input that acts, and stops early for the one that does not", async () => {
    const period = [0, 200],
      inputs = ["rain", "tides"].map((name) =>
        timesFile(poissonTimes(new Random(1, name), 0.3, period), `${name}.csv`)
      );
    const model = { name: "linear-intensity", mu: 0.2, decay: 2, inputCoefficients: [[2], []] };
    const events = tableFile(await simulated(model, period, 1, inputs));
    const params = { period, selfTerms: 0, maxTerms: 1, bootstrap: 99 };
    const { headline, findings, summary, tables: { responses } } = await run("fit-intensity", events, params, inputs);
    assert.deepEqual([responses.pValue[1], responses.simulations[1], summary.pValue], [0.01, 99, 0.02]);
    assertBetween(responses.pValue[2], 0.1, 1);
    assertBetween(responses.simulations[2], 10, 98);
    assert.match(headline, /^“rain” drives “data” \(p = 0.01\): each of its events adds 1.1/);
    assert.match(findings.at(-1), /no clear sign that “tides” drives/);
  });
});
