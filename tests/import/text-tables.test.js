import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspectSource } from "../../core/data/inspect.ts";
import { LIMITS } from "../../core/data/limits.ts";
import { dataFile } from "../support/analysis.js";
import { assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, open, readEvents, readPoints, sourceOf } from "../support/import.js";

const POINTS = [[0.5, 1.25], [2.5, 3.75], [4.5, 0.25]];
const ROWS = "0.5,1.25\n2.5,3.75\n4.5,0.25\n";
const WINDOW = { window: [0, 5, 0, 5] };

const QUIET = {
  "mixed line ends": "x,y\r\n0.5,1.25\r2.5,3.75\n4.5,0.25",
  "a byte-order mark": `\uFEFFx,y\n${ROWS}`,
  "titles, comments and blank rows":
    "Plot 3, May 2020\n\n# made by hand\nx,y\n0.5,1.25\n,\n  \n# a remark\n2.5,3.75\n4.5,0.25\n\n",
  "details above the header": `Pixel size,0.5\nDate,2020-01-31\nx,y\n${ROWS}`,
  "a header that starts with #": "# my points\n# y x\n1.25 0.5\n3.75  2.5\n0.25\t4.5\n",
  "R's header, a field short": '"x" "y" "sp"\n"7" 0.5 1.25 "a b"\n"2" 2.5 3.75 "c"\n"9" 4.5 0.25 "d"\n',
  "R's column X of row numbers": '"X","x","y"\n1,0.5,1.25\n2,2.5,3.75\n3,4.5,0.25\n',
  "decimal commas in quotes": 'x,y\n"0,5","1,25"\n"2,5","3,75"\n"4,5","0,25"\n',
  "decimal commas between spaces": "x y\n0,5 1,25\n2,5 3,75\n4,5 0,25\n",
  "a declared separator": `sep=;\nx;y\n${ROWS.replaceAll(",", ";")}`,
  "a separator after every row": `x,y\n${ROWS.replaceAll("\n", ",\n")}`,
  "a Markdown table": "| x | y |\n|---|---|\n| 0.5 | 1.25 |\n| 2.5 | 3.75 |\n| 4.5 | 0.25 |\n",
  "names of two words in aligned columns": "Centroid Y   Centroid X\n1.25  0.5\n3.75  2.5\n0.25  4.5\n",
  "a header of several rows": `POSITION_X,POSITION_Y\nX,Y\n(micron),(micron)\n${ROWS}`,
  "a code fence": `\`\`\`csv\nx,y\n${ROWS}\`\`\`\n`,
  "two files joined": "x,y\n0.5,1.25\nx,y\n2.5,3.75\n4.5,0.25\n",
  "escaped quotes and line breaks": 'note,x,y\n"a ""b"", c",0.5,1.25\n"two\nlines",2.5,3.75\n,4.5,0.25\n',
  "stray quotes that would swallow rows": 'note\tx\ty\n"old mill\t0.5\t1.25\nbridge\t2.5\t3.75\n12"\t4.5\t0.25\n',
  "other separators inside text": "x,y,tags\n0.5,1.25,1;2;3\n2.5,3.75,4;5;6\n4.5,0.25,7;8;9\n",
  "labels that all start with #": "id,x,y\n#1,0.5,1.25\n#2,2.5,3.75\n#3,4.5,0.25\n",
  "full-width digits and exponents": "x,y\n０．５,125E-2\n+2.5,.375D+01\n4.5,0.25\n",
  "a fault in a column that is not used": 'x,y,mass\n0.5,1.25,"1,234"\n2.5,3.75,heavy\n4.5,0.25,3\n',
};

