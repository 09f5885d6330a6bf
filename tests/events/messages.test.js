import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Random } from "../../core/numeric/random.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertBetween, assertRefused, assertWarns } from "../support/assertions.js";
import { poissonTimes } from "./direct.js";
import { LARGE, QUICK, simulated, SMALL, timesFile, timesOf } from "./series.js";

const fit = (data, params, ...inputs) => run("fit-intensity", data, { ...QUICK, ...params }, inputs);

describe("what fit-intensity refuses", () => {
  it("events outside the period", () => assertRefused(fit(SMALL, { period: [0, 700] }), /3 of 273 events lie outside/));

  it("a series too short to fit", async () => {
    await assertRefused(fit(timesFile([1, 2, 3])), /too short to fit: it has 3 events/);
    await assertRefused(fit(timesFile([1, 1, 1, 2, 2, 2])), /6 events at 2 distinct times/);
    await assertRefused(
      fit(timesFile([1, 2, 4, 8, 9, 12]), { selfTerms: 9 }),
      /6 events, and the model has 11 parameters/,
    );
  });

  it("an input that can drive nothing", async () => {
    await assertRefused(fit(SMALL, {}, textFile("time\n", "input.csv")), /input.*(empty|no rows|no data)/is);
    await assertRefused(fit(SMALL, {}, timesFile([800, 900])), /outside the period/);
    await assertRefused(fit(SMALL, {}, timesFile([710])), /nothing before the end/);
    await assertRefused(fit(SMALL, {}, tableFile({ time: [1, 2], value: [0, 0] })), /all zero/);
    await assertRefused(fit(SMALL, {}, tableFile({ time: [1], value: [3] })), /two times or more/);
  });

  it("parameters that contradict the request", async () => {
    await assertRefused(fit(SMALL, { inputTerms: 1 }), /no input series/);
    await assertRefused(fit(SMALL, { decayRange: [2, 1] }), /smaller decay first/);
    await assertRefused(fit(SMALL, { decayRange: [1e-12, 1] }), /must lie between/);
  });
});

describe("what fit-intensity warns of", () => {
  it("nothing, on an ordinary series", async () => {
    const events = await simulated({ name: "hawkes", mu: 0.3, selfMass: 0.5 }, QUICK.period);
    assert.deepEqual((await fit(tableFile(events))).warnings, []);
  });

  it("ties, once; and coarse times, whose ties do not pull the decay to its limit", async () => {
    assert.equal((await fit(SMALL)).warnings.filter((warning) => /\bties\b/.test(warning)).length, 1);
    const rounded = await fit(timesFile(timesOf(SMALL).map(Math.round)));
    assertWarns(rounded, /rounded to steps of 1,/);
    assertWarns(await fit(timesFile([...timesOf(LARGE), ...timesOf(LARGE)])), /many ties/);
    assertBetween(rounded.summary.decay, 0.03, 0.3);
  });

  it("a decay at its limit", async () => {
    assertWarns(await fit(SMALL, { decayRange: [1, 5] }), /at the lower limit/);
    assertWarns(await fit(SMALL, { decayRange: [0.01, 0.02] }), /at the upper limit/);
  });

  it("too many terms for the events", async () => {
    assertWarns(await fit(LARGE, { selfTerms: 5 }), /too many terms for the events: 7 parameters rest on 49/);
    assertWarns(await fit(timesFile(timesOf(LARGE).slice(0, 8)), { selfTerms: undefined }), /search stops at 2/);
  });

  it("an explosive, slow response that imitates a trend, which a trend then replaces", async () => {
    const events = tableFile(
      await simulated({ name: "linear-intensity", mu: 0.5, decay: 1, trendCoefficients: [0.75, 0.25] }, QUICK.period),
    );
    const without = await fit(events), withTrend = await fit(events, { trend: 2, selfTerms: undefined, maxTerms: 1 });
    assertWarns(without, /explosive/);
    assertWarns(without, /imitate a drift/);
    assert.ok(withTrend.summary.aic < without.summary.aic);
  });

  it("a response that sinks without limit, between events that keep their distance", async () => {
    const regular = poissonTimes(new Random(1), 0.5, [0, 150]).map((time, i) => time + 6 * i);
    assertWarns(
      await fit(timesFile(regular), { decayRange: [3, 3], period: [0, regular.at(-1)] }),
      /sinks without limit/,
    );
  });

  it("the same where an input fixes every event, with no sign or delay in the headline", async () => {
    const times = poissonTimes(new Random(1), 1, [0, 40]),
      params = { period: [0, 41], selfTerms: 3, inputTerms: 3, decayRange: [0.2, 0.2], bootstrap: 19 };
    const result = await fit(timesFile(times.map((time) => time + 0.5)), params, timesFile(times, "input.csv"));
    assertWarns(result, /sinks without limit/);
    assert.match(result.headline, /“input” affects “events” \(p = 0.05\)/);
  });

  it("samples that are uneven, or far from zero", async () => {
    const result = await fit(
      SMALL,
      { inputTerms: 1 },
      tableFile({ time: [100, 200, 300, 600], value: [1013, 1011, 1016, 1009] }),
    );
    assertWarns(result, /not evenly sampled/);
    assertWarns(result, /subtract the mean/);
    const time = Array.from({ length: 100 }, (_, i) => 7 * i), value = time.map((t) => 3 + Math.sin(t / 20));
    assertWarns(await fit(SMALL, { inputTerms: 1 }, tableFile({ time, value })), /subtract the mean/);
  });
});

describe("unsorted times", () => {
  it("are sorted, with their values", async () => {
    const files = ["sim-driven-events.csv", "sim-driver-series.csv"].map(dataFile);
    const reversed = files.map(({ bytes }) => {
      const [header, ...rows] = new TextDecoder().decode(bytes).trim().split("\n");
      return textFile([header, ...rows.reverse()].join("\n"));
    });
    const summaryOf = async ([events, samples]) =>
      (await fit(events, { period: [0, 1000], inputTerms: 1 }, samples)).summary;
    assert.deepEqual(await summaryOf(reversed), await summaryOf(files));
  });
});
