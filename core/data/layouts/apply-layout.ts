import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { axisMeaning } from "../columns/names.ts";
import { knownUnit } from "../columns/units.ts";
import type { DataOptions } from "../options.ts";
import { withBoxCentres, withPointColumns } from "../tables/point-cells.ts";
import { DataTable } from "../tables/table.ts";
import { columnCalled, giveMeaning, layoutColumns, layoutOf } from "./layout.ts";

function withoutRepeats(table: DataTable, name: string | undefined): DataTable {
  const column = name && columnCalled(table, name), seen = new Set<string>();
  if (!column) return table;
  const rows = table.rows.filter((row) => seen.size < seen.add(table.text(row, column)).size);
  if (rows.length === table.rows.length) return table;
  const repeats = plural(table.rows.length - rows.length, "row");
  table.notes.push(`Left out ${repeats} with the same ${quote(column.name)} as an earlier one, in another view.`);
  return new DataTable({ ...table.placement, rows }, table.origin);
}

/** A table with the columns that its positions need, and with the meanings that its program gives its columns. */
export function withLayout(read: DataTable, options: DataOptions): DataTable {
  const table = withoutRepeats(withBoxCentres(withPointColumns(read), options), layoutOf(read)?.distinctBy);
  const { unnamed = [], means = {}, unit } = layoutOf(table) ?? {};
  unnamed.forEach(([name], i) => giveMeaning(table.columns[i], name));
  for (const [name, meaning] of Object.entries(means)) giveMeaning(columnCalled(table, name), meaning);
  if (!unit) return table;
  const holder = typeof unit === "object" ? columnCalled(table, unit.column) : undefined;
  const known = typeof unit === "string" ? unit : holder && knownUnit(table.sample(holder)[0]);
  for (const column of layoutColumns(table, "positions") ?? table.columns.filter(axisMeaning)) column.unit ??= known;
  return table;
}