const NOTED = {
  "no header": [ROWS, /read as the coordinates/],
  "a title and no header": [`Seedlings of 2020\n${ROWS}`, /read as the coordinates/],
  "row numbers and no header": ["1 0.5 1.25\n2 2.5 3.75\n3 4.5 0.25\n", /"Column 2" and "Column 3"/],
  "missing coordinates": [
    `x,y\nNA,1\n${ROWS}3,\n#N/A,n/a\n1\n`,
    /4 rows with a missing coordinate, the first on line 2/,
  ],
  "a row of totals": [`name,x,y\n${ROWS.replace(/^(?=.)/gm, "oak,")}Total,7.5,5.25\n`, /1 row of totals.*"Total"/],
  "a missing first row and no header": [`NA,NA\n${ROWS}`, /1 row with a missing coordinate/],
  "rows inside a quoted cell": ['x,y,note\n0.5,1.25,"a\n1,1,b"\n2.5,3.75,c\n4.5,0.25,d\n', /quote on line 2 encloses/],
  "a footer": [`x,y\n${ROWS}(3 rows)\n`, /"\(3 rows\)"/],
  "a row that is commented out": [`x,y\n${ROWS}#1.5,1.5\n`, /marked as a comment, the first on line 5/],
  "a remark after a row": ["x,y\n0.5,1.25,checked\n2.5,3.75\n4.5,0.25\n", /more or fewer fields.*line 2/],
  "a last column without a name": [`x,y\n${ROWS.replaceAll("\n", ",7\n")}`, /last column was taken to have no name/],
};

const REFUSED = {
  "an empty file": [" \n", /empty/],
  "a header alone": ["x,y\n", /no rows/],
  "prose": ["Dear Ann,\nhere are the trees.\n", /not a table/],
  "a web page": ["<!DOCTYPE html>\n<p>1,2</p>", /web page/],
  "an image": [Uint8Array.fromHex("89504e470d0a1a0a"), /an image/],
  "binary data": [Uint8Array.from({ length: 500 }, (_, i) => (i * i) % 251), /binary/],
  "a word among the numbers": ["x,y\n\n0.1,0.2\n0.3,tall\n0.5,0.6\n", /line 4, column "y" holds "tall"/],
  "a word in the first row": ["x,y\nabc,def\n0.3,0.4\n0.5,0.6\n", /line 2, column "x"/],
  "a word in a first row without a header": ["0.1,O.2\n0.3,0.4\n0.5,0.6\n", /line 1, column "Column 2"/],
  "a word after a cell of two lines": ['n,x,y\n"a\r\nb",1,2\nc,3,?!\n', /line 4, column "y"/],
  "words alone": ["x,y\na,b\nc,d\n", /line 2, column "x"/],
  "infinity": ["x,y\n1,2\n3,Inf\n4,5\n", /line 3/],
  "a number too large": ["x,y\n1,2\n3,1e999\n4,5\n", /line 3/],
  "a hexadecimal number": ["x,y\n1,2\n3,0x10\n4,5\n", /line 3/],
  "decimal commas between commas": ["x,y\n0,5,1,25\n2,5,3,75\n", /line 2 there are 4 fields.*Decimal commas/],
  "one decimal comma between commas": [
    "x,y,sp\n0.5,1.25,oak\n2,5,3.75,ash\n4.5,0.25,elm\n",
    /line 3 there are 4 fields/,
  ],
  "a gap in a table of spaces": ["id x y\n1 0.5 1.25\n2 3.75\n3 4.5 0.25\n", /line 3 there are 2 fields/],
  "one point": ["x,y\n1,2\n", /Too few points: 1 point/],
  "too many columns": [`${"1,".repeat(LIMITS.columns)}1\n`.repeat(2), /limit of 10,000 columns/],
};

