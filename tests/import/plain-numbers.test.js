import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { decimalOfBytes } from "../../core/data/cells/scan-decimal.ts";
import { readTable } from "../../core/data/formats/read-file.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertRefused } from "../support/assertions.js";
import { open, readPoints } from "../support/import.js";

const encode = (text) => new TextEncoder().encode(text);
const fromBytes = (text) => decimalOfBytes(encode(`7${text}7`), 1, text.length + 1, 0x2e);

describe("decimals read from bytes", () => {
  it("are exactly what Number gives, however programs write them", () => {
    const random = new Random(1);
    for (let i = 0; i < 20_000; i++) {
      const value = (random.uniform() + 0.01) * 10 ** (random.below(12) - 2) * (i % 2 ? 1 : -1);
      for (const text of [String(value), value.toExponential(18), value.toFixed(i % 11), value.toPrecision(17)]) {
        assert.equal(fromBytes(text), Number(text), text);
      }
    }
  });

  it("are right or left to the general reader, even half way between two doubles", () => {
    const nearTies = fc.tuple(fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n }), fc.nat(5), fc.integer({ min: -1, max: 1 }))
      .map(([whole, halvings, step]) => {
        const digits = String((2n * whole + 1n) * 5n ** BigInt(halvings) + BigInt(step));
        return `${digits.slice(0, digits.length - halvings)}.${digits.slice(digits.length - halvings)}`;
      });
    const anything = fc.stringMatching(/^-?\d{0,24}\.?\d{0,24}(?:[eE][-+]?\d{0,4})?[.e-]?$/);
    const property = fc.property(fc.oneof(nearTies, anything), (text) => {
      const value = fromBytes(text);
      assert.ok(Number.isNaN(value) || (text !== "" && Object.is(value, Number(text))), text);
    });
    fc.assert(property, { seed: 1, numRuns: 6000 });
  });
});

describe("a long file of plain numbers", () => {
  const random = new Random(2);
  const rows = Array.from(
    { length: 3000 },
    (_, i) => [random.uniform() * 1e3, -random.uniform() * 1e-3, i % 3].map(String),
  );
  const ODD = [
    ["NA", "1", "1"],
    ["+5", " 6 ", "0"],
    ['"7.5"', "1e-300", "2"],
    ["# 1", "2", "3"],
    ["x", "y", "k"],
    [""],
    ["1", "2"],
  ];
  const fileOf = (lines, separator, ending) =>
    [["x", "y", "k"], ...lines].map((cells) => cells.join(separator)).join(ending);

  for (const [separator, ending] of [[",", "\n"], ["\t", "\r\n"], [";", "\n"]]) {
    it(`gives what the general reader gives, with ${JSON.stringify(separator + ending)}`, async () => {
      const lines = rows.flatMap((row, i) => i % 400 === 399 ? [ODD[(i - 399) / 400], row] : [row]);
      // A space at the end of each line keeps it from being plain.
      const [plain, padded] = [ending, ` ${ending}`].map((ending) => encode(fileOf(lines, separator, ending)));
      assert.ok((await readTable(plain, {})).grid.plainNumbers.has(1));
      assert.equal((await readTable(padded, {})).grid.plainNumbers, undefined);
      for (const options of [{}, { filter: [{ column: "x", min: 20 }] }, { filter: [{ column: "k", equals: 1 }] }]) {
        assert.deepEqual(await readPoints(plain, options), await readPoints(padded, options));
      }
    });
  }

  it("can be read again, by groups", async () => {
    const data = await open(fileOf(rows, ",", "\n"));
    assert.deepEqual([...data.pattern().coordinates], rows.flatMap(([x, y]) => [+x, +y]));
    const expected = rows.filter((row) => row[2] === "1").flatMap(([x, y]) => [+x, +y]);
    assert.deepEqual([...data.groups("k")[1].pattern().coordinates], expected);
  });

  it("names the line of a slip", () =>
    assertRefused(readPoints(fileOf(rows.with(2500, ["1.5.2", "3", "0"]), ",", "\n")), /line 2502.*"1.5.2"/));
});
