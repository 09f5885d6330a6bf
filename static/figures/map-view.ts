import type { VNode } from "preact";
import { useCallback, useEffect, useMemo, useState } from "preact/hooks";
import { MARGIN } from "../../core/export/drawing/axes.ts";
import type { Tables } from "../../core/export/drawing/columns.ts";
import {
  type MapModel,
  mapModel,
  type MapOverlay,
  type MapSelection,
  overlayLegend,
  selectOnMap,
} from "../../core/export/drawing/map-model.ts";
import {
  mapFrame,
  mapMargins,
  mapSize,
  paintMapAxes,
  paintMapContents,
  type Projection,
  type Viewpoint,
} from "../../core/export/drawing/paint-map.ts";
import { plural } from "../../core/text/format.ts";
import type { PointMap } from "../../core/results/plot.ts";
import { h, html } from "../html.ts";
import type { CanvasPainter } from "./canvas-painter.ts";
import { Drawing } from "./drawing.ts";
import { useWidth } from "./hooks.ts";
import { Legend } from "./legend.ts";
import { OverlayChoice, ProjectionChoice, ZoomButtons } from "./map-controls.ts";
import { type Place, useNavigation } from "./map-navigation.ts";
import { OVERLAYS } from "./map-overlays.ts";
import { type PaintContents, useSnapshots } from "./map-snapshots.ts";
import { cornerAt, DraftControls, isOnCorner, paintDraft } from "./polygon-draft.ts";
import { TimeSlider } from "./time-slider.ts";

export interface MapViewProps {
  plot: PointMap;
  tables: Tables;
  /** While it is given, clicks draw a polygon. It gets a closed ring of [x, y], as GeoJSON has them. */
  onPolygon?: (ring: number[][]) => void;
  /** Hears what the reader has added and hidden, so that a download can show the same. */
  onShown?: (overlays: MapOverlay[], selection: MapSelection) => void;
}

const MAX_HEIGHT = 440;
/** With more points and lines than this, painting takes most of a frame. */
const CROWD = 10_000;
const KEYS = "Arrow keys move it, plus and minus zoom, and 0 shows all.";

/** Each overlay is computed when it is first chosen, and kept for as long as the points stay the same. */
function useOverlays(model: MapModel, chosen: string[]): MapOverlay[] {
  const computed = useMemo(() => new Map<string, Float64Array>(), [model]);
  return useMemo(
    () =>
      OVERLAYS.filter(({ label }) => chosen.includes(label) && model.columns.length === 2).map(
        ({ compute, ...overlay }) => {
          if (!computed.has(overlay.label)) computed.set(overlay.label, compute(model));
          return { ...overlay, segments: computed.get(overlay.label)! };
        },
      ),
    [model, chosen],
  );
}

/** The frame fills the width. Zooming lengthens the labels, for which the left margin leaves some room. */
function layOut(model: MapModel, projection: Projection, width: number) {
  const frameIn = (left: number, right: number) => {
    const inner = Math.max(110, width - left - right), height = mapSize(model, projection, inner, MAX_HEIGHT)[1];
    return mapFrame(model, projection, { left, top: MARGIN.top, width: inner, height });
  };
  const { left, right } = mapMargins(model, projection, frameIn(70, MARGIN.right));
  const whole = frameIn(left + (model.isGraph ? 0 : 12), right), { box } = whole;
  return {
    height: box.top + box.height + mapMargins(model, projection, whole).bottom,
    frameOf: (view: Viewpoint) => mapFrame(model, projection, box, view),
  };
}

export function MapView({ plot, tables, onPolygon, onShown }: MapViewProps): VNode {
  const model = useMemo(() => mapModel(plot, tables), [plot, tables]), dimension = model.columns.length;
  const [host, width] = useWidth(), [axes, setAxes] = useState<Projection>([0, 1]);
  const projection = useMemo(
    (): Projection => dimension === 1 ? [0] : axes.every((axis) => axis! < dimension) ? axes : [0, 1],
    [axes, dimension],
  );
  const [chosen, setChosen] = useState<string[]>([]), overlays = useOverlays(model, chosen);
  const [selection, setSelection] = useState<MapSelection>({}),
    shown = useMemo(() => selectOnMap(model, selection), [model, selection]);
  const [corners, setCorners] = useState<number[][]>([]), isDrawing = onPolygon !== undefined && dimension === 2;
  const { height, frameOf } = useMemo(() => layOut(model, projection, width), [model, projection, width]);
  const finish = () => {
    onPolygon?.([...corners, corners[0]]);
    setCorners([]);
  };
  const pick = (place: Place) => {
    if (corners.length >= 3 && isOnCorner(frame, corners[0], place)) finish();
    else if (!isOnCorner(frame, corners.at(-1), place)) setCorners([...corners, cornerAt(frame, place)]);
  };
  const navigation = useNavigation(model, projection, frameOf, isDrawing ? pick : undefined),
    { frame, view } = navigation;
  useEffect(() => void onShown?.(overlays, selection), [overlays, selection]);
  useEffect(() => setCorners([]), [isDrawing]);
  const contents = useCallback<PaintContents>(
    (painter, frame) => paintMapContents(painter, frame, shown, projection, overlays),
    [shown, projection, overlays],
  );
  const marks = [...overlays, ...model.paths].reduce(
    (sum, { segments }) => sum + segments.length / 4,
    model.columns[0].length,
  );
  const isCrowded = marks + model.edges.length / 2 > CROWD || model.rasters.length > 0;
  const snapshots = useSnapshots(contents, frameOf, view, width > 0 && isCrowded);
  const paint = useCallback((painter: CanvasPainter) => {
    snapshots.paint(painter, frame);
    paintMapAxes(painter, frame, model, projection);
    if (isDrawing) paintDraft(painter, frame, corners);
  }, [frameOf, view, snapshots.paint, isDrawing, corners]);
  const count = shown.groups.reduce((sum, { rows }) => sum + rows.length, 0);
  const takesOverlays = dimension === 2 && !isDrawing && !model.isGraph && model.rasters.length === 0;
  return html`
    <div
      ref=${host}
      class="figure-surface figure-map ${isDrawing ? "figure-drawing" : ""} ${view.zoom > 1 ? "figure-zoomed" : ""}"
      role="application"
      aria-roledescription="map"
      aria-label=${`${plot.title}: ${plural(count, "point")}. ${KEYS}`}
      aria-busy=${snapshots.isBusy}
      tabindex="0"
      ...${navigation.handlers}
    >
      ${width > 0 && h(Drawing, { width, height, paint })}
    </div>
    ${h(Legend, {
      entries: [...model.fullLegend, ...overlayLegend(overlays)],
      hidden: selection.hidden,
      onHide: (hidden) => setSelection({ ...selection, hidden }),
    })}
    ${model.times &&
      h(TimeSlider, {
        times: model.times,
        period: selection.period,
        count,
        onChange: (period) => setSelection({ ...selection, period }),
      })}
    ${isDrawing &&
      h(DraftControls, { count: corners.length, undo: () => setCorners(corners.slice(0, -1)), finish })}
    <div class="figure-controls">
      ${takesOverlays && h(OverlayChoice, { chosen, choose: setChosen })}
      ${dimension > 2 &&
        h(ProjectionChoice, { titles: model.titles, projection, choose: setAxes })}
      ${h(ZoomButtons, navigation)}
    </div>
  `;
}
