import type { Axis, Chart, Layer } from "../../results/plot.ts";
import type { DraftTable, Label } from "../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../results/section.ts";
import type { StepReport } from "../steps.ts";

export interface GroupReport {
  name: string;
  report: StepReport;
}

const MAX_NUMBERS = 4, MAX_CURVES = 3;
/** As many as the palette's colours and dashes can tell apart. */
const MAX_OVERLAID = 28;

function hyphenated(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The leading numbers of the summaries, each across the groups of the table `groups`. */
export function summaryCharts(groups: DraftTable, labels: Record<string, Label>, groupTitle: string): Chart[] {
  const varies = (key: string) => new Set(Array.from(groups[key] ?? []).filter(Number.isFinite)).size > 1;
  return Object.keys(labels).filter(varies).slice(0, MAX_NUMBERS).map((key) => {
    const { title, unit } = labels[key], isPValue = /pValue/i.test(key);
    return {
      kind: "chart",
      name: `groups-${hyphenated(key)}`,
      title: `${title}, group by group`,
      caption: "Each dot is one " +
        `group.${isPValue ? " Those left of the line are significant, each taken by itself." : ""}`,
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

function overlay(chart: Chart, groups: GroupReport[]): Section | undefined {
  const name = `overlay-${chart.name}`, columns: [string, ArrayLike<unknown>][] = [], layers: Layer[] = [];
  const charts: Chart[] = [];
  for (const { name: group, report: { plots, tables } } of groups) {
    const own = plots.find((plot) => plot.name === chart.name), curve = own?.kind === "chart" && leadingCurve(own);
    if (!curve) continue;
    if (own.x.unit !== chart.x.unit || own.y.unit !== chart.y.unit) return undefined;
    const [x, y] = [curve.x, curve.y].map((column) => `${group}: ${column}`);
    columns.push([x, tables[curve.table].columns[curve.x]], [y, tables[curve.table].columns[curve.y]]);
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
  const plot: Chart = { kind: "chart", name, title, caption, x, y, layers };
  return tableSection(name, { title: `${title}: the groups side by side` }, table as DraftTable, plot);
}

/** The leading curves of all the groups on shared axes, each with a table that has the groups side by side. */
export function overlaidCurves(groups: GroupReport[]): Section {
  const charts = groups.length > MAX_OVERLAID ? [] : groups[0].report.plots.filter((plot) => plot.kind === "chart");
  return joinSections(...charts.filter(leadingCurve).slice(0, MAX_CURVES).map((chart) => overlay(chart, groups)));
}
