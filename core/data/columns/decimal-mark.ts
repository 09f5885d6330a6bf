import { parseNumber } from "../cells/numbers.ts";
import { decimalOfBytes } from "../cells/scan-decimal.ts";
import type { DecimalMark } from "../options.ts";
import { quote } from "../../text/quote.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";

/** How many cells can be read only with each mark, how many either way (by the mark in them), and how many have none. */
interface Evidence {
  only: Record<DecimalMark, number>;
  either: Record<DecimalMark, number>;
  whole: number;
  /** A row that can be read either way. */
  example?: number;
}

const ENOUGH = 2000;
const gathered = new WeakMap<Column, Evidence>(), tableMarks = new WeakMap<DataTable, DecimalMark | undefined>();

function gather({ grid }: DataTable, { index }: Column, rows: Uint32Array): Evidence {
  const found: Evidence = { only: { point: 0, comma: 0 }, either: { point: 0, comma: 0 }, whole: 0 };
  for (let i = 0, marked = 0; i < rows.length && marked < ENOUGH && found.only.point + found.only.comma < 100; i++) {
    if (grid.open(rows[i], index + 1) <= index) continue;
    if (!Number.isNaN(decimalOfBytes(grid.bytes, grid.from[index], grid.to[index], -1))) {
      found.whole++;
      continue;
    }
    const text = grid.openText(index), point = parseNumber(text, "point"), comma = parseNumber(text, "comma");
    if (Object.is(point, comma)) continue;
    marked++;
    if (Number.isNaN(point) || Number.isNaN(comma)) found.only[Number.isNaN(point) ? "comma" : "point"]++;
    else {
      found.either[Math.abs(point) < Math.abs(comma) ? "point" : "comma"]++;
      found.example ??= rows[i];
    }
  }
  return found;
}

/** The mark that the top of the other columns of numbers shows, where they agree. */
function markElsewhere(table: DataTable): DecimalMark | undefined {
  const numeric = table.columns.slice(0, 200).filter((column) => table.kind(column) === "number");
  const found = numeric.map((column) => gather(table, column, table.rows.subarray(0, 200)).only);
  const [point, comma] = [found.some((only) => only.point > only.comma), found.some((only) => only.comma > only.point)];
  return point === comma ? undefined : point ? "point" : "comma";
}

/** Whether a column has a number that can only be one with thousands separators, such as 1,000,774 or 1,234.5. */
function groupsThousands(table: DataTable, column: Column, mark: DecimalMark): boolean {
  const grouped = mark === "point" ? /\d,\d{3}[,.]\d/ : /\d\.\d{3}[,.]\d/;
  return table.sample(column).some((text) => grouped.test(text) && !Number.isNaN(parseNumber(text, mark)));
}

/** The decimal mark of a column. A number such as 1,234 is refused unless the file or the options settle it. */
export function decimalMark({ table, options, warn }: Reading, column: Column): DecimalMark {
  if (options.decimalMark) return options.decimalMark;
  if (!gathered.has(column)) gathered.set(column, gather(table, column, table.rows));
  const { only, either, whole, example } = gathered.get(column)!;
  const [likely, other] = only.comma > only.point ? ["comma", "point"] as const : ["point", "comma"] as const;
  // One stray comma must not turn every 36.491 around it into thousands.
  if (example === undefined || (only[likely] > 0 && only[likely] >= Math.min(3, either[other]))) return likely;

  const written = either.comma > either.point ? "comma" : "point", { delimiter } = table.origin;
  // Workbooks and JSON, which have no delimiter, store their numbers with a point.
  if ((only[likely] > 0 || !delimiter) && written === "point") return "point";
  if (only[likely] === 0) {
    if (!tableMarks.has(table)) tableMarks.set(table, markElsewhere(table));
    const elsewhere = tableMarks.get(table);
    if (elsewhere && table.columns.slice(0, 200).some((other) => groupsThousands(table, other, elsewhere))) {
      return elsewhere;
    }
    if (elsewhere === written || (elsewhere && whole > 0)) return elsewhere;
    if (!elsewhere && written === "point" && delimiter !== "semicolon") return "point";
    if (!elsewhere && delimiter === "semicolon" && whole === 0) {
      const cell = quote(table.text(example, column));
      warn(
        `The ${written} in numbers such as ${cell} was read as a decimal mark. Set decimalMark if it marks thousands.`,
      );
      return written;
    }
  }
  const fault = `may have a decimal ${written} or a thousands separator. Set decimalMark to "point" or "comma"`;
  throw table.badCell(example, column, fault, "decimalMark");
}
