import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { findSilences } from "../../core/methods/events/fit/silences.ts";
import { Random } from "../../core/numeric/random.ts";
import { run } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { confoundedPair, offspring } from "./confounded.js";
import { poissonTimes } from "./direct.js";
import { LARGE, SMALL, timesFile } from "./series.js";

const QUICK = { selfTerms: 0, maxTerms: 1, bootstrap: 39 };
const leadOf = ({ plots }) => plots.find(({ rank }) => rank === "lead").name;
const keysOf = ({ labels }) => Object.keys(labels.summary).filter((name) => labels.summary[name].key);

function fit(cause, truth, more, analysis = "fit-intensity") {
  const { data, input, params } = confoundedPair(cause, 2, truth);
  return run(analysis, data, { ...params, ...QUICK, ...more }, [input]);
}

describe("a link that a common cause imitates", () => {
  for (
    const [cause, name, opening, lead] of [
      ["cycle", "cycle", /^A cycle of length [01]/, "shared-cycle"],
      ["drift", "trend", /^A drift in the rate/, "shared-trend"],
      ["outages", "gaps", /^Gaps in the record/, "shared-gaps"],
      ["stimulus", "stimulus", /^The stimulus/, "intensity"],
    ]
  ) {
    it(`is explained by ${name}, which leads the result, and is gone after the next step`, async () => {
      const result = await fit(cause), { summary, tables, nextSteps: [step] } = result;
      assert.deepEqual([summary.pValue, summary.explainedBy, tables.responses.explainedBy[1]], [0.025, name, name]);
      assert.match(result.headline, opening);
      assert.equal(leadOf(result), lead);
      assert.deepEqual(keysOf(result), ["explainedBy", "pValue", "events"]);
      assertBetween((await fit(cause, {}, step.params)).summary.pValue, 0.075, 1);
    });

    it(`is told from a true link under ${name}`, async () => {
      const { summary, headline, findings } = await fit(cause, { link: 0.4 });
      assert.equal(summary.explainedBy, undefined);
      assert.match(headline, /^“rain” drives “calls”/);
      assert.match(
        findings.join(),
        name === "stimulus" ? /survives the checks for the stimulus/ : /survives the checks for .*cycles/,
      );
    });
  }

  it("keeps its p-value and is not tested again when that is turned off", async () => {
    const { summary, tables } = await fit("outages", {}, { explain: false });
    assert.deepEqual([summary.pValue, summary.explainedBy, tables.checks], [0.025, undefined, undefined]);
  });

  it("is explained in causality only where neither direction survives", async () => {
    const shared = await fit("outages", {}, {}, "causality"),
      linked = await fit("outages", { link: 0.4 }, {}, "causality");
    assert.deepEqual([shared.summary.direction, shared.summary.explainedBy], ["both", "gaps"]);
    assert.match(shared.headline, /^Gaps in the record can explain/);
    assert.deepEqual([linked.summary.explainedBy, linked.tables.directions.explainedBy[0]], [undefined, null]);
  });
});

describe("a self-response", () => {
  const alone = (cause, truth) => {
    const { data, params: { inputOptions: _, ...params } } = confoundedPair(cause, 2, truth);
    return run("fit-intensity", data, { ...params, maxTerms: 1, bootstrap: 39 });
  };

  it("is explained by outages or a stimulus", async () => {
    assert.equal((await alone("outages")).summary.explainedBy, "gaps");
    assert.equal((await alone("stimulus")).summary.explainedBy, "stimulus");
  });

  it("is not explained by the silences between its own bursts", async () => {
    assert.match((await alone("none", { bursts: 0.6 })).headline, /^“calls” excites itself/);
  });
});

describe("silences", () => {
  it("are cut from each interval, less a margin beside every event", () => {
    const times = Float64Array.from([20, 60, 160].flatMap((start) => Array.from({ length: 21 }, (_, i) => start + i)));
    const intervals = [[0, 81], [159, 200]], margin = 1 / Math.LN2;
    const found = findSilences({ period: [0, 200], intervals, sources: [{ times }] });
    assertNear(found.silences.flat(), [0, 20 - margin, 40 + margin, 60 - margin, 180 + margin, 200], { abs: 1e-9 });
    assertNear(found.intervals.flat(), [20 - margin, 40 + margin, 60 - margin, 81, 159, 180 + margin], { abs: 1e-9 });
  });
});

