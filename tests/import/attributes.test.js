import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspectSource } from "../../core/data/inspect.ts";
import { pointsTable } from "../../core/data/pattern-map.ts";
import { NO_TYPE } from "../../core/data/types.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { run } from "../support/analysis.js";
import { assertBetween, assertNear, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints, sourceOf } from "../support/import.js";

/** `count` random places in a square of side 100, each followed by the cells that `more` gives. */
function places(header, count, more) {
  const random = new Random(1);
  return [
    `x,y,${header}`,
    ...Array.from({ length: count }, (_, i) => {
      const place = [100 * random.uniform(), 100 * random.uniform()];
      return [...place, ...[more(i, place)].flat()];
    }),
  ].join("\n");
}

const areaOf = ({ window }) => createWindow(window).volume;

describe("types and marks", () => {
  it("takes those that are plainly present, and only proposes the rest", async () => {
    const kinds = (i) => ["oak", "ash"][i % 2], sizes = (i) => 10 + i % 17;
    for (
      const [header, more, type, mark] of [
        ["species,dbh", (i) => [kinds(i), sizes(i)], "species", "dbh"],
        ["outcome", kinds, "outcome", undefined],
        ["age class", (i) => i % 3, "age class", undefined],
        ["height", sizes, undefined, "height"],
        ["colour,shape", (i) => [kinds(i), kinds(i >> 1)], undefined, undefined],
        ["Area,Mean", (i) => [sizes(i), sizes(i + 3)], undefined, undefined],
        ["image", kinds, undefined, undefined],
        ["type", (i) => i === 7 ? "quarry blast" : "earthquake", undefined, undefined],
      ]
    ) {
      const { typeColumn, markColumn } = await readPoints(places(header, 60, more));
      assert.deepEqual([typeColumn, markColumn], [type, mark], header);
    }
    const { proposals } = await inspectSource(
      sourceOf(places("colour,Area,Mean", 60, (i) => [kinds(i), sizes(i), i % 7])),
    );
    assert.deepEqual([proposals.type, proposals.mark], [["colour"], ["Area", "Mean"]]);
  });

  it("never takes an identifier for either", async () => {
    const file = places("type,tree id,tag,FID", 60, (i) => [`t${i}`, i + 1, 500 + 3 * i, i]);
    const { proposals, pattern } = await inspectSource(sourceOf(file));
    assert.deepEqual([proposals.type, proposals.mark, pattern.types, pattern.marks], Array(4).fill(undefined));
    assert.deepEqual(proposals.id, ["tree id", "tag", "FID", "type"]);
  });

  it("keeps a point without a type among the places, and counts it out of an analysis of types", async () => {
    const data = await open(places("species,dbh", 30, (i) => [i === 4 ? "" : ["b", "a"][i % 2], i < 2 ? "NA" : i]));
    assert.deepEqual([data.pattern().count, data.pattern().types[4], pointsTable(data.pattern()).type[4]], [
      30,
      NO_TYPE,
      undefined,
    ]);
    const { count, typeNames, types, window } = data.typedPattern();
    assert.deepEqual([count, typeNames, types[0], window], [29, ["a", "b"], 1, data.pattern().window]);
    assert.deepEqual([...data.markedPattern().marks.subarray(0, 2)], [2, 3]);
    assertWarns(data, /Left out 1 row with a missing type in "species", the first on line 6/);
    assertWarns(data, /Left out 2 rows with a missing mark/);
  });

  it("asks which column where several could be meant, and refuses more types than the limit", async () => {
    const data = await open(places("colour,shape", 30, (i) => ["ab"[i % 2], "cde"[i % 3]]));
    assert.throws(() => data.typedPattern(), { message: /any of "colour" and "shape"/, field: "columns.type" });
    assert.throws(() => data.markedPattern(), { field: "columns.mark" });
    await assertAsks(
      readPoints(places("cell", 1001, (i) => `c${i}`), { columns: { type: "cell" } }),
      /limit of 1,000 types/,
      "columns.type",
    );
    await assertAsks(
      readPoints(places("kind", 9, () => "a"), { columns: { mark: "kind" } }),
      /must be numbers/,
      "columns.mark",
    );
  });

  it("finds magnitudes by itself, and keeps every row's own after sorting", async () => {
    const { output } = await readEvents("time,mag,id\n3,2.5,c\n1,?,a\n2,x,b\n4,3,d\n5,4,e", { columns: { id: "id" } });
    assert.deepEqual([[...output.magnitudes], [...output.lines], output.ids], [[NaN, NaN, 2.5, 3, 4], [3, 4, 2, 5, 6], [
      ..."abcde",
    ]]);
  });

  it("does not take events of different types at one time for ties", async () => {
    const data = await open("time,unit\n1,a\n1,b\n2,a\n2,a", { columns: { type: "unit" }, duplicates: "drop" });
    assert.deepEqual([...data.typedEvents().output.types], [0, 1, 0]);
  });
});

