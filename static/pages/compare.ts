import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatCell } from "../../core/export/format-cell.ts";
import type { Cell, Result } from "../../core/results/result.ts";
import { RowsTable } from "../components/rows-table.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Pending, Warnings } from "../components/states.ts";
import { Segments } from "../components/checkbox.ts";
import { Figure } from "../figures/figure.ts";
import { overlayCharts } from "../figures/overlay-charts.ts";
import type { FormSchema } from "../form/schema.ts";
import { h, html } from "../html.ts";
import { describeFiles } from "../jobs/job-status.ts";
import { summaryLabel } from "../jobs/key-numbers.ts";
import { Plots } from "../jobs/plots.ts";
import { settingRow } from "../jobs/settings.ts";
import { type JobDetail, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { link, type PageAddress, useAddress } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";

const VIEWS = { overlaid: "Overlaid", apart: "Side by side" };

interface Side {
  name: string;
  job: JobDetail;
  result: Result;
}

async function loadSides(ids: string[]): Promise<Side[]> {
  const sides = await Promise.all(ids.map(async (id) => ({ job: await jobs.get(id), result: await jobs.result(id) })));
  const files = sides.map(({ job }) => describeFiles(job)), areDistinct = files.every(Boolean) && files[0] !== files[1];
  return sides.map((side, i) => ({ ...side, name: areDistinct ? files[i] : ["First", "Second"][i] }));
}

function keysOf(records: object[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record)))];
}

function numberRows(results: Result[]): Cell[][] {
  return keysOf(results.map(({ summary }) => summary)).map((name) => [
    summaryLabel(results.find(({ summary }) => name in summary)!, name).title,
    ...results.map((result) => `${formatCell(result.summary[name])} ${summaryLabel(result, name).unit ?? ""}`),
  ]);
}

function settingRows(results: Result[], schema?: FormSchema): Cell[][] {
  const differs = (name: string) => new Set(results.map(({ params }) => JSON.stringify(params[name]))).size > 1;
  return keysOf(results.map(({ params }) => params)).filter(differs).map((name) => settingRow(name, results, schema));
}

function Differences({ title, sides, rows }: { title: string; sides: Side[]; rows: Cell[][] }): VNode {
  const columns = ["Name", ...sides.map(({ name }) => name)].map((name) => ({ name, numeric: false }));
  return html`
    <section class="card stack tight">
      <h2>${title}</h2>
      ${rows.length > 0
        ? h(RowsTable, { label: title, columns, rows, format: String })
        : html`<p class="hint">None.</p>`}
    </section>
  `;
}

/** Figures of one name share a row. */
function SideBySide({ sides }: { sides: Side[] }): VNode {
  const names = new Set(sides.flatMap(({ result }) => result.plots.map(({ name }) => name)));
  const cell = (name: string, { result: { plots, tables }, name: side }: Side) => {
    const plot = plots.find((one) => one.name === name);
    return plot
      ? html`
        <div class="card">
          <p class="hint">${side}</p>
          ${h(Figure, { plot, tables, fileStem: side })}
        </div>
      `
      : html`<div />`;
  };
  return html`<div class="pair">${[...names].flatMap((name) => sides.map((side) => cell(name, side)))}</div>`;
}

function Comparison({ sides, route }: { sides: Side[]; route: PageAddress }): VNode {
  const { analyses, titleOf } = useLab(), results = sides.map(({ result }) => result);
  const overlaid = useMemo(() => overlayCharts(sides[0], sides[1]), [sides]), canOverlay = overlaid.plots.length > 0;
  const [view, setView] = useState(canOverlay ? route.query.get("view") ?? "overlaid" : "apart");
  useAddress(link(route.path.join("/"), { view }));
  const schema = analyses.get(results[0].analysis)?.params as FormSchema | undefined;
  const reason = "These results share no chart with the same axes and units, so they are set side by side.";
  const introduce = ({ name, job, result }: Side) =>
    html`
      <section class="card stack tight">
        <h2><a href=${link(`jobs/${job.id}`)}>${name}</a></h2>
        <p class="hint">${titleOf(job.analysis)}</p>
        <p class="prose">${result.headline}</p>
        ${h(Warnings, { warnings: result.warnings })}
      </section>
    `;
  return html`
    ${h(
      PageHeader,
      { title: "Two results" },
      canOverlay && h(Segments, { label: "View", choices: VIEWS, value: view, onChange: setView }),
    )}
    <div class="pair">${sides.map(introduce)}</div>
    ${!canOverlay && h(Callout, { tone: "info" }, reason)}
    ${view === "overlaid" ? h(Plots, { ...overlaid, fileStem: "comparison" }) : h(SideBySide, { sides })}
    <div class="split">
      ${h(Differences, { title: "Key numbers", sides, rows: numberRows(results) })}
      ${h(Differences, { title: "Settings that differ", sides, rows: settingRows(results, schema) })}
    </div>
  `;
}

export function ComparePage(route: PageAddress): VNode {
  const [, first, second] = route.path, found = useLoad(() => loadSides([first, second]), route.path.join());
  return found.value ? h(Comparison, { sides: found.value, route }) : h(Pending, { of: found });
}
