import type { Axis, Chart, Layer } from "../../results/plot.ts";
import type { DraftTable, Findings, Label, Preview } from "../../results/result.ts";

export interface GroupFindings {
  name: string;
  findings: Findings;
}

const MOST_NUMBERS = 4, MOST_CURVES = 3;
/** As many as the palette's colours and dashes can tell apart. */
const MOST_OVERLAID = 28;

function hyphenated(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The leading numbers of the summaries, each across the groups of the table `groups`. */
export function summaryCharts(groups: DraftTable, labels: Record<string, Label>, groupTitle: string): Chart[] {
  const varies = (key: string) => new Set(Array.from(groups[key] ?? []).filter(Number.isFinite)).size > 1;
  return Object.keys(labels).filter(varies).slice(0, MOST_NUMBERS).map((key) => {
    const { title, unit } = labels[key], isPValue = /pValue/i.test(key);
    return {
      kind: "chart",
      name: `groups-${hyphenated(key)}`,
      title: `${title}, group by group`,
      x: { label: title, unit, log: isPValue || undefined },
      y: { label: groupTitle },
      layers: [
        ...isPValue ? [{ mark: "rule", x: 0.05, label: "p = 0.05", role: "theory" } as const] : [],
        { mark: "points", table: "groups", x: key, y: "group", label: "", role: "observed" },
      ],
    };
  });
}

/** The curve that a chart is about: the observed one, or else the fitted one. */
function leadingCurve(
  { layers }: Chart,
): (Layer & { mark: "line" | "steps"; table: string; x: string; y: string }) | undefined {
  const curves = layers.flatMap((layer) =>
    layer.mark === "line" || layer.mark === "steps" ? [{ ...layer, mark: layer.mark }] : []
  );
  return curves.find(({ role }) => role === "observed") ?? curves.find(({ role }) => role === "fitted");
}

/** An end stays fixed where every group fixes it, as for a potential, which rises without limit. */
function sharedAxis(axes: Axis[]): Axis {
  const widest = (ends: (number | undefined)[], pick: typeof Math.min) =>
    ends.includes(undefined) ? undefined : pick(...ends as number[]);
  return {
    ...axes[0],
    min: widest(axes.map(({ min }) => min), Math.min),
    max: widest(axes.map(({ max }) => max), Math.max),
  };
}

function overlay(chart: Chart, groups: GroupFindings[]): { plot: Chart; table: DraftTable } | undefined {
  const name = `overlay-${chart.name}`, columns: [string, ArrayLike<unknown>][] = [], layers: Layer[] = [];
  const charts: Chart[] = [];
  for (const { name: group, findings: { plots, tables } } of groups) {
    const own = plots.find((plot) => plot.name === chart.name), curve = own?.kind === "chart" && leadingCurve(own);
    if (!curve) continue;
    if (own.x.unit !== chart.x.unit || own.y.unit !== chart.y.unit) return undefined;
    const [x, y] = [curve.x, curve.y].map((column) => `${group}: ${column}`);
    columns.push([x, tables[curve.table][curve.x]], [y, tables[curve.table][curve.y]]);
    charts.push(own);
    layers.push({ mark: curve.mark, table: name, x, y, label: group });
  }
  const length = Math.max(...columns.map(([, cells]) => cells.length));
  const table = Object.fromEntries(
    columns.map(([key, cells]) => [key, Array.from({ length }, (_, row) => cells[row])]),
  );
  const [x, y] = (["x", "y"] as const).map((side) => sharedAxis(charts.map((own) => own[side])));
  const title = charts.every((own) => own.title === chart.title) ? chart.title : y.label;
  const caption = `The ${leadingCurve(chart)!.role} curve of each group.`;
  return { plot: { kind: "chart", name, title, caption, x, y, layers }, table: table as DraftTable };
}

/** The leading curves of all the groups on shared axes, each with a table that has the groups side by side. */
export function overlaidCurves(groups: GroupFindings[]): Preview<DraftTable> & { labels: Record<string, Label> } {
  const charts = groups.length > MOST_OVERLAID ? [] : groups[0].findings.plots.filter((plot) => plot.kind === "chart");
  const overlays = charts.filter(leadingCurve).slice(0, MOST_CURVES).flatMap((chart) => overlay(chart, groups) ?? []);
  return {
    plots: overlays.map(({ plot }) => plot),
    tables: Object.fromEntries(overlays.map(({ plot, table }) => [plot.name, table])),
    labels: Object.fromEntries(
      overlays.map(({ plot }) => [plot.name, { title: `${plot.title}: the groups side by side` }]),
    ),
  };
}
