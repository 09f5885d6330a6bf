import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { WindowShape } from "../../core/geometry/window-shape.ts";
import type { PointMap } from "../../core/results/plot.ts";
import { axisNames } from "../../core/results/point-table.ts";
import { h, html } from "../html.ts";
import { MapView, type MapViewProps } from "./map-view.ts";

export interface DatasetMapProps extends Pick<MapViewProps, "onPolygon"> {
  /** A column for each dimension. */
  points: number[][];
  window?: WindowShape;
  unit?: string;
  /** The map's name, for those who cannot see it. */
  label: string;
}

/** A map of a dataset's points, with no title or downloads of its own. */
export function DatasetMap({ points, window, unit, label, onPolygon }: DatasetMapProps): VNode {
  const shown = useMemo(() => {
    const coordinates = axisNames(points.length);
    const plot: PointMap = { kind: "map", name: "points", title: label, table: "points", coordinates, window, unit };
    return { plot, tables: { points: Object.fromEntries(coordinates.map((name, axis) => [name, points[axis]])) } };
  }, [points, window, unit, label]);
  return html`
    <div class="figure">
      ${h(MapView, { ...shown, onPolygon })}
    </div>
  `;
}
