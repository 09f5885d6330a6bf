import { plural } from "../../text/format.ts";
import type { Axis, Chart, Layer } from "../../results/plot.ts";
import type { Cell } from "../../results/result.ts";
import type { Domains } from "./axes.ts";
import { categoriesOf, cellsOf, numbersOf, type Tables } from "./columns.ts";
import { type Excursion, findExcursions } from "./excursions.ts";
import type { LegendEntry } from "./legend.ts";
import { type Look, looksOf } from "./looks.ts";
import { type Domain, extentOf, fitDomain } from "./scale.ts";

const X_KEYS = ["x", "xEnd"] as const;
const Y_KEYS = ["y", "yEnd", "lower", "upper", "observed"] as const;
/** The share of a band's rows, at each extreme, that need not be in view. */
const TAIL = 0.1;
type Key = typeof X_KEYS[number] | typeof Y_KEYS[number];

/** A layer with its numbers and its look. The columns that its mark does not use are empty. */
export interface ChartSeries extends Record<Key, Float64Array> {
  mark: Layer["mark"];
  label: string;
  look: Look;
  departures: Excursion[];
}

/** All that is needed to draw a chart, at any size and zoom. */
export interface ChartModel {
  series: ChartSeries[];
  domains: Domains;
  legend: LegendEntry[];
}

function layerCells(layer: Layer, key: Key, tables: Tables): Cell[] {
  const given = (layer as Partial<Record<Key, string | number | null>>)[key];
  if (given === undefined) return [];
  return layer.mark === "rule" ? [given] : cellsOf(tables, layer.table, given as string);
}

/** The smallest step between neighbouring bars, in the axis's own measure. */
export function barSpacing(positions: ArrayLike<number>): number {
  let spacing = Infinity;
  for (let row = 1; row < positions.length; row++) {
    const step = Math.abs(positions[row] - positions[row - 1]);
    if (step > 0 && step < spacing) spacing = step;
  }
  return spacing;
}

function barEnds({ x }: ChartSeries, log = false): number[] {
  const spacing = barSpacing(log ? x.map(Math.log) : x), half = (Number.isFinite(spacing) ? spacing : 1) / 2;
  const first = x[0], last = x[x.length - 1];
  return log ? [first / Math.exp(half), last * Math.exp(half)] : [first - half, last + half];
}

function domainOf(axis: Axis, columns: ArrayLike<number>[], margin: number, categories = axis.categories): Domain {
  return categories ? { min: 0.4, max: categories.length + 0.6, categories } : fitDomain(axis, columns, margin);
}

/** What the vertical axis is to hold. A band's far tail may run off it, where it would flatten all the rest. */
function heightsOf(series: ChartSeries[], log = false): ArrayLike<number>[] {
  const all = series.flatMap((one) => Y_KEYS.map((key) => one[key]));
  const edges = series.filter(({ mark }) => mark === "band").flatMap(({ lower, upper }) => [lower, upper]);
  if (log || edges.length === 0) return all;
  const bulk = edges.map((edge) => {
    const sorted = edge.filter(Number.isFinite).sort(), tail = Math.floor(TAIL * sorted.length);
    return sorted.subarray(tail, sorted.length - tail);
  });
  const whole = extentOf(all), { min, max } = extentOf([...all.filter((column) => !edges.includes(column)), ...bulk]);
  const span = max - min, isFar = (gap: number) => span > 0 && gap > span;
  if (!isFar(min - whole.min) && !isFar(whole.max - max)) return all;
  return [[isFar(min - whole.min) ? min - span / 4 : whole.min, isFar(whole.max - max) ? max + span / 4 : whole.max]];
}

function legendOf(series: ChartSeries[], chart: Chart): LegendEntry[] {
  const entries = new Map<string, LegendEntry>();
  for (const { label, mark, look } of series.filter(({ label }) => label)) {
    const key = `${look.colour}/${label}`, entry = entries.get(key) ?? { label, swatches: [] };
    if (!entry.swatches.some((swatch) => swatch.mark === mark)) entry.swatches.push({ mark, look });
    entries.set(key, entry);
  }
  const legend = [...entries.values()];
  const departing = series.find(({ departures }) => departures.length > 0);
  if (departing) {
    const marks = ["band", departureMark(departing, series), "foot"] as const;
    const swatches = marks.map((mark) => ({ mark, look: mark === "band" ? GAP_LOOK : DEPARTURE_LOOK }));
    legend.push({ label: "Outside the band", swatches });
  }
  const isHidden = ({ x, y }: ChartSeries, row: number) => (chart.x.log && x[row] <= 0) || (chart.y.log && y[row] <= 0);
  const hidden = series.filter(({ mark }) => mark === "points")
    .reduce((sum, points) => sum + points.x.filter((_, row) => isHidden(points, row)).length, 0);
  if (hidden > 0) {
    legend.push({ label: `Not on the log scale: ${plural(hidden, "point")} at or below 0`, swatches: [] });
  }
  return legend;
}

export const DEPARTURE_LOOK: Look = { colour: "departure", width: 2.6 };
/** Of the gap between the observed curve and the edge of the band that it has crossed. */
export const GAP_LOOK: Look = { ...DEPARTURE_LOOK, opacity: 0.09 };

/** What lies outside a band is drawn again in the manner in which the observed values were. */
export function departureMark(band: ChartSeries, all: ChartSeries[]): "line" | "steps" | "points" {
  const row = band.departures[0].first;
  const drawn = all.find(({ x, y }) => x[row] === band.x[row] && y[row] === band.observed[row])?.mark;
  return drawn === "steps" ? drawn : drawn === "points" || drawn === "bars" ? "points" : "line";
}

export function chartModel(chart: Chart, tables: Tables): ChartModel {
  const [xNames, downwards] = [X_KEYS, Y_KEYS].map((keys) =>
    categoriesOf(
      chart.layers.filter(({ mark }) => mark !== "rule").flatMap((layer) =>
        keys.map((key) => layerCells(layer, key, tables))
      ),
    )
  );
  const yNames = downwards?.toReversed(), looks = looksOf(chart.layers);
  const series = chart.layers.map((layer, index): ChartSeries => {
    const read = (key: Key, names?: string[]) =>
      [key, numbersOf(layerCells(layer, key, tables), layer.mark === "rule" ? undefined : names)] as const;
    const entries = [...X_KEYS.map((key) => read(key, xNames)), ...Y_KEYS.map((key) => read(key, yNames))];
    const columns = Object.fromEntries(entries) as Record<Key, Float64Array>;
    const departures = findExcursions(columns.observed, columns.lower, columns.upper);
    return { ...columns, mark: layer.mark, label: layer.label, look: looks[index], departures };
  });
  const bars = series.filter(({ mark }) => mark === "bars");
  const xs = [...series.flatMap(({ x, xEnd }) => [x, xEnd]), ...bars.map((bar) => barEnds(bar, chart.x.log))];
  const ys = [...heightsOf(series, chart.y.log), bars.length > 0 ? [0] : []];
  const standsOnAxis = bars.length > 0 && !chart.y.log && extentOf(ys).min === 0;
  const reachesEdges = series.every(({ mark }) => ["line", "steps", "band", "rug", "rule"].includes(mark));
  const domains = {
    x: domainOf(chart.x, xs, reachesEdges ? 0.01 : 0.03, xNames),
    y: domainOf(standsOnAxis ? { min: 0, ...chart.y } : chart.y, ys, 0.05, yNames),
  };
  return { series, domains, legend: legendOf(series, chart) };
}
