import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Domains, fitFrame, frameHeight, MARGIN } from "../../core/export/drawing/axes.ts";
import { chartModel } from "../../core/export/drawing/chart-model.ts";
import type { Tables } from "../../core/export/drawing/columns.ts";
import { type Domain, subDomain } from "../../core/export/drawing/scale.ts";
import { axisTitle } from "../../core/export/drawing/text.ts";
import type { Chart } from "../../core/results/plot.ts";
import { h, html } from "../html.ts";
import { ChartCanvas } from "./chart-canvas.ts";
import { useTheme, useWidth, usualHeight } from "./hooks.ts";
import { Legend } from "./legend.ts";
import { chartReadings, ReadOut } from "./read-out.ts";

const KEYS = "Left and right arrows read values, plus and minus zoom, and 0 shows all.";

/** Keeps the last domain while it still holds the data and is not far too wide, so that a live axis does not quiver. */
function steady(last: Domain | undefined, next: Domain): Domain {
  if (!last || last.log !== next.log || next.categories) return next;
  const inner = subDomain(next, 0.03, 0.97), outer = subDomain(next, -0.25, 1.25);
  return last.min <= inner.min && last.max >= inner.max && last.min >= outer.min && last.max <= outer.max ? last : next;
}

function useDomains(fitted: Domains, live: boolean): Domains {
  const last = useRef<Domain | undefined>(undefined);
  return useMemo(() => ({ x: fitted.x, y: last.current = live ? steady(last.current, fitted.y) : fitted.y }), [
    fitted,
    live,
  ]);
}

function pressKey(
  event: KeyboardEvent,
  chart: ChartCanvas,
  cursor: number | undefined,
  zoom: (to?: Domains) => void,
): void {
  const { box: { width }, domains } = chart.frame, at = cursor ?? width / 2, share = at / width;
  const magnify = (keep: number) =>
    zoom({ ...domains, x: subDomain(domains.x, share * (1 - keep), share + (1 - share) * keep) });
  const move = (by: number) => chart.moveCursor(Math.min(width, Math.max(0, at + by * width / 64)));
  const actions: Record<string, () => void> = {
    ArrowLeft: () => move(-1),
    ArrowRight: () => move(1),
    "+": () => magnify(0.5),
    "=": () => magnify(0.5),
    "-": () => magnify(2),
    "0": () => zoom(),
  };
  if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  actions[event.key]();
}

/** A chart with its legend. Dragging zooms, and a double click shows all again. */
export function ChartView({ plot, tables, live = false }: { plot: Chart; tables: Tables; live?: boolean }): VNode {
  const model = useMemo(() => chartModel(plot, tables), [plot, tables]), whole = useDomains(model.domains, live);
  const [host, width] = useWidth(), theme = useTheme(), chart = useRef<ChartCanvas | undefined>(undefined);
  const [zoomed, setZoomed] = useState<Domains | undefined>(undefined);
  const [cursor, setCursor] = useState<[number, number] | undefined>(undefined);
  const titles = { x: axisTitle(plot.x), y: axisTitle(plot.y) };
  // The left margin only grows, so that the frame holds still while a live chart's labels change.
  const margins = useRef({ left: 0, right: MARGIN.right }).current;
  const { frame, height } = useMemo(
    () => fitFrame(zoomed ?? whole, titles, width, frameHeight(whole.y, usualHeight(width)), margins),
    [whole, zoomed, width],
  );
  if (width > 0) margins.left = frame.box.left;
  useLayoutEffect(() => {
    if (width === 0) return;
    const picture = { series: model.series, frame, titles, theme, width, height };
    if (chart.current) chart.current.show(picture);
    else chart.current = new ChartCanvas(host.current!, picture, { onCursor: setCursor, onZoom: setZoomed });
  }, [model, frame, theme]);
  useEffect(() => () => chart.current?.destroy(), []);
  const readings = cursor && chart.current ? chartReadings(model.series, chart.current.frame, titles.x, ...cursor) : [];
  return html`
    <div class="figure-stage">
      <div
        ref=${host}
        class="figure-surface"
        style=${{ height: `${height}px` }}
        role="application"
        aria-roledescription="chart"
        aria-label=${`${plot.title}: ${titles.y} against ${titles.x}. ${KEYS}`}
        tabindex="0"
        onKeyDown=${(event: KeyboardEvent) => pressKey(event, chart.current!, cursor?.[0], setZoomed)}
        onBlur=${() => chart.current?.moveCursor(-10)}
        onDblClick=${() => setZoomed(undefined)}
      />
      ${h(ReadOut, { readings, side: cursor && cursor[0] > width / 2 - 40 ? "left" : "right" })}
      ${zoomed &&
        html`<button type="button" class="button small figure-reset" onClick=${() =>
          setZoomed(undefined)}>Show all</button>`}
    </div>
    ${h(Legend, { entries: model.legend })}
  `;
}
