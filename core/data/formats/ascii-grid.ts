import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import { formatNumber } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { decimalOfBytes } from "../cells/scan-decimal.ts";
import { checkLimit } from "../limits.ts";
import { damaged, type FileContents, type RawFile } from "./format.ts";

const WHAT = "ASCII grid";
const SETTING = /\s*(n(?:cols|rows)|[xy]ll(?:corner|cent(?:er|re))|cellsize|d[xy]|nodata(?:_value)?)[ \t]+(\S+)/giy;

/** ArcGIS writes the decimal mark of the machine's language. */
function numberOf(text: string): number {
  return parsePlainNumber(text.replace(",", "."), "point");
}

/** Esri's ASCII grid: a few settings, and then the values from the top row down. */
export function read({ bytes, top }: RawFile): FileContents {
  const found = [...top.matchAll(SETTING)];
  const settings = new Map(
    found.map(([, name, value]) => [name.toLowerCase().replace("centre", "center"), numberOf(value)]),
  );
  const setting = (...names: string[]): number =>
    names.map((name) => settings.get(name)).find((value) => value !== undefined) ?? NaN;
  const columns = setting("ncols"), rows = setting("nrows"), noData = setting("nodata_value", "nodata");
  const cellWidth = setting("cellsize", "dx"), cellHeight = setting("cellsize", "dy");
  const x = settings.get("xllcorner") ?? setting("xllcenter") - cellWidth / 2;
  const y = settings.get("yllcorner") ?? setting("yllcenter") - cellHeight / 2;
  if (
    ![columns, rows].every(Number.isInteger) || !(Math.min(columns, rows, cellWidth, cellHeight) > 0) ||
    Number.isNaN(x + y)
  ) {
    throw damaged(WHAT, "its header needs ncols, nrows, xllcorner, yllcorner and cellsize");
  }
  checkLimit("rasterCells", columns * rows);

  const values = new Float64Array(columns * rows), decoder = new TextDecoder();
  let count = 0;
  for (let at = new TextEncoder().encode(found.map(([text]) => text).join("")).length; at < bytes.length; at++) {
    if (bytes[at] <= 0x20) continue;
    const start = at;
    while (bytes[at] > 0x20) at++;
    if (count % 65_536 === 0) checkpoint();
    let value = decimalOfBytes(bytes, start, at, 0x2e);
    const row = Math.floor(count / columns), column = count++ % columns;
    if (Number.isNaN(value)) {
      const text = decoder.decode(bytes.subarray(start, Math.min(at, start + 500)));
      if (Number.isNaN(value = numberOf(text)) && !isMissing(text)) {
        throw new InputError(
          `Row ${row + 1}, column ${column + 1} of the grid holds ${quote(text)}, which is not a number.`,
        );
      }
    }
    // The mark for no data is often the least 32-bit number, written to fewer digits in the header than in the cells.
    const isMark = value === noData || (noData < -1e38 && value < -1e38);
    if (row < rows) values[(rows - 1 - row) * columns + column] = isMark ? NaN : value;
  }
  if (count !== values.length) {
    throw damaged(WHAT, `it has ${formatNumber(count)} values, but its header promises ${formatNumber(values.length)}`);
  }
  const raster = { grid: { x, y, cellWidth, cellHeight, columns, rows }, values };
  return { kind: "raster", raster, format: "Esri ASCII grid", notes: [] };
}
