import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { mean, sum } from "../../core/numeric/summaries.ts";
import { branchingCatalogue, catalogueFile, TYPICAL_ETAS } from "../../tools/validation/aftershocks/catalogues.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { directEtas } from "./direct-etas.js";

const shocks = branchingCatalogue(TYPICAL_ETAS, 400, 2), SETTINGS = { period: [0, 400], bootstrap: 0 };
const fit = (rows, params) => run("fit-etas", catalogueFile(rows), { ...SETTINGS, ...params });
const columnsOf = (rows) => ({
  times: rows.map(({ time }) => time),
  magnitudes: rows.map(({ magnitude }) => magnitude),
});

describe("fit-etas", () => {
  it("forecasts Ridgecrest's next week from the bare file and a horizon", async () => {
    const result = await run("fit-etas", dataFile("ridgecrest.csv"), { horizon: 7 }),
      { summary, tables, intervals } = result;
    assert.match(
      result.headline,
      /^At magnitude 3.6 or more, expect about \d+ shocks .* next 7 days: a statistical forecast/,
    );
    assertBetween(summary.expectedEvents, ...intervals.expectedEvents);
    const { magnitude, chance } = tables["forecast-magnitudes"];
    assert.deepEqual([magnitude[0], magnitude.at(-1), chance[0]], [3.6, 8.1, summary.chanceOfEvent]);
    assert.deepEqual(chance, chance.toSorted((a, b) => b - a));
    assert.deepEqual([tables.declustered.date[0], tables.declustered.parentLine[1]], ["2019-07-06T03:19:53.040Z", 2]);
    assert.match(result.notes.join(), /opens with its largest shock/);
  });

  it("does not take a main shock that opens the catalogue for one of the background", async () => {
    const truth = { mu: 0, K: 0.008, c: 0.02, alpha: 2, p: 1.15 };
    let forecast = 0, came = 0;
    for (const seed of [1, 2, 3, 4]) {
      const all = branchingCatalogue(truth, 14, seed, [{ time: 0, magnitude: 7 }]);
      const past = all.filter(({ time }) => time <= 7);
      const { tables } = await run("fit-etas", catalogueFile(past), { period: [0, 7], horizon: 7, minMagnitude: 3 });
      forecast += tables.forecast.median.at(-1), came += all.length - past.length;
    }
    assertBetween(forecast / came, 0.7, 1.3);
  });

  it("says where small shocks were missed, and its next step mends that", async () => {
    const result = await run("fit-etas", dataFile("ridgecrest.csv"), { minMagnitude: 3 });
    assertWarns(result, /missing for .* after the magnitude 7.1 shock/);
    assertWarns(result, /complete only from magnitude 3.6/);
    const { params } = result.nextSteps.find(({ params }) => params?.fitFrom);
    const later = await run("fit-etas", dataFile("ridgecrest.csv"), { minMagnitude: 3, ...params });
    assert.ok(later.summary.bValue > result.summary.bValue + 0.15);
    assert.doesNotMatch(later.warnings.join(), /seem to be missing/);
  });

  it("integrates over the intervals alone, in every model that it compares", async () => {
    const intervals = [[0, 150], [220, 400]], seen = shocks.filter(({ time }) => time <= 150 || time >= 220);
    const { summary, tables } = await fit(seen, { period: intervals, fitFrom: 20 });
    const direct = directEtas({ ...columnsOf(seen), minMagnitude: 3, intervals: [[20, 150], [220, 400]] }, summary);
    assertNear(summary.logLikelihood, direct.logLikelihood, { abs: 1e-3 });
    assertNear(direct.integral, summary.events, { rel: 1e-5 });
    assertNear(tables.models.logLikelihood[3], summary.events * (Math.log(summary.events / 310) - 1), { abs: 1e-9 });
    assert.deepEqual([summary.model, tables.models.model], ["etas", ["etas", "omori", "linear", "poisson"]]);
  });

  it("declusters: the chances of being background add up to the background's count", async () => {
    const rows = shocks.map(({ time, magnitude }, i) => `q${i},${time},${magnitude}`).reverse();
    const { summary, tables: { declustered } } = await run("fit-etas", textFile(["id,time,mag", ...rows].join("\n")), {
      ...SETTINGS,
      columns: { id: "id" },
    });
    assertNear(sum(declustered.backgroundChance), 400 * summary.mu, { rel: 1e-4 });
    assert.deepEqual([declustered.line[0], declustered.id[0], declustered.parentId[0]], [
      shocks.length + 1,
      "q0",
      null,
    ]);
    const row = declustered.parentChance.findIndex((chance) => chance > 0.9),
      parent = Number(declustered.parentId[row].slice(1));
    assert.equal(declustered.parentLine[row], declustered.line[parent]);
    assertBetween(shocks[row].time - shocks[parent].time, 0, 0.5);
  });

  it("gives the same fit in another unit of time", async () => {
    const moved = shocks.map(({ time, magnitude }) => ({ time: 1e9 + 86400 * time, magnitude }));
    const params = { period: [1e9, 1e9 + 86400 * 400], timeFormat: "number" };
    const [{ summary: days }, { summary: seconds }] = [await fit(shocks), await fit(moved, params)];
    const { mu, K, c, alpha, p, branchingRatio } = seconds,
      inDays = [86400 * mu, K * 86400 ** (1 - p), c / 86400, alpha, p, branchingRatio];
    assertNear(inDays, [days.mu, days.K, days.c, days.alpha, days.p, days.branchingRatio], { rel: 1e-3 });
  });

  it("allows a background of zero and an exponent below 1", async () => {
    const truth = { mu: 0, K: 0.004, c: 0.01, alpha: 2, p: 0.8 },
      sequence = branchingCatalogue(truth, 100, 3, [{ time: 0, magnitude: 7.5 }]);
    const result = await fit(sequence, { period: [0, 100], fitFrom: 0.001, minMagnitude: 3 });
    assertBetween(result.summary.p, 0.7, 0.9);
    assert.equal(result.intervals.mu[0], 0);
    assertWarns(result, /p is at most 1/);
  });

  it("claims no aftershocks in a constant rate", async () => {
    const { headline, summary, labels } = await fit(branchingCatalogue({ ...TYPICAL_ETAS, K: 0 }, 400, 1), {
      bootstrap: undefined,
    });
    assert.match(headline, /^There is no clear sign/);
    assert.ok(summary.pValue > 0.05 && !labels.summary.p.key && !labels.summary.branchingRatio.key);
  });

  it("still sees the aftershocks in a catalogue of whole days", async () => {
    const result = await fit(shocks.map(({ time, magnitude }) => ({ time: Math.floor(time), magnitude })));
    assert.match(result.headline, /are aftershocks/);
    assertWarns(result, /spread at random over its step/);
    assert.ok(result.tables.declustered.time.every(Number.isInteger));
  });

  it("forecasts a constant rate where nothing is triggered", async () => {
    const { headline, summary } = await fit(branchingCatalogue({ ...TYPICAL_ETAS, K: 0 }, 400, 1), { horizon: 20 });
    assert.match(headline, /at a constant rate/);
    assertNear([summary.expectedEvents, summary.forecastGain], [summary.events / 20, 0], { rel: 0.03, abs: 1e-9 });
  });

  it("leaves out missing and coded magnitudes, and says which", async () => {
    const unknown = [{ time: 5, magnitude: "" }, { time: 6, magnitude: -9.9 }, { time: 7, magnitude: 0 }, {
      time: 8,
      magnitude: 99,
    }];
    const [result, clean] = [await fit([...unknown, ...shocks]), await fit(shocks)];
    assertWarns(result, /1 event has a missing magnitude \(the first on line 2\)/);
    assertWarns(result, /3 events have the magnitude -9.9, 0 or 99, taken as a code/);
    assert.deepEqual(result.summary, clean.summary);
  });

  it("names the cause of what it cannot fit", async () => {
    const { times } = columnsOf(shocks), magnitude = shocks.map((shock) => shock.magnitude);
    await assertRefused(run("fit-etas", tableFile({ time: times })), /no column of magnitudes/);
    await assertRefused(fit(shocks, { minMagnitude: 5.5 }), /Too few events at or above the threshold, magnitude 5.5/);
    await assertRefused(fit(shocks, { fitFrom: 500 }), /outside the period/);
    await assertRefused(fit(shocks, { fitFrom: "soon" }), /must be a number/);
    await assertRefused(fit(shocks, { horizon: 1e9 }), /horizon .* at most/);
    await assertRefused(fit(shocks, { maxMagnitude: 2 }), /greatest magnitude/);
    await assertRefused(fit(shocks.map(({ time }) => ({ time, magnitude: 4 }))), /Every fitted event has magnitude 4/);
    await assertRefused(
      fit(shocks.map(({ time, magnitude }) => ({ time, magnitude: 10 ** magnitude }))),
      /logarithmic/,
    );
    const trials = tableFile({ time: times, magnitude, trial: times.map((_, i) => 1 + i % 2) });
    await assertRefused(run("fit-etas", trials, { ...SETTINGS, columns: { trial: "trial" } }), /has trials/);
  });

  it("is tried by explore, which leads with it", async () => {
    const { headline, summary, tables } = await run("explore", catalogueFile(shocks), SETTINGS);
    assert.match(headline, /aftershocks/);
    assert.deepEqual(tables.steps.analysis, ["fit-etas", "fit-intensity"]);
    assertNear(summary.bValue, 1, { abs: 0.15 });
  });
});

describe("simulating ETAS", () => {
  const simulate = (model, end, seed) =>
    run("simulate", undefined, { model: { name: "etas", ...model }, period: [0, end], seed });

  it("gives catalogues whose fit recovers the model", async () => {
    const { tables: { events } } = await simulate(TYPICAL_ETAS, 6000, 1);
    const { summary } = await run("fit-etas", tableFile(events), { period: [0, 6000], minMagnitude: 3 });
    for (const [name, value] of Object.entries({ ...TYPICAL_ETAS, bValue: 1 })) {
      assertNear(summary[name], value, { abs: 3 * summary[`${name}Se`] }, name);
    }
    assertNear(mean(events.magnitude), 3 + Math.LOG10E, { abs: 0.02 });
  });

  it("stops an explosive model at its cap, and says so", async () => {
    const result = await simulate({ ...TYPICAL_ETAS, K: 0.5, maxEvents: 5000 }, 1000, 1);
    assert.deepEqual([result.summary.events, result.summary.capped], [5000, true]);
    assertWarns(result, /explosive/);
  });
});
