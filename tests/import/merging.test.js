import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { mergeSightings } from "../../core/data/space/merge.ts";
import { Random } from "../../core/numeric/random.ts";
import { run, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertWarns } from "../support/assertions.js";
import { assertAsks, readPoints } from "../support/import.js";

function patternOf(sightings, dimension, side) {
  const window = { kind: "box", min: Array(dimension).fill(-side), max: Array(dimension).fill(2 * side) };
  const coordinates = Float64Array.from(sightings.flatMap(({ place }) => place));
  return {
    coordinates,
    dimension,
    count: sightings.length,
    window,
    frames: Float64Array.from(sightings, ({ frame }) => frame),
  };
}

/** Every pair is tried, until no label changes. */
function slowMeans(sightings, { distance, frames }) {
  const labels = sightings.map((_, i) => i);
  const isLinked = (a, b) =>
    Math.abs(a.frame - b.frame) <= frames &&
    Math.hypot(...a.place.map((value, axis) => value - b.place[axis])) <= distance;
  let before = "";
  while (before !== String(labels)) {
    before = String(labels);
    sightings.forEach((a, i) =>
      sightings.forEach((b, j) => isLinked(a, b) && (labels[i] = labels[j] = Math.min(labels[i], labels[j])))
    );
  }
  return [...Map.groupBy(sightings, (_, i) => labels[i]).values()].flatMap((own) =>
    own[0].place.map((_, axis) => own.reduce((total, { place }) => total + place[axis], 0) / own.length)
  );
}

/** Molecules in a square of 5,000, each seen about four times, with an error of 10 and dark spells from `spell`. */
function blinking(count, seed, spell, goesOn = 0.75) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const centre = [5000 * random.uniform(), 5000 * random.uniform()], seen = [];
    let frame = random.below(20_000);
    do seen.push({ place: centre.map((value) => value + 10 * random.normal()), frame: frame += spell(random) }); while (
      random.uniform() < goesOn
    );
    return seen;
  }).flat();
}

const briefly = (random) => 1 + random.below(2) * random.below(3);

describe("merging sightings", () => {
  it("gives the means that trying every pair gives, in one to four dimensions", () => {
    for (let seed = 0; seed < 24; seed++) {
      const random = new Random(seed),
        dimension = 1 + seed % 4,
        rule = { distance: 0.03 * dimension ** 1.7, frames: random.below(6) };
      const sightings = Array.from(
        { length: 90 },
        () => ({ place: Array.from({ length: dimension }, () => random.uniform()), frame: random.below(20) }),
      );
      assertNear(
        mergeSightings(patternOf(sightings, dimension, 1), rule).pattern.coordinates,
        slowMeans(sightings, rule),
        { abs: 1e-12 },
      );
    }
  });

  it("finds a rule that recovers the molecules, whatever the order of the rows", () => {
    const sightings = blinking(500, 1, briefly),
      { pattern, rule, warning } = mergeSightings(patternOf(sightings, 2, 5000), "auto");
    // The median distance between two sightings is 1.665 errors.
    assertNear(rule.distance, 3.5 * 16.65, { rel: 0.08 });
    assertBetween(pattern.count, 495, 505);
    assert.deepEqual([rule.frames, warning], [12, undefined]);
    assert.deepEqual(mergeSightings(patternOf(sightings.toReversed(), 2, 5000), "auto").rule, rule);
  });

  it("merges nothing where nothing blinks, however clustered the molecules are", () => {
    const random = new Random(2),
      sightings = blinking(60, 2, briefly, 0.97).map(({ place }) => ({ place, frame: random.below(300) }));
    const { pattern, rule } = mergeSightings(patternOf(sightings, 2, 5000), "auto");
    assert.deepEqual([pattern.count, rule], [sightings.length, undefined]);
  });

  it("says when molecules return after longer dark spells than the rule allows", () => {
    const sightings = blinking(500, 3, (random) => random.below(4) ? 1 : 1 + random.below(300));
    assert.match(mergeSightings(patternOf(sightings, 2, 5000), "auto").warning, /have not levelled off/);
  });

  it("keeps channels apart, and gives each molecule its first line and its mean mark", async () => {
    const file = "frame,x,y,channel,size\n1,0,0,r,2\n1,0,0,g,7\n2,2,0,r,4\n9,50,50,g,1",
      merge = { distance: 5, frames: 1 };
    const merged = await readPoints(file, { merge, columns: { type: "channel", mark: "size" } });
    assert.deepEqual([merged.points, [...merged.lines], [...merged.marks], merged.frames], [
      [[1, 0], [0, 0], [50, 50]],
      [2, 3, 5],
      [3, 7, 1],
      undefined,
    ]);
    assertWarns(merged, /Merged 4 sightings into 3 molecules/);
  });

  it("needs frames, which dates never are, and shows the lags in the result", async () => {
    const dated = "x,y,frame\n1,1,2020-01-01\n2,2,2020-01-02";
    await assertAsks(readPoints(dated, { merge: "auto" }), /needs each sighting's frame/, "columns.frame");
    const file = textFile(
      ["frame,x,y", ...blinking(80, 4, briefly).map(({ frame, place }) => [frame, ...place])].join("\n"),
    );
    const { tables: { blinking: { share } }, plots } = await run("graph", file, { merge: "auto" });
    assert.ok(share[0] > 0.5 && !(share.at(-2) > 0.01) && plots.some(({ name }) => name === "blinking"));
  });
});