describe("lines and ids", () => {
  it("follow their rows through a filter, a blank and a window, as text", async () => {
    const file = "# trees\nx,y,tag,sp\n1,1,007,a\n2,2,8,b\n,3,9,a\n50,4,10,a\n5,5,__proto__,a\n6,6,007,a";
    const options = {
      columns: { id: "tag" },
      filter: [{ column: "sp", equals: "a" }],
      window: [0, 9, 0, 9],
      outside: "drop",
    };
    const pattern = await readPoints(file, options), { line, id } = pointsTable(pattern);
    assert.deepEqual([[...line], id], [[3, 7, 8], ["007", "__proto__", "007"]]);
    assertWarns(pattern, /Ids repeat in "tag".*"007" on line 8/);
  });

  it("give places and times of the same rows together", async () => {
    const data = await open("x,y,time\n1,1,9\n2,2,\n,3,5\n4,4,1\n1,1,3\n6,6,20", { period: [0, 10], outside: "drop" });
    const { coordinates, times, lines } = data.datedPattern();
    assert.deepEqual([[...coordinates], [...times], [...lines]], [[1, 1, 4, 4, 1, 1], [9, 1, 3], [2, 5, 6]]);
    assert.doesNotMatch(data.warnings.join(), /duplicate/);
  });
});

describe("counts", () => {
  const file = "x,y,deaths\n0,0,0\n4,4,2\n5,6,1\n10,10,0", columns = { count: "deaths" };

  it("repeat a row, leave out one of 0, and take the window from all", async () => {
    const pattern = await readPoints(file, { columns, duplicates: "drop" });
    assert.deepEqual([pattern.points, [...pattern.lines]], [[[4, 4], [4, 4], [5, 6]], [3, 3, 4]]);
    assert.ok(areaOf(pattern) > 100);
    assert.equal(new Set((await readPoints(file, { columns, duplicates: "jitter" })).points.map(String)).size, 3);
    assert.deepEqual((await readEvents("time,n\n1,2\n2,0\n3,1", { columns: { count: "n" } })).times, [1, 1, 3]);
  });

  it("are pointed out where nobody named them, unless they are switched off", async () => {
    assertWarns(await readPoints(file), /"deaths" seems to hold counts/);
    assert.doesNotMatch((await readPoints(file, { columns: { count: null } })).warnings.join(), /deaths/);
  });

  it("are offered as a next step, as a batch is for pooled images", async () => {
    const images = places("image,deaths", 40, (i) => ["ab"[i % 2], i % 3]);
    const { nextSteps } = await run("graph", sourceOf(images), { graph: "mst", columns: { id: "x" } });
    assert.deepEqual(nextSteps.slice(0, 2).map(({ analysis, params }) => [analysis, params]), [
      ["graph", { columns: { id: "x", count: "deaths" } }],
      ["batch", { analysis: "graph", groupBy: "image", params: { graph: "mst" } }],
    ]);
  });

  it("refuse what is no count by its line, and too great a sum before it is expanded", async () => {
    await assertAsks(readPoints(`${file}\n1,1,-1`, { columns }), /line 6.*negative/, "columns.count");
    await assertAsks(readPoints(`${file}\n1,1,1.5`, { columns }), /line 6.*not a whole number/, "columns.count");
    await assertAsks(
      readPoints(`${file}\n1,1,1e12`, { columns }),
      /limit of 10,000,000 points.*line 6/,
      "columns.count",
    );
  });
});

