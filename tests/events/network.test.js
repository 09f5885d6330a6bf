import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { newExpansion } from "../../core/methods/events/fit/linear/likelihood.ts";
import { spectralRadius } from "../../core/methods/events/fit/network/links.ts";
import { mergeSeries } from "../../core/methods/events/fit/network/merged-series.ts";
import { OutputLikelihood } from "../../core/methods/events/fit/network/output-likelihood.ts";
import { SharedPass } from "../../core/methods/events/fit/network/shared-pass.ts";
import { Random } from "../../core/numeric/random.ts";
import { networkFile, networkOptions } from "../../tools/validation/networks/simulated-network.ts";
import { run, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";

const PLAIN = { series: 3, mu: 1, decay: 5, selfMass: 0.2, links: [[0, 1, 0.4]], end: 300 };
const fit = (changes, params, seed = 2) => {
  const truth = { ...PLAIN, ...changes };
  return run("fit-network", networkFile(truth, seed), { ...networkOptions(truth), bootstrap: 19, ...params });
};
const routes = ({ tables: { links } }) => links.from.map((from, i) => `${from}>${links.to[i]}`);
const surviving = (result) => routes(result).filter((_, i) => !result.tables.links.explainedBy?.[i]);
const linesOf = (truth) => new TextDecoder().decode(networkFile(truth, 2).bytes).split("\n");
const fileOf = ([header, ...rows], unit) =>
  textFile([header, ...rows.filter((row) => row.split(",")[1] === unit)].join("\n"), `${unit}.csv`);

describe("a network's likelihood", () => {
  it("equals the direct sum and a fine integral, with clipping, ties, gaps, trials and a cycle", () => {
    const random = new Random(1), period = [0, 12], intervals = [[0.5, 5], [7, 12]], decay = 3;
    const sources = [0, 1, 2].map(() => {
      const byTrial = [0, 1].map(() =>
        Array.from({ length: 14 }, () => Math.round(240 * random.uniform()) / 20).sort((a, b) => a - b)
      );
      return {
        times: Float64Array.from(byTrial.flat()),
        trials: Uint32Array.from(byTrial.flatMap((own, trial) => own.map(() => trial))),
      };
    });
    const pass = new SharedPass(mergeSeries({ period, intervals, trialCount: 2, sources }), {
      trend: 0,
      cycles: [{ length: 20, harmonics: 1 }],
    });
    pass.compute(decay);
    const likelihood = new OutputLikelihood(pass, 1), { rate, count } = likelihood;
    const coefficients = Float64Array.of(1.5, 0.05, 0.1, 0.3, -0.1, -0.2);
    const unclipped = (time, trial) =>
      sources.reduce((total, { times, trials }, k) => {
        const past = times.reduce(
          (all, at, i) => trials[i] === trial && at < time ? all + Math.exp(decay * (at - time)) : all,
          0,
        );
        return total + likelihood.massScale(k) * coefficients[3 + k] * decay * past;
      }, rate * (1.5 + 0.05 * Math.cos(Math.PI * time / 10) + 0.1 * Math.sin(Math.PI * time / 10)));
    let direct = count * (1 - Math.log(rate)), clipped = 0;
    for (const [from, to] of intervals) {
      sources[1].times.forEach((time, i) =>
        direct += time >= from && time <= to ? Math.log(unclipped(time, sources[1].trials[i])) : 0
      );
      for (const trial of [0, 1]) {
        for (let time = from + 0.00125; time < to; time += 0.0025) {
          const value = unclipped(time, trial);
          direct -= 0.0025 * Math.max(0, value);
          clipped += Number(value < 0);
        }
      }
    }
    const at = (place) => likelihood.expand(place, newExpansion(6)), { value, gradient } = at(coefficients);
    assert.ok(clipped > 10 && Number.isFinite(value), "the case must clip");
    assertNear(value, direct, { abs: 2e-3 });
    const slopes = coefficients.map((old, j) =>
      (at(coefficients.with(j, old + 1e-6)).value - at(coefficients.with(j, old - 1e-6)).value) / 2e-6
    );
    assertNear(gradient, slopes, { rel: 1e-4, abs: 1e-4 });
  });

  it("has the spectral radius of a loop", () => {
    const pairs = [[0, 1, 0.9], [1, 0, 0.4], [1, 2, -3]].map(([from, to, mass]) => ({ from, to, mass, isFound: true }));
    assertNear(spectralRadius({ pairs, outputs: [0, 1, 2] }), 0.6, { abs: 1e-6 });
  });
});

describe("fit-network", () => {
  it("agrees with fit-intensity on an output, and reads several files as it reads one", async () => {
    const truth = { ...PLAIN, links: [[0, 1, 0.4], [2, 1, -0.25]] },
      files = ["s1", "s2", "s3"].map((unit) => fileOf(linesOf(truth), unit));
    const fixed = { period: [0, 300], decayRange: [5, 5], bootstrap: 0 }, { tables } = await fit(truth, fixed);
    const { summary } = await run("fit-intensity", files[1], { ...fixed, selfTerms: 1, inputTerms: 1 }, [
      files[0],
      files[2],
    ]);
    const { mass } = tables.links, { selfMass, mu, rescalingPValue } = tables.series;
    assertNear([mass[0] + mass[1], selfMass[1], mu[1], rescalingPValue[1]], [
      summary.inputMass,
      summary.selfMass,
      summary.mu,
      summary.rescalingPValue,
    ], { abs: 2e-3 });
    assert.deepEqual((await run("fit-network", files[0], fixed, files.slice(1))).tables.links, tables.links);
  });

  it("gives no direct link for a chain or a common driver", async () => {
    const result = await fit({ series: 4, links: [[0, 1, 0.5], [1, 2, 0.5], [0, 3, 0.5]] }, {
      alpha: 0.01,
      bootstrap: 99,
    });
    assert.deepEqual(routes(result), ["s1>s2", "s1>s4", "s2>s3"]);
    assertBetween(result.summary.decay, 4, 6);
    assert.equal(result.summary.explainedBy, undefined);
  });

  it("finds nothing among Poisson series, rounded or not", async () => {
    for (const step of [undefined, 0.25]) {
      const { headline, summary } = await fit({ selfMass: 0, links: [], step });
      assert.match(headline, /^There is no clear sign/);
      assert.deepEqual([summary.links, summary.decay], [0, undefined]);
    }
  });

  const SHARED = {
    cycle: { modulation: (time) => 1 + 0.9 * Math.sin(time / 2) },
    trend: { modulation: (time) => 0.1 + time / 120 },
    gaps: { isRecorded: (time) => !(time > 40 && time < 85 || time > 170 && time < 190 || time > 230 && time < 265) },
    stimulus: { trials: 50, end: 4, modulation: (time) => time > 1 && time < 1.8 ? 4 : 0.25 },
  };
  for (const [cause, shared] of Object.entries(SHARED)) {
    it(`explains false links by ${cause}, and keeps a true one beside them`, async () => {
      const apart = await fit({ ...shared, selfMass: 0, links: [] });
      assert.equal(apart.summary.explainedBy, cause);
      assert.match(apart.headline, /can explain the \d apparent links?/);
      assert.deepEqual(surviving(await fit({ ...shared, selfMass: 0 })), ["s1>s2"]);
    });
  }

  it("fits only the stated intervals", async () => {
    const period = [[0, 40], [85, 170], [190, 230], [265, 300]],
      result = await fit({ ...SHARED.gaps }, { period, explain: false });
    assert.deepEqual(routes(result), ["s1>s2"]);
    assertNear(result.tables.series.mu, [1, 1, 1], { abs: 0.25 });
  });

  it("warns of a network near explosion", async () => {
    assertWarns(
      await fit({ series: 2, mu: 0.15, selfMass: 0.5, links: [[0, 1, 0.45], [1, 0, 0.45]] }, { explain: false }),
      /spectral radius/,
    );
  });

  it("names the series that have too few events", async () => {
    const lines = linesOf(PLAIN), options = { ...networkOptions(PLAIN), bootstrap: 0, explain: false };
    const extra = [
      ...[1, 2].map((time) => `${time},__proto__`),
      ...[10, 50, 90, 130, 170, 210].map((time) => `${time},rare`),
    ];
    const result = await run("fit-network", textFile([...lines, ...extra].join("\n")), options);
    assertWarns(result, /Left out 1 series with too few events.*__proto__/);
    assertWarns(result, /Too few events in “rare”/);
    assert.deepEqual(routes(result), ["s1>s2"]);
    await assertRefused(run("fit-network", fileOf(lines, "s1"), options), /two series or more/);
    await assertRefused(run("fit-network", textFile("time\n1\n2\n3\n4\n5\n6")), /type/);
  });
});
