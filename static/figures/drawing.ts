import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { html } from "../html.ts";
import { type CanvasPainter, type CanvasTheme, painterFor } from "./canvas-painter.ts";
import { useTheme } from "./hooks.ts";

interface DrawingProps {
  width: number;
  height: number;
  paint(painter: CanvasPainter): void;
  /** In place of the page's. */
  theme?: CanvasTheme;
}

/** A canvas that is painted afresh when its size, the theme or `paint` changes. What holds it gives it its name. */
export function Drawing({ width, height, paint, theme: fixed }: DrawingProps): VNode {
  const canvas = useRef<HTMLCanvasElement | null>(null), own = useTheme(), theme = fixed ?? own;
  useLayoutEffect(() => {
    paint(painterFor(canvas.current!, width, height, theme, devicePixelRatio));
  }, [width, height, paint, theme]);
  return html`<canvas ref=${canvas} aria-hidden="true" style=${{ width: `${width}px`, height: `${height}px` }} />`;
}
