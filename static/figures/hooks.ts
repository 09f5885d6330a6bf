/// <reference lib="dom" />
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type CanvasTheme, pageTheme } from "./canvas-painter.ts";

/** Any narrower, and a figure's margins would leave no room to plot in. */
const LEAST_WIDTH = 200;

/** A ref for an element, and the width to draw at in it: 0 until it has been measured, and while it is hidden. */
export function useWidth(): [{ current: HTMLElement | null }, number] {
  const ref = useRef<HTMLElement | null>(null), [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = () => setWidth(element.clientWidth && Math.max(LEAST_WIDTH, element.clientWidth));
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}

/** How high the frame of a figure of this width is on screen. */
export function usualHeight(width: number): number {
  return Math.min(350, Math.max(200, Math.round(0.55 * width)));
}

export function useTheme(): CanvasTheme {
  const [theme, setTheme] = useState(pageTheme);
  useEffect(() => {
    const update = () => setTheme(pageTheme());
    addEventListener("themechange", update);
    return () => removeEventListener("themechange", update);
  }, []);
  return theme;
}

/** The same object for as long as a small piece of plain data stays equal, so that it can key a costly memo. */
export function useStable<Value>(value: Value): Value {
  return useMemo(() => value, [JSON.stringify(value)]);
}
