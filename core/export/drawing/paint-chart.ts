import { interleave } from "../../numeric/buffers.ts";
import type { Frame } from "./axes.ts";
import { barSpacing, type ChartSeries, DEPARTURE_LOOK, departureMark, GAP_LOOK } from "./chart-model.ts";
import { dotStyle, keepVisible, paintDots, paintSegments, paintTicks } from "./crowds.ts";
import { FOOT_HEIGHT } from "./legend.ts";
import { bounded, lowerPixels, paintBand, paintCurve, shownRows } from "./paint-curves.ts";
import { type Painter, type Pen, traceBox, traceLine } from "./painter.ts";
import { unbrokenRuns } from "./thin-rows.ts";

const RUG_HEIGHT = 9;

function paintBars(painter: Painter, frame: Frame, { x, y, look }: ChartSeries): void {
  const { box } = frame, across = x.map(frame.x), tops = y.map(frame.y);
  const base = bounded(frame.domains.y.log ? box.top + box.height : frame.y(0));
  const spacing = Math.min(barSpacing(across), box.width / 2),
    width = Math.max(0.75, spacing > 5 ? spacing - 1.5 : spacing);
  painter.path({ fill: look.colour, opacity: look.opacity }, (pen) => {
    for (const row of unbrokenRuns(across, tops).flatMap((run) => shownRows(frame, across, tops, run))) {
      const top = Math.min(bounded(tops[row]), base), height = Math.abs(base - bounded(tops[row]));
      traceBox({ left: bounded(across[row]) - width / 2, top, width, height })(pen);
    }
  });
}

function paintIntervals(painter: Painter, frame: Frame, { x, lower, upper, look }: ChartSeries): void {
  const across = x.map(frame.x), low = lowerPixels(frame, lower), high = upper.map(frame.y);
  paintSegments(painter, frame.box, interleave([across, low, across, high]), look);
  if (x.length > frame.box.width / 10) return;
  const [before, after] = [-3.5, 3.5].map((shift) => across.map((place) => place + shift));
  for (const end of [low, high]) {
    paintSegments(painter, frame.box, interleave([before, end, after, end]), look);
  }
}

function traceRule(pen: Pen, { box, x, y }: Frame, rule: ChartSeries): void {
  const across = bounded(x(rule.x[0])), down = bounded(y(rule.y[0]));
  if (!Number.isNaN(across)) traceLine(pen, across, box.top, across, box.top + box.height);
  if (!Number.isNaN(down)) traceLine(pen, box.left, down, box.left + box.width, down);
}

function paintSeries(painter: Painter, frame: Frame, series: ChartSeries, rugsBelow: number): void {
  const { box, x, y } = frame, { look, mark } = series;
  switch (mark) {
    case "line":
    case "steps":
      return paintCurve(painter, frame, series.x.map(x), series.y.map(y), look, mark === "steps");
    case "points": {
      const places = keepVisible(interleave([series.x.map(x), series.y.map(y)]), box, 0.5);
      return paintDots(painter, box, places, { ...dotStyle(look.colour, places.length, box), shape: look.shape });
    }
    case "bars":
      return paintBars(painter, frame, series);
    case "band":
      return paintBand(painter, frame, series);
    case "intervals":
      return paintIntervals(painter, frame, series);
    case "rug": {
      const top = box.top + box.height - (rugsBelow + 1) * (RUG_HEIGHT + 1);
      return paintTicks(painter, { ...box, top, height: RUG_HEIGHT }, series.x.map(x), look.colour);
    }
    case "segments": {
      const ends = interleave([series.x.map(x), series.y.map(y), series.xEnd.map(x), series.yEnd.map(y)]);
      return paintSegments(painter, box, ends, look);
    }
    case "rule":
      return painter.path(
        { stroke: look.colour, width: look.width, dash: look.dash },
        (pen) => traceRule(pen, frame, series),
      );
  }
}

/** Marks each stretch along the frame's foot, out to halfway to its neighbours, so that even a single row shows. */
function markStretches(painter: Painter, { box, x }: Frame, { x: values, departures }: ChartSeries): void {
  const halfway = (row: number, next: number) => (x(values[row]) + (x(values[next]) || x(values[row]))) / 2;
  const spans: { left: number; right: number }[] = [];
  for (const { first, last } of departures) {
    const left = bounded(halfway(first, first - 1)), right = Math.max(bounded(halfway(last, last + 1)), left + 2);
    const open = spans.at(-1);
    if (open && left <= open.right) open.right = right;
    else if (!Number.isNaN(right)) spans.push({ left, right });
  }
  const top = box.top + box.height - FOOT_HEIGHT;
  painter.path({ fill: "departure" }, (pen) => {
    for (const { left, right } of spans) traceBox({ left, top, width: right - left, height: FOOT_HEIGHT })(pen);
  });
}

/** Shades between the observed curve and the edge of the band that it has crossed. */
function shadeGaps(painter: Painter, frame: Frame, { x, observed, lower, upper, departures }: ChartSeries): void {
  const gap = { x, lower: x.map(() => NaN), upper: x.map(() => NaN), look: GAP_LOOK };
  for (const { first, last, side } of departures) {
    const [low, high] = side === "above" ? [upper, observed] : [observed, lower];
    gap.lower.set(low.subarray(first, last + 1), first);
    gap.upper.set(high.subarray(first, last + 1), first);
  }
  paintBand(painter, frame, gap);
}

/** Redraws the parts of the observed curve that lie outside a band. */
function highlightDepartures(painter: Painter, frame: Frame, band: ChartSeries, all: ChartSeries[]): void {
  const outside = new Float64Array(band.x.length).fill(NaN);
  for (const { first, last } of band.departures) outside.set(band.observed.subarray(first, last + 1), first);
  paintSeries(painter, frame, { ...band, mark: departureMark(band, all), y: outside, look: DEPARTURE_LOOK }, 0);
}

/** The marks of a chart, without its axes. */
export function paintChart(painter: Painter, frame: Frame, series: ChartSeries[]): void {
  const departing = series.filter(({ departures }) => departures.length > 0);
  const clipped = (paint: () => void) => painter.clip(traceBox(frame.box), paint);
  clipped(() => {
    for (const band of departing) shadeGaps(painter, frame, band);
    let rugs = 0;
    for (const one of series) {
      if (one.mark !== "points") paintSeries(painter, frame, one, one.mark === "rug" ? rugs++ : 0);
    }
  });
  // A point on the frame's edge, such as a share of 1, is drawn whole.
  for (const one of series) if (one.mark === "points") paintSeries(painter, frame, one, 0);
  if (departing.length === 0) return;
  clipped(() => {
    for (const band of departing) highlightDepartures(painter, frame, band, series);
    for (const band of departing) markStretches(painter, frame, band);
  });
}
