import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Scene } from "../../core/export/drawing/painter.ts";
import { html } from "../html.ts";
import { painterFor } from "./canvas-painter.ts";
import { useTheme } from "./hooks.ts";

/** A canvas that is painted afresh when its size, the theme or `paint` changes. What holds it gives it its name. */
export function Drawing({ width, height, paint }: Scene): VNode {
  const canvas = useRef<HTMLCanvasElement | null>(null), theme = useTheme();
  useLayoutEffect(() => {
    paint(painterFor(canvas.current!, width, height, theme, devicePixelRatio));
  }, [width, height, paint, theme]);
  return html`<canvas ref=${canvas} aria-hidden="true" style=${{ width: `${width}px`, height: `${height}px` }} />`;
}