describe("how sure a headline is", () => {
  const period = [0, 710], terms = { selfTerms: 1, inputTerms: 1 };

  it("goes past the default simulations where the answer is close, and does not depend on the main file", async () => {
    const params = { period, ...terms, explain: false };
    const [one, other] = [
      await run("causality", SMALL, params, [LARGE]),
      await run("causality", LARGE, params, [SMALL]),
    ];
    assert.equal(one.headline, other.headline);
    assert.match(one.headline, /borderline/);
    assert.ok(one.tables["to-main-responses"].simulations[1] > 199);
    assert.equal(one.params.bootstrap, undefined);
    assert.match(
      one.plots.find(({ name }) => name === "to-main-response-input-1").caption,
      /even if this band leaves zero/,
    );
  });

  it("never goes past a number that the user set", async () => {
    const { tables } = await run("fit-intensity", SMALL, { period, ...terms, bootstrap: 59 }, [LARGE]);
    assertBetween(Math.max(...tables.responses.simulations, ...tables.checks.simulations), 1, 59);
  });

  it("is undecided where the test could have found nothing", async () => {
    const few = await fit("none", { link: 0.4 }, { bootstrap: 9 });
    assert.match(few.headline, /^It is undecided whether “rain” drives “calls”: 9 simulations are too few/);
    const fast = await fit("none", { link: 0.4 }, { decayRange: [1e7, 1e8] });
    assert.match(fast.headline, /undecided.*the decay range/);
  });

  it("gives a clipped fit's real effect, which cannot pass the events that there are", async () => {
    // Six events, each at the height of a burst of the input.
    const random = new Random(1), peaks = [10, 25, 40, 55, 70, 85];
    const input = [
      ...poissonTimes(random, 0.3, [0, 100]),
      ...peaks.flatMap((peak) => Array.from({ length: 8 }, (_, i) => peak - 0.01 - 0.02 * i)),
    ];
    const params = { period: [0, 100], selfTerms: 0, inputTerms: 1, decayRange: [2, 2], bootstrap: 0 };
    const { summary, headline } = await run("fit-intensity", timesFile(peaks), params, [timesFile(input, "input.csv")]);
    assert.ok(summary.inputMass > 10 * summary.inputEffect, `a mass of ${summary.inputMass}`);
    assertNear(summary.inputEffect, 6 / input.length, { rel: 1e-3 });
    assert.match(headline, /of 0\.0\d+ per event/);
  });

  it("stays within thirty words, however long the names", async () => {
    const { data, input, params } = confoundedPair("outages", 2),
      long = (file) => ({ ...file, name: `${"a b c ".repeat(5)}${file.name}` });
    for (const analysis of ["fit-intensity", "causality"]) {
      const { headline } = await run(analysis, long(data), { ...params, ...QUICK }, [long(input)]);
      assertBetween(headline.split(" ").length, 10, 30);
    }
  });
});

describe("a fast link into a sparse series", () => {
  it("is reached by the default decays, though few of the events follow the input", async () => {
    const random = new Random(5), period = [0, 2000], input = [...poissonTimes(random, 2, period)];
    const events = [...poissonTimes(random, 0.5, period), ...offspring(random, input, 0.008, 0.002)];
    const params = { period, selfTerms: 0, inputTerms: 1, bootstrap: 0 };
    const { summary } = await run("fit-intensity", timesFile(events), params, [timesFile(input, "input.csv")]);
    assertBetween(summary.decay, 250, 1000);
  });
});

describe("allowing for the stimulus", () => {
  it("needs trials", () => assertRefused(fit("none", {}, { trialRate: true }), /needs repeated trials/));

  it("warns that the estimates of an explained link do not", async () => {
    assertWarns(await fit("stimulus"), /estimates do not allow for the stimulus/);
  });
});
