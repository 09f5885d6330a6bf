import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { MapPreview, PatternPreview } from "../../core/data/inspection.ts";
import type { MapLayer, PointMap } from "../../core/results/plot.ts";
import { axisNames } from "../../core/results/point-table.ts";
import type { Table } from "../../core/results/result.ts";
import { h, html } from "../html.ts";
import { MapView, type MapViewProps } from "./map-view.ts";

export interface NamedMap {
  name: string;
  preview: MapPreview;
}

interface Props extends Pick<MapViewProps, "onPolygon">, Partial<PatternPreview> {
  /** Drawn under the points. */
  map?: NamedMap;
  /** The figure's name, for those who cannot see it. */
  label: string;
}

/** A map's points are drawn as small diamonds, to tell them from the dataset's own. */
function diamonds(coordinates: number[]): number[][] {
  const radius = (coordinates.reduce((a, b, i) => i % 2 ? a : Math.max(a, b)) -
        coordinates.reduce((a, b, i) => i % 2 ? a : Math.min(a, b))) / 100 || 1;
  return Array.from({ length: coordinates.length / 2 }, (_, i) => {
    const x = coordinates[2 * i], y = coordinates[2 * i + 1];
    return [x - radius, y, x, y + radius, x + radius, y, x, y - radius, x - radius, y];
  });
}

function layerOf({ name, preview }: NamedMap): [MapLayer, Table] {
  if (preview.kind === "raster") {
    return [{ mark: "raster", table: "map", value: { column: "value", label: name }, grid: preview.grid }, {
      value: preview.values,
    }];
  }
  const lines = preview.kind === "lines" ? preview.lines : diamonds(preview.coordinates);
  const axis = (which: number) => lines.flatMap((line) => line.filter((_, i) => i % 2 === which));
  const path = lines.flatMap((line, i) => new Array<number>(line.length / 2).fill(i));
  return [{ mark: "paths", label: name, table: "map", x: "x", y: "y", path: "path" }, { x: axis(0), y: axis(1), path }];
}

/** A map of a dataset's points, with no title or downloads of its own. */
export function DatasetMap({ onPolygon, ...props }: Props): VNode {
  const shown = useMemo(() => {
    const { points = [[], []], window, unit, label, types, typeNames, typeColumn, marks, markColumn, map } = props;
    const coordinates = axisNames(points.length), [layer, under] = map ? layerOf(map) : [];
    const plot: PointMap = {
      kind: "map",
      name: "points",
      title: label,
      table: "points",
      coordinates,
      window,
      unit,
      layers: layer && [layer],
    };
    const table: Table = Object.fromEntries(coordinates.map((name, axis) => [name, points[axis]]));
    if (types && typeColumn) [plot.colourBy, table.type] = ["type", types.map((type) => typeNames?.[type] ?? null)];
    if (marks && markColumn) [plot.sizeBy, table.mark] = [{ column: "mark", label: markColumn }, marks];
    return { plot, tables: { points: table, ...under && { map: under } } };
  }, [props.points, props.label, props.map?.preview]);
  return html`<div class="figure">${h(MapView, { ...shown, onPolygon })}</div>`;
}
