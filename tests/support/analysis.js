import assert from "node:assert/strict";
import { runAnalysis } from "../../core/run.ts";
import { rowCount } from "../../core/results/result.ts";

/** A file of tests/data, as a source. */
export function dataFile(name) {
  return { name, bytes: Deno.readFileSync(new URL(`../data/${name}`, import.meta.url)) };
}

export function textFile(text, name = "data.csv") {
  return { name, bytes: new TextEncoder().encode(text) };
}

/** A source from named columns, such as a result's table. */
export function tableFile(table, name) {
  const columns = Object.values(table);
  const rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row]).join(","));
  return textFile([Object.keys(table).join(","), ...rows].join("\n"), name);
}

function columnsUsed(plot) {
  const pick = (part, keys) =>
    keys.filter((key) => part[key]).map((key) => [part.table, part[key].column ?? part[key]]);
  if (plot.kind === "heatmap") {
    const own = pick(plot, ["x", "y", "value", "flag"]);
    if (!plot.detail) return own;
    const inner = columnsUsed(plot.detail.chart);
    return [...own, [plot.table, plot.detail.key], ...inner, ...inner.map(([table]) => [table, plot.detail.key])];
  }
  if (plot.kind === "map") {
    return [
      ...plot.coordinates.map((column) => [plot.table, column]),
      ...pick(plot, ["colourBy", "sizeBy", "timeBy", "nameBy"]),
      ...pick(plot.edges ?? {}, ["from", "to", "weight"]),
      ...(plot.layers ?? []).flatMap((layer) => pick(layer, ["value", "x", "y", "path", "colourBy"])),
    ];
  }
  const keys = ["x", "y", "xEnd", "yEnd", "lower", "upper", "observed"];
  return plot.layers.filter((layer) => layer.table).flatMap((layer) => pick(layer, keys));
}

/** Holds a result to what every renderer and writer relies on. */
export function assertWellFormed({ headline, summary, tables, plots, labels, methods, warnings }) {
  for (const text of [headline, methods.text, ...warnings]) assert.doesNotMatch(text, /^$|\bNaN\b|\[object/);
  for (const key of Object.keys(summary)) assert.ok(labels.summary[key], `summary.${key} has no label`);
  for (const [name, table] of Object.entries(tables)) {
    assert.match(name, /^[\w-]+$/);
    assert.ok(labels.tables[name], `table ${name} has no label`);
    const { grid, outlines = {} } = labels.tables[name];
    if (grid) assert.equal(rowCount(table), grid.columns * grid.rows, `table ${name} does not fill its grid`);
    for (const column of Object.values(outlines)) assert.ok(table[column], `the outlines need ${name}.${column}`);
    for (const column of Object.values(table)) assert.equal(column.length, rowCount(table), `table ${name} is ragged`);
  }
  assert.equal(new Set(plots.map((plot) => plot.name)).size, plots.length, "two plots share a name");
  for (const plot of plots) {
    for (const [table, column] of columnsUsed(plot)) {
      assert.ok(tables[table]?.[column], `plot ${plot.name} needs ${table}.${column}`);
    }
  }
}

/** Runs an analysis on this thread, with seed 1 unless told, and checks the form of its result. */
export async function run(analysis, data, params = {}, inputs = []) {
  const result = await runAnalysis({ analysis, data, inputs, params: { seed: 1, ...params } });
  assertWellFormed(result);
  return result;
}
