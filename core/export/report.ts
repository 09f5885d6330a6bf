import { formatNumber, plural } from "../text/format.ts";
import type { Plot } from "../results/plot.ts";
import { type Cell, type Result, rowCount, type Table, type TableLabel } from "../results/result.ts";
import { escapeMarkup as text } from "./escape-markup.ts";
import { formatCell } from "./format-cell.ts";
import { methodsParagraph, type Occasion, originFacts, originsOf, resultTitle } from "./provenance.ts";
import { REPORT_STYLE } from "./report-style.ts";
import { partPlots, partWarnings, type ShownValue, shownValues, valueInFull } from "./shown-result.ts";
import { plotToSvg } from "./svg.ts";

const MAX_ROWS = 200;
/** A longer table holds a figure's numbers and is not for reading, so it starts folded. */
const MAX_OPEN_ROWS = 30;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function each<Item>(items: readonly Item[], write: (item: Item, index: number) => string): string {
  return items.map(write).join("\n");
}

function section(title: string, body: string): string {
  return body ? `<h2>${title}</h2>\n${body}` : "";
}

function note(words: string | undefined): string {
  return words ? `<p class="note">${text(words)}</p>` : "";
}

/** A table of names and values, both already markup. */
function pairs(rows: [string, string][]): string {
  if (rows.length === 0) return "";
  return `<table>${each(rows, ([name, value]) => `<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>`;
}

function list(items: readonly string[], attributes = ""): string {
  return items.length > 0 ? `<ul${attributes}>${each(items, (words) => `<li>${text(words)}</li>`)}</ul>` : "";
}

/** They are numbered from `first`. */
function figures(plots: Plot[], { tables }: Result, first: number): string {
  return each(plots, (plot, index) => {
    const title = `Figure ${first + index}. ${plot.title.replace(/[^.?]$/, "$&.")}`;
    return `<figure>${plotToSvg(plot, tables)}<figcaption><b>${text(title)}</b> ` +
      `${text(plot.caption ?? "")}</figcaption></figure>`;
  });
}

function numbers(values: ShownValue[]): string {
  const legend = values.some(({ interval }) => interval)
    ? "In brackets: the 95% interval, unless a note says otherwise."
    : "";
  return pairs(values.map((value) => [text(value.title), text(valueInFull(value)) + note(value.note)])) + note(legend);
}

function columnClass(cells: Cell[]): string {
  if (cells.some((cell) => typeof cell === "number")) return ' class="number"';
  return cells.some((cell) => typeof cell === "string" && cell.length > 40) ? ' class="prose"' : "";
}

function dataTable(table: Table, label: TableLabel, count = rowCount(table)): string {
  // A raster is for a map, and its first rows would say nothing.
  const shown = label.grid ? 0 : Math.min(count, MAX_ROWS);
  const columns = Object.values(table).map((cells) => cells.slice(0, shown));
  const align = columns.map(columnClass);
  const head = Object.keys(table).map((name, i) => `<th scope="col"${align[i]}>${text(name)}</th>`).join("");
  const line = (_: Cell, row: number) =>
    `<tr>${columns.map((cells, i) => `<td${align[i]}>${text(formatCell(cells[row]))}</td>`).join("")}</tr>`;
  const rows = `<div class="rows" tabindex="0" role="group" aria-label="${text(label.title)}">` +
    `<table><thead><tr>${head}</tr></thead><tbody>${each(columns[0] ?? [], line)}</tbody></table></div>`;
  const title = text(label.unit ? `${label.title} (${label.unit})` : label.title);
  return [
    `<details class="table"${count <= MAX_OPEN_ROWS ? " open" : ""}>`,
    `<summary><h3>${title}</h3> <span class="note">${plural(count, "row")}</span></summary>`,
    note(label.note),
    shown > 0 ? rows : "",
    count > shown
      ? note(`${shown > 0 ? `The first ${shown} of ${formatNumber(count)} rows. ` : ""}The CSV file has every row.`)
      : "",
    "</details>",
  ].join("\n");
}

function code(value: unknown): string {
  const written = typeof value === "string" ? value : JSON.stringify(value);
  // A polygon window can run to megabytes.
  if (written.length <= 400) return `<code>${text(written)}</code>`;
  const start = text(written.slice(0, 80));
  return `<details><summary><code>${start}…</code></summary><code>${text(written)}</code></details>`;
}

function provenance(result: Result, occasion: Occasion): string {
  const { analysis, params: { seed }, provenance: { version } } = result;
  const facts = [...originsOf(result, occasion).flatMap(originFacts), ["Analysis", analysis], ["Seed", String(seed)], [
    "Stipple version",
    version,
  ]];
  return pairs(facts.map(([name, value]) => [name, name === "SHA-256" ? code(value) : text(value)]));
}

/**
 * A result as one HTML page that needs no other file, no network and no script. Without a date it bears today's.
 * `rowCounts` are for tables of which the result holds only the first rows.
 */
export function resultToReport(result: Result, occasion: Occasion = {}, rowCounts?: Map<string, number>): string {
  const { headline, findings = [], tables, labels, params, methods } = result,
    title = text(resultTitle(result, occasion));
  const { warnings, notes } = partWarnings(result), { lead, others } = partPlots(result), values = shownValues(result);
  const map = lead?.kind === "map" ? undefined : others.find(({ kind }) => kind === "map");
  const opening = [lead ?? [], map ?? []].flat(),
    parameters = Object.entries(params).filter(([name]) => name !== "seed");
  const date = new Date(occasion.date ?? Date.now()).toLocaleDateString("en-GB", {
    dateStyle: "long",
    timeZone: "UTC",
  });
  const body = [
    `<h1>${title}</h1>`,
    note(`${date} · Stipple ${result.provenance.version}`),
    `<p class="headline">${text(headline)}</p>`,
    list(findings),
    list(warnings, ' class="warnings" aria-label="Warnings"'),
    figures(opening, result, 1),
    section("Key numbers", numbers(values.filter(({ isKey }) => isKey))),
    section("Methods", `<p>${text(methodsParagraph(result, occasion))}</p>\n${list(methods.references)}`),
    section("Provenance", provenance(result, occasion)),
    section("Notes", list(notes)),
    section("More figures", figures(others.filter((plot) => plot !== map), result, opening.length + 1)),
    section("More numbers", numbers(values.filter(({ isKey }) => !isKey))),
    section(
      "Tables",
      each(
        Object.entries(tables),
        ([name, table]) => dataTable(table, labels.tables[name] ?? { title: name }, rowCounts?.get(name)),
      ),
    ),
    section("Parameters", pairs(parameters.map(([name, value]) => [text(name), code(value)]))),
  ];
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<style>${REPORT_STYLE}</style>
</head>
<body>
<main>
${body.filter(Boolean).join("\n")}
</main>
</body>
</html>
`;
}
