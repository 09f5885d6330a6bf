import { formatNumber, plural } from "../text/format.ts";
import { type Cell, type Label, type Result, rowCount, type Table } from "../results/result.ts";
import { escapeMarkup as text } from "./escape-markup.ts";
import { formatCell } from "./format-cell.ts";
import { REPORT_STYLE } from "./report-style.ts";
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

function figures({ plots, tables }: Result): string {
  return each(plots, (plot, index) => {
    const caption = `<b>Figure ${index + 1}. ${text(plot.title.replace(/[^.?]$/, "$&."))}</b> ${
      text(plot.caption ?? "")
    }`;
    return `<figure>${plotToSvg(plot, tables)}<figcaption>${caption}</figcaption></figure>`;
  });
}

function keyNumbers({ summary, labels }: Result): string {
  return pairs(
    Object.entries(summary).map(([key, value]) => {
      const label: Label = labels.summary[key] ?? { title: key };
      const unit = label.unit && value !== null ? ` ${label.unit}` : "";
      return [text(label.title), text(formatCell(value) + unit) + note(label.note)];
    }),
  );
}

function columnClass(cells: Cell[]): string {
  if (cells.some((cell) => typeof cell === "number")) return ' class="number"';
  return cells.some((cell) => typeof cell === "string" && cell.length > 40) ? ' class="prose"' : "";
}

function dataTable(table: Table, label: Label): string {
  const count = rowCount(table), columns = Object.values(table).map((cells) => cells.slice(0, MAX_ROWS));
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
    count > 0 ? rows : "",
    count > MAX_ROWS ? note(`The first ${MAX_ROWS} of ${formatNumber(count)} rows. The CSV file has them all.`) : "",
    "</details>",
  ].join("\n");
}

function methods({ methods: { text: paragraph, references } }: Result): string {
  const works = references.length > 0 ? `<ul>${each(references, (work) => `<li>${text(work)}</li>`)}</ul>` : "";
  return `<p>${text(paragraph)}</p>\n${works}`;
}

function code(value: unknown): string {
  const written = typeof value === "string" ? value : JSON.stringify(value);
  // A polygon window can run to megabytes.
  if (written.length <= 400) return `<code>${text(written)}</code>`;
  return `<details><summary><code>${text(written.slice(0, 80))}…</code></summary><code>${
    text(written)
  }</code></details>`;
}

function provenance({ analysis, params, provenance: { version, dataSha256, inputSha256 } }: Result): string {
  const facts = {
    Analysis: analysis,
    "Stipple version": version,
    Seed: params.seed,
    "Data SHA-256": dataSha256,
    ...Object.fromEntries(inputSha256.map((hash, i) => [`Input ${i + 1} SHA-256`, hash])),
  };
  return pairs(
    Object.entries(facts).filter(([, value]) => (value ?? null) !== null).map(([name, value]) => [name, code(value)]),
  );
}

/** A result as one HTML page that needs no other file, no network and no script. */
export function resultToReport(result: Result): string {
  const { analysis, headline, warnings, tables, labels, params } = result;
  const parameters = Object.entries(params).filter(([name]) => name !== "seed");
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${text(headline)}</title>
<style>${REPORT_STYLE}</style>
</head>
<body>
<main>
${note(`Stipple report: ${analysis}`)}
<h1>${text(headline)}</h1>
${
    warnings.length > 0
      ? `<ul class="warnings" aria-label="Warnings">${each(warnings, (words) => `<li>${text(words)}</li>`)}</ul>`
      : ""
  }
${section("Figures", figures(result))}
${section("Key numbers", keyNumbers(result))}
${
    section(
      "Tables",
      each(Object.entries(tables), ([name, table]) => dataTable(table, labels.tables[name] ?? { title: name })),
    )
  }
${section("Methods", methods(result))}
${section("Parameters", pairs(parameters.map(([name, value]) => [text(name), code(value)])))}
${section("Provenance", provenance(result))}
</main>
</body>
</html>
`;
}
