import { plural } from "../../text/format.ts";
import { checkpoint } from "../../checkpoint.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { parseDegrees, parseNumber, parsePlainNumber } from "../cells/numbers.ts";
import { decimalOfBytes } from "../cells/scan-decimal.ts";
import { quote } from "../../text/quote.ts";
import type { Reading } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { decimalMark } from "./decimal-mark.ts";

/** A column's numbers, with NaN where they are missing. Anything else is an error that gives its place. */
export function readNumbers(reading: Reading, column: Column, isDegrees = false): Float64Array {
  const { table, rows } = reading, { grid } = table, { index } = column;
  const mark = decimalMark(reading, column), markByte = mark === "point" ? 0x2e : 0x2c;
  const known = mark === "point" ? grid.plainNumbers?.take(index, rows, grid.length) : undefined;
  const values = known ?? new Float64Array(rows.length), grouped: number[] = [];

  const readUnusual = (text: string, i: number): number => {
    const plain = parsePlainNumber(text, mark);
    if (!Number.isNaN(plain) || isMissing(text)) return plain;
    const value = parseNumber(text, mark), otherMark = mark === "point" ? "comma" : "point";
    if (!Number.isNaN(value)) {
      if (!Number.isNaN(parsePlainNumber(text, otherMark))) grouped.push(i);
      return value;
    }
    if (!Number.isNaN(parseNumber(text, otherMark))) {
      throw table.badCell(
        rows[i],
        column,
        `is not a number with a decimal ${mark}, as the column is read`,
        "decimalMark",
      );
    }
    if (isDegrees && !Number.isNaN(parseDegrees(text))) return parseDegrees(text);
    throw table.badCell(rows[i], column, "is not a number");
  };

  for (let i = 0; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    if (known && !Number.isNaN(known[i])) continue;
    if (grid.open(rows[i], index + 1) <= index) values[i] = NaN;
    else {
      const value = decimalOfBytes(grid.bytes, grid.from[index], grid.to[index], markByte);
      values[i] = Number.isNaN(value) ? readUnusual(grid.openText(index), i) : value;
    }
  }
  if (grouped.length > 0 && !reading.options.decimalMark) {
    const [first] = grouped, example = `${quote(table.text(rows[first], column))} on ${table.place(rows[first])}`;
    reading.warn(
      `Read ${plural(grouped.length, "number")} in ${quote(column.name)} with a thousands separator, such as ` +
        `${example} as ${values[first]}. Set decimalMark if that is wrong.`,
    );
  }
  return values;
}
