import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { partWarnings } from "../../core/export/shown-result.ts";
import { Fold } from "../components/fold.ts";
import { RowsTable } from "../components/rows-table.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Pending, Warnings } from "../components/states.ts";
import { Segments } from "../components/checkbox.ts";
import { Figure } from "../figures/figure.ts";
import { overlayCharts } from "../figures/overlay-charts.ts";
import { h, html } from "../html.ts";
import { type Compared, type ComparisonRow, nameSides, numberRows, settingRows } from "../jobs/comparison.ts";
import { describeJob } from "../jobs/job-status.ts";
import { useShownValues } from "../jobs/key-numbers.ts";
import { Plots } from "../jobs/plots.ts";
import { jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { link, type PageAddress, useAddress } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";

const VIEWS = { overlaid: "Overlaid", apart: "Side by side" };

interface Side extends Compared {
  name: string;
}

function loadSides(ids: string[]): Promise<Compared[]> {
  return Promise.all(ids.map(async (id) => ({ job: await jobs.get(id), result: await jobs.result(id) })));
}

function Differences({ title, sides, rows }: { title: string; sides: Side[]; rows: ComparisonRow[] }): VNode {
  if (rows.length === 0) return html`<p class="hint">None.</p>`;
  const columns = ["Name", ...sides.map(({ name }) => name)].map((name) => ({ name, numeric: false }));
  return html`<div class="differences">${h(RowsTable, { label: title, columns, rows, format: String })}</div>`;
}

function Numbers({ sides }: { sides: Side[] }): VNode {
  const { key, others } = numberRows([useShownValues(sides[0].result), useShownValues(sides[1].result)]);
  return html`
    <section class="card stack tight">
      <h2>Key numbers</h2>
      ${h(Differences, { title: "Key numbers", sides, rows: key })}
      ${others.length > 0 &&
        h(Fold, { title: "More numbers" }, () => h(Differences, { title: "More numbers", sides, rows: others }))}
    </section>
  `;
}

/** Figures of one name share a row, and the others pair up in their order. */
function SideBySide({ sides }: { sides: Side[] }): VNode {
  const names = sides.map(({ result }) => result.plots.map(({ name }) => name));
  const shared = names[0].filter((name) => names[1].includes(name));
  const orders = names.map((own) => [...shared, ...own.filter((name) => !shared.includes(name))]);
  const rows = Array.from({ length: Math.max(...orders.map(({ length }) => length)) }, (_, row) => row);
  const cell = (name: string | undefined, { result: { plots, tables }, name: side }: Side) => {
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
  return html`<div class="pair">${rows.flatMap((row) => sides.map((side, i) => cell(orders[i][row], side)))}</div>`;
}

function Comparison({ compared, route }: { compared: Compared[]; route: PageAddress }): VNode {
  const lab = useLab();
  const sides = useMemo(() => nameSides(compared, lab).map((name, i) => ({ ...compared[i], name })), [compared]);
  const overlaid = useMemo(() => overlayCharts(sides[0], sides[1]), [sides]), canOverlay = overlaid.plots.length > 0;
  const [view, setView] = useState(canOverlay ? route.query.get("view") ?? "overlaid" : "apart");
  useAddress(link(route.path.join("/"), { view }));
  const reason = "These results share no chart with the same axes and units, so they are set side by side.";
  const introduce = ({ name, job, result }: Side) =>
    html`
      <section class="card stack tight">
        <h2><a href=${link(`jobs/${job.id}`)}>${name}</a></h2>
        ${describeJob(job) !== name && html`<p class="hint">${describeJob(job)}</p>`}
        <p class="prose">${result.headline}</p>
        ${h(Warnings, { warnings: partWarnings(result).warnings })}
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
    ${h(Numbers, { sides })}
    <section class="card stack tight">
      <h2>Settings that differ</h2>
      ${h(Differences, {
        title: "Settings that differ",
        sides,
        rows: settingRows(sides, lab).map(({ cells }) => cells),
      })}
    </section>
  `;
}

export function ComparePage(route: PageAddress): VNode {
  const [, first, second] = route.path, found = useLoad(() => loadSides([first, second]), route.path.join());
  return found.value ? h(Comparison, { compared: found.value, route }) : h(Pending, { of: found });
}
