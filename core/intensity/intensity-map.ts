import { pickPoints } from "../data/keep-points.ts";
import { patternMap, pointsTable } from "../data/pattern-map.ts";
import type { Pattern } from "../data/types.ts";
import { boundsOf } from "../geometry/cell-grid.ts";
import type { Raster } from "../geometry/raster.ts";
import { createWindow } from "../geometry/window.ts";
import { gridCoverage } from "../geometry/window-cells.ts";
import type { Axis, PointMap } from "../results/plot.ts";
import { type Section, tableSection } from "../results/section.ts";
import { formatNumber } from "../text/format.ts";
import { unitPower } from "../text/units.ts";
import { gridOver } from "./kernel-density.ts";
import { type Trend, trendIntensity } from "./trend.ts";

/** More points than this would hide the map beneath them. */
const MAX_MAPPED_POINTS = 10_000;

/** The table `points`, which the maps below draw on. */
export function mappedPoints(pattern: Pattern): Section {
  const every = Math.ceil(pattern.count / MAX_MAPPED_POINTS);
  const shown = pickPoints(pattern, new Uint32Array(Math.ceil(pattern.count / every)).map((_, i) => i * every));
  const note = every > 1 ? `One in every ${formatNumber(every)} of them, to draw on the maps.` : undefined;
  return tableSection("points", { title: "The points", unit: pattern.unit, note }, pointsTable(shown));
}

/** The table and the map `points`. */
export function pointsFigure(pattern: Pattern): Section {
  const caption = `The points in the window that was ${pattern.windowEstimated ? "estimated from them" : "given"}.`;
  return { ...mappedPoints(pattern), plots: [{ ...patternMap(pattern, "The points"), caption }] };
}

/** To seven digits of the greatest value, which is more than any map knows, and keeps a result small. */
function shortened(values: Float64Array): Float64Array {
  const { min: [least], max: [greatest] } = boundsOf(values, 1), size = Math.max(-least, greatest);
  const power = 6 - Math.floor(Math.log10(size)), scale = 10 ** Math.abs(power);
  if (!(scale < 1e22)) return values;
  return values.map((value) => power > 0 ? Math.round(value * scale) / scale : Math.round(value / scale) * scale);
}

export interface RasterStyle extends Pick<PointMap, "name" | "title" | "caption" | "rank"> {
  /** An intensity when left out. */
  value?: Axis & { column: string };
  centre?: number;
}

/** A raster as a table of its own name, drawn under the points of `mappedPoints`. */
export function rasterFigure(pattern: Pattern, { grid, values }: Raster, style: RasterStyle): Section {
  const { value = { column: "intensity", label: "Intensity", unit: unitPower(pattern.unit, -2) }, centre, ...figure } =
    style;
  const { dimension, window, unit } = pattern, { name, title } = figure;
  const map: PointMap = {
    ...patternMap({ dimension, window, unit }, title),
    ...figure,
    layers: [{ mark: "raster", table: name, value, grid, centre }],
  };
  return tableSection(name, { title, unit: value.unit, grid }, { [value.column]: shortened(values) }, map);
}

/** A trend's intensity at the centre of each cell that the window reaches. */
export function trendRaster(trend: Trend, cells = 128): Raster {
  const { window } = trend.terms, grid = gridOver(createWindow(window), cells), intensity = trendIntensity(trend);
  const values = gridCoverage(window, grid).map((share, cell) => {
    const x = grid.x + (cell % grid.columns + 0.5) * grid.cellWidth;
    const y = grid.y + (Math.floor(cell / grid.columns) + 0.5) * grid.cellHeight;
    return share > 0 && Math.min(intensity(x, y), trend.ceiling) || NaN;
  });
  return { grid, values };
}

/** The table and the map `trend`. */
export function trendFigure(pattern: Pattern, trend: Trend, rank?: "lead"): Section {
  const caption = "The colour is the number of points that the trend expects in each unit of area.";
  return rasterFigure({ ...pattern, window: trend.terms.window }, trendRaster(trend), {
    name: "trend",
    title: "Fitted trend",
    caption,
    rank,
  });
}
