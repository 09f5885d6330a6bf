import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { mean } from "../../core/numeric/summaries.ts";
import { Random } from "../../core/numeric/random.ts";
import { Context } from "../../core/tasks/context.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { permutationTest } from "../../core/workflows/compare-groups/permutation-test.ts";
import { countRelabellings, leastPValue, otherRelabellings } from "../../core/workflows/compare-groups/relabelling.ts";
import { run, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { clustered, pointsFile, repeat, studyFile, uniform, UNIT_SQUARE } from "./patterns.js";

const COLUMNS = { replicate: "image", condition: "treatment", window: UNIT_SQUARE };
const compare = (conditions, params) =>
  run("compare-groups", studyFile(conditions), { ...COLUMNS, permutations: 499, ...params });
const test = (curves, labels, permutations, seed = 1) =>
  permutationTest(curves, Int32Array.from(labels), { permutations, alpha: 0.05 }, new Context(inlineHost(), seed));

function study(replicates, seed = 1) {
  const random = new Random(seed);
  return {
    control: repeat(replicates, () => uniform(40 + random.below(30), random)),
    treated: repeat(replicates, () => clustered(40 + random.below(30), random)),
  };
}

/** How often 300 studies are called different, where each condition has a replicate for each of its counts of points. */
async function rejections(make, ...conditions) {
  const random = new Random(7);
  let rejected = 0;
  for (let seed = 0; seed < 300; seed++) {
    const patterns = conditions.map((counts) => counts.map((count) => make(count, random)));
    const { summary } = await compare({ ...patterns }, { permutations: 39, seed });
    if (summary.verdict === "different") rejected++;
  }
  return rejected / 300;
}

// Of 300 studies, a true 5% lies between 2% and 8.5% in 99 runs of 100.
describe("the level of compare-groups", () => {
  it("holds on clustered replicates that vary in size", async () => {
    assertBetween(await rejections(clustered, [30, 60, 45, 50, 35, 40], [60, 30, 45, 50, 40, 35]), 0.02, 0.085);
  });

  it("holds where one condition has four times the points", async () => {
    assertBetween(await rejections(uniform, Array(6).fill(20), Array(6).fill(80)), 0.02, 0.085);
  });

  it("holds where that condition also has twice the replicates", async () => {
    assertBetween(await rejections(uniform, Array(4).fill(20), Array(8).fill(80)), 0.02, 0.085);
  });
});

describe("the permutation test", () => {
  it("rejects no more than its share of all the labellings of one set of curves", () => {
    const random = new Random(3), curves = repeat(8, () => Float64Array.from(repeat(10, () => random.normal())));
    const labels = Int32Array.of(0, 0, 0, 1, 1, 1, 1, 1),
      all = [labels, ...otherRelabellings(labels).map((other) => other.slice())];
    assert.equal(new Set(all.map(String)).size, countRelabellings([3, 5]));
    const pValues = all.map((labelling) => test(curves, labelling, 999).pValue);
    for (const level of [0.02, 0.05, 0.3]) {
      assert.ok(pValues.filter((pValue) => pValue <= level).length <= level * all.length);
    }
  });

  it("gives one p-value in any order of the replicates, even where their curves mostly tie", () => {
    const random = new Random(5), labels = [0, 0, 0, 1, 1, 1, 1, 1, 1];
    for (let study = 0; study < 20; study++) {
      // As at short distances, where few replicates have a pair.
      const curves = repeat(9, () => Float64Array.from(repeat(30, () => random.below(9) ? 0 : random.uniform())));
      const order = [4, 0, 8, 3, 2, 7, 5, 1, 6], reordered = (items) => order.map((i) => items[i]);
      assert.equal(test(reordered(curves), reordered(labels), 999).pValue, test(curves, labels, 999).pValue);
    }
  });

  it("reaches just the least p-value that it claims", () => {
    for (const sizes of [[3, 3], [4, 4], [2, 2, 2], [3, 4]]) {
      const labels = sizes.flatMap((size, label) => Array(size).fill(label)), random = new Random(1);
      const curves = labels.map((label) => Float64Array.from(repeat(20, () => 50 * label ** 2 + random.normal())));
      const { pValue } = test(curves, labels, 999);
      assert.ok(pValue >= leastPValue(sizes) - 1e-12, `${sizes}: ${pValue}`);
      if (sizes.length === 2) assertNear(pValue, leastPValue(sizes), { rel: 1e-12 }, `${sizes}`);
    }
  });

  it("leaves its band where Welch's statistic is extreme, in the curves' own unit", () => {
    const values = [1, 2, 3, 4, 11, 13, 15, 17, 19], labels = values.map((value) => Number(value > 10));
    const { contrasts: [{ difference, lower }], pValue } = test(
      values.map((value) => Float64Array.of(value)),
      labels,
      999,
    );
    assertNear(difference, [2.5 - 15], { rel: 1e-8 });
    assert.ok(difference[0] < lower[0] && pValue === 2 / 126);
  });
});

describe("compare-groups", () => {
  it("finds a real difference, and says which way and where", async () => {
    const { summary, headline, tables } = await compare(study(6));
    assert.equal(summary.verdict, "different");
    assert.equal(summary.replicates, 12);
    assert.match(headline, /L is higher .* in treated than in control at distances from/);
    assert.ok(tables.differences.higher.every((name) => name === "treated"));
  });

  it("finds none between conditions that are alike", async () => {
    const { control } = study(10),
      { summary, headline } = await compare({ a: control.slice(0, 5), b: control.slice(5) });
    assert.equal(summary.verdict, "indistinguishable");
    assert.match(headline, /^No difference was found between a and b/);
  });

  it("measures each replicate as curve does, and averages them", async () => {
    const conditions = study(4), { tables } = await compare(conditions, { thin: false }), { r } = tables["curves-L"];
    const alone = await Promise.all(
      conditions.treated.map((points) => run("curve", pointsFile(points), { statistic: "L", r, window: UNIT_SQUARE })),
    );
    assert.deepEqual(tables["curves-L"]["image 2 (treated)"], alone[1].tables.curve.observed);
    const centred = r.map((distance, i) => mean(alone.map((result) => result.tables.curve.observed[i])) - distance);
    assertNear(tables["means-L"]["treated: mean"], centred, { abs: 1e-12 });
  });

  it("gives the same test from a file for each replicate", async () => {
    const conditions = study(4),
      [first, ...others] = Object.values(conditions).flat().map((points) => pointsFile(points, "image.csv"));
    const params = { conditions: [...Array(4).fill("control"), ...Array(4).fill("treated")], window: UNIT_SQUARE };
    const [fromFiles, fromColumns] = [await run("compare-groups", first, params, others), await compare(conditions)];
    assert.deepEqual(fromFiles.summary, fromColumns.summary);
    assert.deepEqual(fromFiles.tables["difference-L-1-2"], fromColumns.tables["difference-L-1-2"]);
    assert.equal(fromFiles.summary.pValue, 2 / 70);
  });

  it("finds the one condition of three that differs, on several statistics", async () => {
    const { control, treated } = study(12),
      conditions = { a: control.slice(0, 6), b: treated.slice(0, 6), c: control.slice(6) };
    const { summary, tables: { differences } } = await compare(conditions, { statistics: ["L", "G", "pcf"] });
    assert.equal(summary.verdict, "different");
    const found = differences.statistic.map((name, i) => `${name}: ${differences.higher[i]} > ${differences.lower[i]}`);
    for (const expected of ["L: b > a", "L: b > c", "G: b > a", "pcf: b > c"]) {
      assert.ok(found.includes(expected), `${found}`);
    }
  });

  it("says when there are too few replicates to reach the level, and how many would do", async () => {
    const result = await compare(study(3));
    assert.equal(result.summary.verdict, "undecided");
    assert.match(result.headline, /Too few replicates.*cannot fall below 0\.1\..*takes 4 in each/);
    assert.match((await compare(study(5), { permutations: 9 })).headline, /Too few permutations.*19/);
  });

  it("reports a replicate that it leaves out, and a difference of density that G would see", async () => {
    const random = new Random(2), sparse = [...repeat(4, () => uniform(20, random)), [[0.5, 0.5]]];
    const result = await compare({ sparse, dense: repeat(4, () => uniform(60, random)) }, {
      statistics: ["G"],
      thin: false,
    });
    assertWarns(result, /Left out .* image 5 \(sparse\)/);
    assertWarns(result, /3 times as dense.* can change G/);
  });

  it("says when it thins, and warns of the design when told not to", async () => {
    const random = new Random(2),
      conditions = { few: repeat(6, () => uniform(20, random)), many: repeat(6, () => uniform(60, random)) };
    const thinned = await compare(conditions);
    assertWarns(thinned, /3 times as dense.*240 points, chosen at random, were left out/);
    assert.deepEqual([thinned.params.thin, thinned.tables.replicates.points.at(-1)], [true, 60]);
    assertWarns(await compare(conditions, { thin: false }), /p-value may be too small/);
  });

  it("refuses what it cannot test, and names the cause", async () => {
    const { control, treated } = study(3), file = pointsFile(control[0]);
    await assertRefused(compare({ control }), /1 condition \(control\)/);
    await assertRefused(compare({ control, treated: treated.slice(0, 1) }), /"treated" has 1/);
    await assertRefused(compare({ control, treated }, { statistics: ["ag"] }), /statistics/);
    await assertRefused(compare({ control, treated }, { window: [0, 0.5, 0, 1] }), /^image 1 \(control\): .*outside/);
    await assert.rejects(compare({ control, treated }, { replicate: "slide" }), { field: "replicate" });
    await assertRefused(run("compare-groups", file), /which condition/);
    await assertRefused(run("compare-groups", file, { conditions: ["a"] }, [file]), /1 condition for 2 files/);
    const inMetres = textFile(["x (m),y (m)", ...control[1]].join("\n"));
    await assertRefused(
      run("compare-groups", file, { conditions: ["a", "a", "b", "b"] }, [file, file, inMetres]),
      /same dimensions and unit/,
    );
  });
});