describe("text tables", () => {
  for (const [name, text] of Object.entries(QUIET)) {
    it(`reads ${name} like a clean file`, async () => {
      const { points, warnings } = await readPoints(text, WINDOW);
      assert.deepEqual({ points, warnings }, { points: POINTS, warnings: [] });
    });
  }
  for (const [name, [text, warning]] of Object.entries(NOTED)) {
    it(`reads ${name}, and says so`, async () => {
      const read = await readPoints(text, WINDOW);
      assert.deepEqual(read.points, POINTS);
      assertWarns(read, warning);
    });
  }
  for (const [name, [file, message]] of Object.entries(REFUSED)) {
    it(`refuses ${name}`, () => assertRefused(readPoints(file), message));
  }

  it("takes pandas's 0, 1 for a header, unless told that there is none", async () => {
    const text = `0,1\n${ROWS}${ROWS}`, read = await readPoints(text);
    assert.equal(read.count, 6);
    assertWarns(read, /headerLine/);
    assert.equal((await readPoints(text, { headerLine: 0 })).count, 7);
  });

  it("tells whole-number points under a title from one column of numbers", async () => {
    assert.deepEqual((await readPoints("Trees\n300 400\n100 200\n")).points, [[300, 400], [100, 200]]);
  });

  it("follows a stated header line and delimiter", async () => {
    const options = { headerLine: 3, delimiter: "comma", columns: ["a", "b"] };
    assert.deepEqual((await readPoints(`x,y\n9,9\na,b\n${ROWS}`, options)).points, POINTS);
  });
});

describe("encodings", () => {
  const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  const names = async (file, options) =>
    (await inspectSource({ ...sourceOf(file), options })).columns.map(({ name }) => name);

  it("tells Windows-1252 from Shift-JIS", async () => {
    assert.deepEqual(await names(latin1("Fläche,x µm,Ann\x92s\n1,2,3\n")), ["Fläche", "x µm", "Ann’s"]);
    assert.deepEqual(await names(dataFile("formats/shift-jis.csv")), ["番号", "X座標", "Y座標"]);
    assert.deepEqual(await names(latin1("\x94\x4e,\x8c\x8e,\x93\xfa\n2020,1,2\n")), ["年", "月", "日"]);
  });

  it("keeps to UTF-8 despite one stray byte", async () => {
    assert.deepEqual(await names(latin1("x \xc2\xb5m,y \xc2\xb5m,sp\n1,2,caf\xe9\n")), ["x µm", "y µm", "sp"]);
  });

  it("follows a stated encoding, and refuses an unknown one", async () => {
    assert.deepEqual(await names(latin1("\xe2\xe8\xe4,x,y\n1,2,3\n"), { encoding: "windows-1251" }), ["вид", "x", "y"]);
    await assertAsks(open(ROWS, { encoding: "morse" }), /not a known encoding/, "encoding");
  });
});

describe("decimal marks", () => {
  const xs = async (text, options) => (await readPoints(text, options)).points.map(([x]) => x);

  it("asks about 1,234 where nothing settles it", async () => {
    const text = "x\ty\n1,234\t5\n2,500\t7\n";
    await assertAsks(xs(text), /line 2.*decimal comma or a thousands separator/, "decimalMark");
    assert.deepEqual(await xs(text, { decimalMark: "comma" }), [1.234, 2.5]);
    assert.deepEqual(await xs(text, { decimalMark: "point" }), [1234, 2500]);
    await assertAsks(xs("x;y\n1.234;5\n950;7\n"), /decimal point or a thousands/, "decimalMark");
  });

  it("lets the rest of the column, or the other columns, settle it", async () => {
    assert.deepEqual(await xs("x\ty\n1,234\t5\n0,5\t7\n"), [1.234, 0.5]);
    assert.deepEqual(await xs("x\ty\n1,234\t5,5\n2,500\t7\n"), [1.234, 2.5]);
    assert.deepEqual(await xs("x;y\n1.234,5;5\n2 500,25;7\n"), [1234.5, 2500.25]);
    const read = await readPoints('x,y\n"1,234",5.5\n950,7\n');
    assert.deepEqual(read.points, [[1234, 5.5], [950, 7]]);
    assertWarns(read, /"1,234" on line 2 as 1234/);
  });

  it("does not let one stray comma turn decimals into thousands", () =>
    assertRefused(xs("x;y\n36.491;1\n36.592;2\n36,5;3\n36.549;4\n"), /line 4, column "x"/));

  it("reads one column of decimal commas as one column", async () => {
    assert.deepEqual((await readEvents("time\n16,5\n21,75\n30,25\n")).times, [16.5, 21.75, 30.25]);
    assert.deepEqual((await readEvents("16,05\n21,75\n30,25\n")).times, [16.05, 21.75, 30.25]);
  });
});
