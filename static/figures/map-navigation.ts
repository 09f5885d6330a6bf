/// <reference lib="dom" />
import { useRef, useState } from "preact/hooks";
import type { Frame } from "../../core/export/drawing/axes.ts";
import type { MapModel } from "../../core/export/drawing/map-model.ts";
import { type Projection, span, type Viewpoint, WHOLE_MAP } from "../../core/export/drawing/paint-map.ts";

export type Place = [x: number, y: number];

const MIN_ZOOM = 0.5, MAX_ZOOM = 1e5, CLICK_SLACK = 4, KEY_STEP = 40;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function centreOf({ box }: Frame): Place {
  return [box.left + box.width / 2, box.top + box.height / 2];
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

export interface Navigation {
  view: Viewpoint;
  frame: Frame;
  zoom(factor: number): void;
  reset(): void;
  /** For the element that holds the canvas. */
  handlers: Record<string, unknown>;
}

/** Moves the centre by some pixels of the present view, and then magnifies about it. */
function moved(
  view: Viewpoint,
  frame: Frame,
  model: MapModel,
  [across, up]: Projection,
  by: Place,
  factor: number,
): Viewpoint {
  const pixel = span(frame.domains.x) / frame.box.width;
  return {
    x: clamp(view.x + by[0] * pixel / span(model.extents[across]), -0.25, 1.25),
    y: up === undefined ? view.y : clamp(view.y - by[1] * pixel / span(model.extents[up]), -0.25, 1.25),
    zoom: view.zoom * factor,
  };
}

/** Pan and zoom by pointer, wheel and keyboard. `onPick` hears of a click, and of Enter, which picks the centre. */
export function useNavigation(
  model: MapModel,
  projection: Projection,
  frameOf: (view: Viewpoint) => Frame,
  onPick?: (place: Place) => void,
): Navigation {
  const [view, setView] = useState(WHOLE_MAP), frame = frameOf(view), centre = centreOf(frame);
  const drag = useRef<{ last: Place; isMoving: boolean } | undefined>(undefined);
  const pan = (by: Place) => setView((now) => moved(now, frameOf(now), model, projection, by, 1));
  const zoom = (wanted: number, about = centre) =>
    setView((now) => {
      const factor = clamp(now.zoom * wanted, MIN_ZOOM, MAX_ZOOM) / now.zoom;
      const by = about.map((value, i) => (value - centre[i]) * (1 - 1 / factor)) as Place;
      return moved(now, frameOf(now), model, projection, by, factor);
    });
  const reset = () => setView(WHOLE_MAP);
  const keys: Record<string, (() => void) | undefined> = {
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    "0": reset,
    Enter: onPick && (() => onPick(centre)),
  };
  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0 || !event.isPrimary) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      drag.current = { last: [event.offsetX, event.offsetY], isMoving: false };
    },
    onPointerMove({ offsetX, offsetY, isPrimary }: PointerEvent) {
      if (!drag.current || !isPrimary) return;
      const { last, isMoving } = drag.current, by: Place = [last[0] - offsetX, last[1] - offsetY];
      if (!isMoving && Math.hypot(...by) < CLICK_SLACK) return;
      drag.current = { last: [offsetX, offsetY], isMoving: true };
      pan(by);
    },
    onPointerUp() {
      if (drag.current && !drag.current.isMoving) onPick?.(drag.current.last);
      drag.current = undefined;
    },
    onPointerCancel: () => drag.current = undefined,
    onDblClick: ({ offsetX, offsetY }: MouseEvent) => onPick || zoom(2, [offsetX, offsetY]),
    // Until the map has the focus the wheel scrolls the page, as its reader expects.
    onWheel(event: WheelEvent) {
      if (!event.ctrlKey && document.activeElement !== event.currentTarget) return;
      event.preventDefault();
      zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 120), [event.offsetX, event.offsetY]);
    },
    onKeyDown(event: KeyboardEvent) {
      const arrow = ARROWS[event.key], step = event.shiftKey ? KEY_STEP / 8 : KEY_STEP;
      const action = arrow ? () => pan([arrow[0] * step, arrow[1] * step]) : keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    },
  };
  return { view, frame, zoom, reset, handlers };
}
