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
const test = (curves, labels, permutations, strata = [labels.length]) =>
  permutationTest(
    curves,
    { labels: Int32Array.from(labels), strata },
    { permutations, alpha: 0.05 },
    new Context(inlineHost(), 1),
  );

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

  it("is exact within strata: it rejects no more than its share of the labellings that keep them", () => {
    const random = new Random(4), strata = [2, 2, 2, 4], labels = Int32Array.of(0, 1, 0, 1, 0, 1, 0, 0, 1, 1);
    const curves = repeat(10, () => Float64Array.from(repeat(6, () => random.normal())));
    const all = [labels, ...otherRelabellings(labels, strata).map((other) => other.slice())];
    assert.equal(new Set(all.map(String)).size, 2 * 2 * 2 * 6);
    assert.ok(all.every((labelling) => [0, 2, 4].every((at) => labelling[at] !== labelling[at + 1])));
    const pValues = all.map((labelling) => test(curves, labelling, 999, strata).pValue);
    for (const level of [0.05, 0.3]) {
      assert.ok(pValues.filter((pValue) => pValue <= level).length <= level * all.length);
    }
    assert.equal(Math.min(...pValues), leastPValue([1, 1], [1, 1], [1, 1], [2, 2]));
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
    assert.match(headline, /^Points are more clustered in treated than in control at distances from/);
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

  it("takes distances that suit the typical replicate, and names those too small or sparse for them", async () => {
    const { control, treated } = study(6), speck = treated[0].map(([x, y]) => [x / 100, y / 100]);
    const [plain, odd] = await Promise.all(
      [treated, [...treated, speck]].map((own) => compare({ control, treated: own }, { window: undefined })),
    );
    assert.deepEqual([odd.summary, odd.tables["curves-L"].r], [plain.summary, plain.tables["curves-L"].r]);
    assertWarns(odd, /window too small .*: image 7 \(treated\)/);
    const sparse = await compare({ control, treated: [...treated, [[0.1, 0.1], [0.5, 0.9], [0.9, 0.2]]] });
    assertWarns(sparse, /too sparse .*: image 7 \(treated\)/);
  });

  it("is undecided at distances where every curve is zero", async () => {
    const { summary, headline } = await compare(study(5), { r: [1e-7, 2e-7] });
    assert.equal(summary.verdict, "undecided");
    assert.match(headline, /same curve at these distances/);
  });

  it("names a replicate that is blank, or that the filter empties, and goes on", async () => {
    const conditions = study(5), blank = { ...conditions, control: [...conditions.control, [["", ""], ["", ""]]] };
    assertWarns(await compare(blank), /no rows that can be used: image 6 \(control\)/);
    const [first, ...others] = Object.values(conditions).flat().map((points) => pointsFile(points));
    const params = { conditions: [..."aaaaabbbbbb"], window: UNIT_SQUARE };
    const files = await run("compare-groups", first, params, [...others, textFile("x,y\n", "empty.csv")]);
    assert.equal(files.summary.replicates, 10);
    assertWarns(files, /empty\.csv \(b\)/);
    const corner = { ...conditions, control: [...conditions.control, [[0.99, 0.5]]] };
    assertWarns(await compare(corner, { filter: [{ column: "x", max: 0.98 }] }), /leaves no rows.*"image 6"/);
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

const csv = (header, rows) => textFile([header, ...rows].join("\n"));

describe("compare-groups with subjects", () => {
  /** Each subject's images share a spread; `spreadOf` may change it with the condition. */
  function subjectsFile(subjects, conditionsOf, spreadOf) {
    const random = new Random(9);
    return csv(
      "x,y,image,mouse,treatment",
      repeat(
        subjects,
        (_, mouse) =>
          conditionsOf(mouse).flatMap((condition) =>
            [1, 2, 3].flatMap((image) =>
              clustered(60, random, { spread: spreadOf(mouse, condition) }).map((
                point,
              ) => [...point, image, mouse, condition])
            )
          ),
      ).flat(),
    );
  }

  it("counts the images of one subject once, and says when they seem to have been counted apart", async () => {
    const file = subjectsFile(
      8,
      (mouse) => ["ab"[mouse % 2]],
      (mouse) => [0.01, 0.08, 0.012, 0.1, 0.1, 0.01, 0.011, 0.09][mouse],
    );
    const { summary, tables, findings } = await run("compare-groups", file, { ...COLUMNS, subject: "mouse" });
    assert.deepEqual([summary.verdict, summary.subjects, summary.replicates, summary.permutations], [
      "indistinguishable",
      8,
      24,
      69,
    ]);
    assert.equal(tables.replicates.subject.length, 24);
    assert.match(findings.join(), /whole subjects were compared/);
    const pooled = await run("compare-groups", file, { ...COLUMNS, permutations: 19 });
    assertWarns(pooled, /"mouse" seems to name subjects/);
    assert.deepEqual(pooled.nextSteps[0].params, { subject: "mouse" });
  });

  it("compares each subject with itself where it has every condition", async () => {
    const paired = (subjects) =>
      run(
        "compare-groups",
        subjectsFile(subjects, () => ["before", "after"], (mouse, when) =>
          0.01 * 1.25 ** mouse * (when === "after" ? 2 : 1)),
        { ...COLUMNS, subject: "mouse" },
      );
    const { summary, tables } = await paired(7);
    assert.deepEqual([summary.verdict, summary.permutations], ["different", 2 ** 7 - 1]);
    assert.equal(tables.differences.higher[0], "before");
    assert.match((await paired(4)).headline, /^Too few subjects.*0\.13\..* takes 6\.$/);
  });
});

describe("compare-groups between types", () => {
  const random = new Random(3), typed = (type) => (point) => [...point, type];
  const image = (isShared) => {
    const [own, other] = [clustered(80, random), clustered(80, random)];
    return [...own.slice(0, 40).map(typed("a")), ...(isShared ? own : other).slice(40).map(typed("b")), [
      0.5,
      0.5,
      "c",
    ]];
  };
  const images = repeat(10, (_, i) => image(i >= 5));
  const file = csv(
    "x,y,type,image,treatment",
    images.flatMap((rows, i) => rows.map((row) => [...row, i, i < 5 ? "apart" : "shared"])),
  );

  it("finds that two types share their clusters in one condition alone, and counts pairs between them", async () => {
    const { summary, headline } = await run("compare-groups", file, { ...COLUMNS, from: "a", to: "B" });
    assert.equal(summary.verdict, "different");
    assert.match(headline, /^a and b keep closer together in shared than in apart/);
    const params = { ...COLUMNS, from: "a", to: "b", statistics: ["K"], correction: "none", r: [0.1], permutations: 1 };
    const [a, b] = ["a", "b"].map((type) => images[7].filter((row) => row[2] === type));
    const pairs = a.flatMap(([x, y]) => b.filter(([u, v]) => Math.hypot(x - u, y - v) <= 0.1)).length;
    assertNear((await run("compare-groups", file, params)).tables["curves-K"]["7 (shared)"], [pairs / 1600], {
      rel: 1e-12,
    });
  });

  it("lists the types where one is not there, and says which are too rare", async () => {
    await assertRefused(run("compare-groups", file, { ...COLUMNS, from: "d" }), /no type "d".*"a", "b" and "c"/);
    await assertRefused(
      run("compare-groups", file, { ...COLUMNS, from: "a", to: "c" }),
      /fewer than 3 points of a chosen type/,
    );
  });
});

describe("compare-groups on event series", () => {
  const EVENTS = { replicate: "cell", condition: "drug", period: [0, 100], permutations: 499 };
  const poisson = (rate, random, end = 100) => repeat(random.poisson(rate * end), () => end * random.uniform());
  const bursts = (rate, random) =>
    poisson(rate / 2, random, 99).flatMap((time) => [time, time + 0.05 * random.uniform()]);
  function recordings(draw) {
    const random = new Random(6);
    return csv(
      "time,cell,drug",
      repeat(12, (_, i) => draw(i >= 6, random).map((time) => [time, i, i < 6 ? "saline" : "drug"])).flat(),
    );
  }

  it("finds a difference of rates, with an interval that holds the true one", async () => {
    const file = recordings((isDrug, random) => poisson(isDrug ? 2 : 1, random));
    const { summary, headline, intervals, tables } = await run("compare-groups", file, {
      ...EVENTS,
      timeUnit: "seconds",
    });
    assert.match(headline, /^Events are more frequent in drug than in saline, by [\d.]+ per second/);
    assert.ok(summary.verdict === "different" && intervals.difference[0] < 1 && intervals.difference[1] > 1);
    assert.deepEqual(tables.replicates.rate, tables.replicates.events.map((count) => count / 100));
  });

  it("does not take a lower rate for a stronger response", async () => {
    const file = recordings((isDrug, random) => poisson(isDrug ? 0.6 : 0.15, random));
    const { tables: { differences } } = await run("compare-groups", file, EVENTS);
    assert.deepEqual(differences.statistic, ["rate"]);
  });

  it("finds a difference of responses at equal rates, and measures it as a direct count does", async () => {
    const file = recordings((isDrug, random) => (isDrug ? bursts : poisson)(2, random));
    const { headline, findings, tables } = await run("compare-groups", file, { ...EVENTS, lags: [0.05, 0.2] });
    assert.match(headline, /^Events come more in bursts in drug/);
    assert.deepEqual(findings, ["No difference shows in the rate."]);
    const times = poisson(2, new Random(6)), rate = (times.length - 1) / 100;
    const direct = [0.05, 0.2].map((lag) =>
      mean(
        times.map((start) =>
          times.filter((time) => time > start && time <= start + lag).length - rate * Math.min(lag, 100 - start)
        ),
      )
    );
    assertNear(tables["curves-response"]["0 (saline)"], direct, { abs: 1e-12 });
  });

  it("takes each trial for a replicate, a silent one too, and finds when the rates differ", async () => {
    const random = new Random(8),
      rows = repeat(30, (_, trial) => {
        const own = trial === 4
          ? []
          : [...poisson(8, random, 1), ...poisson(60, random, 0.1).map((time) => time + (trial % 2 ? 0.2 : 0.7))];
        return [...own.map((time) => [time, "u1"]), [0.5, "u2"]].map((
          row,
        ) => [...row, trial, trial % 2 ? "early" : "late"]);
      });
    const params = {
      condition: "tone",
      period: [0, 1],
      columns: { trial: "trial" },
      filter: [{ column: "unit", equals: "u1" }],
    };
    const { summary, tables: { differences, replicates } } = await run(
      "compare-groups",
      csv("time,unit,trial,tone", rows.flat()),
      params,
    );
    assert.deepEqual([summary.replicates, replicates.events[replicates.replicate.indexOf("trial 4")]], [30, 0]);
    const early = differences.statistic.findIndex((name, i) => name === "profile" && differences.higher[i] === "early");
    assertBetween(differences.from[early], 0.18, 0.3);
  });

  it("counts a recording that a filter on the species empties as a rate of zero", async () => {
    const random = new Random(2),
      rows = repeat(
        8,
        (_, i) =>
          [...poisson(i === 0 ? 0 : 0.2, random).map((time) => [time, "fox"]), [50, "deer"]].map((
            row,
          ) => [...row, i, i < 4 ? "wood" : "field"]),
      );
    const file = csv("time,species,cell,drug", rows.flat());
    const { tables } = await run("compare-groups", file, { ...EVENTS, filter: [{ column: "species", equals: "fox" }] });
    assert.equal(tables.replicates.rate[tables.replicates.replicate.indexOf("0")], 0);
  });
});
