import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { strToU8, unzipSync, zipSync } from "fflate";
import { inspectSource } from "../../core/data/inspect.ts";
import { scanXml } from "../../core/data/formats/scan-xml.ts";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints } from "../support/import.js";
import { workbook } from "../support/workbook.js";

const TREES = [["Plot 3"], [], [null, "x", "y"], [null, 1.234, "2.5"], [null, 3, 4]];

describe("workbooks", () => {
  it("read the first sheet with positions, or the one named", async () => {
    const bytes = workbook({ Notes: [["Read me"]], Trees: TREES, Shrubs: [["x", "y"], [5, 6], [7, 8]] });
    const read = await readPoints(bytes);
    assert.deepEqual(read.points, [[1.234, 2.5], [3, 4]]);
    assertWarns(read, /"Trees" was read, not "Shrubs"/);
    assert.deepEqual((await readPoints(bytes, { sheet: "Shrubs" })).points, [[5, 6], [7, 8]]);
    await assertAsks(open(bytes, { sheet: "Ferns" }), /"Notes", "Trees" and "Shrubs"/, "sheet");
  });

  it("read dates, and times of day beside them", async () => {
    const rows = [["date", "time"], [{ days: 43832 }, { days: 0.25 }], [{ days: 43850 }, { days: 1 / 3 }]];
    const options = { period: ["2020-01-01", "2020-02-01"], timeUnit: "hours" };
    assert.deepEqual((await readEvents(workbook({ Events: rows }), options)).times, [30, 464]);
  });

  for (
    const [days, settings, shown] of [
      [43832.5, {}, "2020-01-02T12:00:00"],
      [42370, { date1904: true }, "2020-01-02"],
      [59, { format: "[$-409]d\\-mmm" }, "1900-02-28"],
      [1.25, { format: "[h]:mm:ss" }, "30:00:00"],
      [43832.5, { format: '0.0 "days";[Red]-0.0\\m' }, 43832.5],
    ]
  ) {
    it(`show ${days} as ${shown} under ${JSON.stringify(settings)}`, async () => {
      const { firstRows } = await inspectSource({ bytes: workbook({ Events: [["time"], [{ days }]] }, settings) });
      assert.deepEqual(firstRows, [[shown]]);
    });
  }

  it("read shared texts, formulas' values, and cells without addresses", async () => {
    const strings = "<si><r><t>Centroid </t></r><r><rPr><b/></rPr><t>X &#181;m</t></r></si><si/>" +
      "<si><t>Y座標</t><rPh><t>ザヒョウ</t></rPh></si>";
    const rows = '<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>2</x:v></x:c><x:c r="XFD1" s="1"/></x:row>' +
      '<row><c><f>1+1</f><v>2</v></c><c><v>0.10000000000000001</v></c><c s="2"><v>43832</v></c></row>';
    const { columns, firstRows } = await inspectSource({ bytes: workbook({ Cells: rows }, { strings }) });
    assert.deepEqual(columns.map(({ name }) => name), ["Centroid X µm", "Y座標", "Column 3"]);
    assert.deepEqual(firstRows, [[2, 0.1, "2020-01-02"]]);
  });

  it("lose no formula that lacks its value, and tell of hidden rows", async () => {
    const cell = (inside, type = "n") => `<c t="${type}">${inside}</c>`;
    const rows = `<row>${cell("<v>1</v>").repeat(2)}</row><row hidden="1">${cell("<v>3</v>").repeat(2)}</row>`;
    const endingIn = (last) => readPoints(workbook({ Trees: `${rows}<row>${last.repeat(2)}</row>` }));
    await assertRefused(endingIn(cell("<f>A2+1</f><v/>")), /row 3.*"=A2\+1"/);
    const read = await endingIn(cell('<f>""</f><v></v>', "str"));
    assert.deepEqual(read.points, [[1, 1], [3, 3]]);
    assertWarns(read, /hides, such as row 2/);
  });

  it("keep a stored 1.234 beside text with decimal commas", async () => {
    const { points } = await readPoints(workbook({ Trees: [["x", "y"], [1.234, "2,5"], [3, "4,5"]] }));
    assert.deepEqual(points, [[1.234, 2.5], [3, 4.5]]);
  });

  it("give the row of a bad cell, and count #N/A as missing", async () => {
    const withCell = (cell) => readPoints(workbook({ Trees: [...TREES, [null, 5, cell]] }));
    await assertRefused(withCell("tall"), /row 6, column "y"/);
    await assertRefused(withCell({ error: "#DIV/0!" }), /row 6, column "y" holds "#DIV/);
    assertWarns(await withCell({ error: "#N/A" }), /missing.*row 6/);
  });

  it("lose no row of a long sheet", async () => {
    const rows = Array.from({ length: 30_000 }, (_, i) => [i + 0.5, i % 7]);
    assert.deepEqual((await readPoints(workbook({ Trees: [["x", "y"], ...rows] }))).points, rows);
  });

  it("scan the same wherever their pieces part", () => {
    const bytes = strToU8('<a k="1>2"><t>é&amp;日</t><b/><t><![CDATA[<i>&]]> x</t></a>');
    for (let size = 1; size <= bytes.length; size++) {
      const found = [], pieces = Array.from(bytes, (_, i) => bytes.subarray(i * size, (i + 1) * size));
      scanXml(pieces, "workbook", (name, _, text) => found.push(name + text));
      assert.deepEqual(found, ["a", "té&日", "/t", "b", "/b", "t<i>& x", "/t", "/a"]);
    }
  });

  it("are refused when damaged, or past the limits", async () => {
    await assertRefused(open(workbook({ Trees: TREES }).subarray(0, 200)), /damaged/);
    await assertRefused(open(workbook({ Trees: "<row><c><v>1</v>" })), /damaged/);
    await assertRefused(open(zipSync({ "trees.png": new Uint8Array(9) })), /ZIP archive, but holds no/);
    await assertRefused(open(workbook({ Far: '<row><c r="XFD1"><v>1</v></c></row>' })), /limit.*columns/);
    const sparse = '<row><c r="NAA1"><v>1</v></c></row>' + "<row><c><v>1</v></c></row>".repeat(4000);
    await assertRefused(open(workbook({ Sparse: sparse })), /limit.*cells/);
    const large = zipSync({ "xl/workbook.xml": [new Uint8Array(2 ** 20), { level: 0 }] });
    // The archive's directory, at its end, states each part's unpacked size.
    const entry = large.findLastIndex((byte, at) => byte === 0x50 && large[at + 2] === 1);
    new DataView(large.buffer).setUint32(entry + 24, 2 ** 29, true);
    await assertRefused(open(large), /limit.*unpacked/);
  });

  it("give a result or an input error after any damage to their XML", () => {
    const parts = unzipSync(workbook({ Trees: [...TREES, [{ days: 43832 }, 5, 6]] })), names = Object.keys(parts);
    const edits = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(), fc.constantFrom(...'<>/"&9-Aes ')));
    return fc.assert(
      fc.asyncProperty(edits, async (list) => {
        const copy = structuredClone(parts);
        for (const [name, at, letter] of list) copy[name][at % copy[name].length] = letter.charCodeAt(0);
        await inspectSource({ bytes: zipSync(copy, { level: 0 }) }).then(
          ({ rows }) => assert.ok(rows >= 1 && rows <= 6),
          (error) => assert.equal(error.name, "InputError", error.stack),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
