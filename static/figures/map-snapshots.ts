/// <reference lib="dom" />
import { useEffect, useMemo, useState } from "preact/hooks";
import { createFrame, type Frame } from "../../core/export/drawing/axes.ts";
import { type Viewpoint, WHOLE_MAP } from "../../core/export/drawing/paint-map.ts";
import { type Painter, type PixelBox, traceBox } from "../../core/export/drawing/painter.ts";
import { type CanvasPainter, painterFor } from "./canvas-painter.ts";
import { useTheme } from "./hooks.ts";

// A crowded map takes too long to paint on every frame of a drag. So pictures of it are moved and stretched instead,
// and it is painted afresh once it rests.

export type PaintContents = (painter: Painter, frame: Frame) => void;

interface Snapshot {
  canvas: HTMLCanvasElement;
  frame: Frame;
}

/** In milliseconds. */
const REST = 120;

function useRested(view: Viewpoint): Viewpoint {
  const [rested, setRested] = useState(view);
  useEffect(() => {
    const timer = setTimeout(() => setRested(view), REST);
    return () => clearTimeout(timer);
  }, [view]);
  return rested;
}

/** Where the stretch of map in a snapshot lies in another frame. */
function placeIn({ x, y }: Frame, { frame: { domains } }: Snapshot): PixelBox {
  const left = x(domains.x.min), top = y(domains.y.max);
  return { left, top, width: x(domains.x.max) - left, height: y(domains.y.min) - top };
}

/**
 * What paints a map's contents quickly, and whether that is for now a stand-in. The whole map, blurred, fills what the
 * last sharp picture does not cover. Unless `isCrowded`, the contents are simply painted.
 */
export function useSnapshots(
  contents: PaintContents,
  frameOf: (view: Viewpoint) => Frame,
  view: Viewpoint,
  isCrowded: boolean,
): { paint(painter: CanvasPainter, frame: Frame): void; isBusy: boolean } {
  const theme = useTheme(), rested = useRested(view);
  const take = (seen: Viewpoint): Snapshot => {
    const { box, domains } = frameOf(seen), frame = createFrame({ ...box, left: 0, top: 0 }, domains);
    const canvas = document.createElement("canvas");
    contents(painterFor(canvas, box.width, box.height, theme, devicePixelRatio), frame);
    return { canvas, frame };
  };
  const whole = useMemo(() => isCrowded ? take(WHOLE_MAP) : undefined, [contents, frameOf, theme, isCrowded]);
  const sharp = useMemo(() => whole && rested !== WHOLE_MAP ? take(rested) : whole, [whole, rested]);
  const paint = useMemo(() => (painter: CanvasPainter, frame: Frame) => {
    if (!whole || !sharp) return contents(painter, frame);
    painter.clip(traceBox(frame.box), () => {
      for (const snapshot of new Set([whole, sharp])) painter.replace(snapshot.canvas, placeIn(frame, snapshot));
    });
  }, [contents, whole, sharp]);
  return { paint, isBusy: isCrowded && rested !== view };
}