describe("which rows, in which window", () => {
  const isCorner = ([x, y]) => x > 50 && x < 80 && y > 50 && y < 80;
  const areaWith = async (file, filter, more) => areaOf(await readPoints(file, { filter: [filter], ...more })) / 1e4;

  it("keeps the whole window for a type or a size, whatever the column is called", async () => {
    for (const column of ["species", "stain"]) {
      const file = places(`${column},other`, 600, (i, place) => [isCorner(place) && i % 2 ? "b" : "a", "uv"[i % 2]]);
      assertBetween(await areaWith(file, { column, equals: "b" }), 0.97, 1.03);
      assertBetween(await areaWith(file, { column, equals: "b" }, { estimateFrom: "kept-rows" }), 0.06, 0.11);
    }
    const sized = places("dbh", 600, (i, place) => isCorner(place) ? 50 + i % 9 : 10);
    assertWarns(await readPoints(sized, { filter: [{ column: "dbh", min: 40 }] }), /All rows were used.*"dbh"/);
  });

  it("narrows it for a plot, a range of coordinates, or a label that marks out a region", async () => {
    for (const column of ["plot", "owner"]) {
      const file = places(`${column},other`, 600, (i, place) => [isCorner(place) ? "b" : "a", "uv"[i % 2]]);
      assertBetween(await areaWith(file, { column, equals: "b" }), 0.07, 0.11);
      assertBetween(await areaWith(file, { column: "x", max: 30 }), 0.28, 0.32);
      assertWarns(await readPoints(file, { filter: [{ column, equals: "b" }] }), /Only the rows chosen by/);
    }
  });

  it("gives a type within an image that image's window, in groups too", async () => {
    const file = places(
      "image,type",
      900,
      (i, place) => [place[0] < 40 ? "left" : "right", isCorner(place) && i % 2 ? "b" : "a"],
    );
    const [image] = (await open(file, { filter: [{ column: "type", equals: "b" }] })).groups("image");
    assertBetween(areaOf(image.pattern()), 5800, 6200);
    const types = (await open(file, { filter: [{ column: "image", equals: "right" }] })).groups("type");
    assert.equal(types[0].pattern().window, types[1].pattern().window);
    assertBetween(areaOf(types[0].pattern()), 5800, 6200);
  });

  it("builds a stated window, an input series and a map once for all the groups", async () => {
    const window = { type: "Polygon", coordinates: [[[0, 0], [200, 0], [100, 150], [0, 100], [0, 0]]] };
    const file = places("time,image", 40, (i) => [i, "ab"[i % 2]]), inputs = ["time\n1\n2", "x,y\n5,5"];
    const [first, second] = (await open(file, { window, period: [0, 50] }, inputs)).groups("image");
    for (const take of [(data) => data.pattern().window, (data) => data.events().inputs[0], (data) => data.maps()[0]]) {
      assert.equal(take(first), take(second));
    }
  });

  it("estimates the period of one species from all of them", async () => {
    const { period } = await readEvents("time,species\n0,deer\n40,fox\n41,fox\n100,deer", {
      filter: [{ column: "species", equals: "fox" }],
    });
    assertNear(period, [0, 105], { abs: 1e-9 });
  });

  it("leaves a row outside the window or the period out of places and times alike", async () => {
    const file = "x,y,time\n1,1,1\n2,2,50\n30,3,3\n4,4,4\n5,5,", options = { window: [0, 9, 0, 9], period: [0, 9] };
    const data = await open(file, { ...options, outside: "drop" });
    assert.deepEqual([[...data.pattern().lines], [...data.events().output.lines]], [[2, 5, 6], [2, 5]]);
    const driven = await readEvents("time\n5", { period: [0, 9], inputOptions: [options] }, [file]);
    assert.deepEqual([...driven.inputs[0].lines], [2, 5]);
    assertWarns(await readPoints(file, { period: [0, 9] }), /period was not applied to the places.*line 3/);
  });

  it("filters by lists, and says what they miss", async () => {
    const file = "x,y,sp\n1,1,a\n2,2,b\n3,3,c\n4,4,\n5,5,a",
      linesOf = (test) => readPoints(file, { filter: [{ column: "sp", ...test }] });
    const [some, others] = await Promise.all([{ oneOf: ["a", "c", "z"] }, { noneOf: ["a"] }].map(linesOf));
    assert.deepEqual([[...some.lines], [...others.lines]], [[2, 4, 6], [3, 4, 5]]);
    assertWarns(some, /lists "z", which "sp" never is/);
    assertWarns(others, /kept 1 row in which "sp" is missing/);
  });

  it("points out a few far points that stretch the estimated window, with the filter that leaves them out", async () => {
    const file = `${places("other", 300, () => 1)}\n400,50,1\n50,-300,1`,
      { pattern: { strays }, warnings } = await inspectSource(sourceOf(file));
    assertWarns({ warnings }, /2 far points make the estimated window 16 times as large \(line 302 and line 303\)/);
    const mended = await readPoints(file, { filter: strays.filter });
    assert.ok(mended.count === 300 && areaOf(mended) < 10_300);
  });

  it("says so where a typed unit contradicts the headers", async () => {
    assertWarns(
      await readPoints("x [nm],y [nm]\n1,2\n3,5", { lengthUnit: "m" }),
      /given as "m", but the headers say nm/,
    );
    assert.doesNotMatch(
      (await readPoints("x [um],y [um]\n1,2\n3,5", { lengthUnit: "microns" })).warnings.join(),
      /unit/,
    );
  });
});
