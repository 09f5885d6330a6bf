import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { EventsPreview } from "../../core/data/inspection.ts";
import type { Chart, Layer } from "../../core/results/plot.ts";
import type { Preview } from "../../core/results/result.ts";
import { plural } from "../../core/text/format.ts";
import { Figure } from "../figures/figure.ts";
import { h } from "../html.ts";

const MARKS = { table: "events", x: "time", role: "observed" } as const;

/** What stands against time: a sample's value, an event's trial, or the count so far. */
function heightsOf(
  { times, values, trials, trialNames, count }: EventsPreview,
): Pick<Chart, "y" | "layers"> & { heights: number[] } {
  if (trials && !values) {
    const layers: Layer[] = [{ ...MARKS, mark: "points", y: "height", label: "Events" }];
    return {
      y: { label: "Trial", min: 0, max: trialNames!.length + 1 },
      layers,
      heights: trials.map((trial) => trial + 1),
    };
  }
  if (values) {
    return {
      y: { label: "Value" },
      layers: [{ ...MARKS, mark: trials ? "points" : "line", y: "height", label: "Series" }],
      heights: values,
    };
  }
  return {
    y: { label: "Events so far", min: 0 },
    layers: [{ ...MARKS, mark: "steps", y: "height", label: "Running count" }, {
      ...MARKS,
      mark: "rug",
      label: "Events",
    }],
    // A long series comes thinned, so each time stands for several events.
    heights: times.map((_, i) => (i + 1) * count / times.length),
  };
}

function timelineOf(events: EventsPreview): Preview {
  const { times, values, count, period, intervals = [], trialNames, unit, origin } = events,
    { y, layers, heights } = heightsOf(events);
  const label = origin ? `Time since ${origin.slice(0, 16).replace("T00:00", "").replace("T", " ")} UTC` : "Time";
  const gaps = intervals.slice(1).map(([start], i) => [intervals[i][1], start, start]);
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b), y.min ?? heights[0]));
  const shading: Layer = {
    mark: "band",
    table: "gaps",
    x: "time",
    lower: "low",
    upper: "high",
    label: "Not observed",
    role: "simulated",
  };
  const chart: Chart = {
    kind: "chart",
    name: "timeline",
    title: plural(count, values ? "sample" : "event") + (trialNames ? ` in ${plural(trialNames.length, "trial")}` : ""),
    x: { label, unit, min: period[0], max: period[1] },
    y,
    layers: gaps.length > 0 ? [shading, ...layers] : layers,
  };
  // An empty row after each gap breaks the band.
  const level = (height: number) => gaps.flatMap(() => [height, height, null]);
  return {
    plots: [chart],
    tables: {
      events: { time: times, height: heights },
      gaps: { time: gaps.flat(), low: level(low), high: level(high) },
    },
  };
}

export function TimelineView({ events }: { events: EventsPreview }): VNode {
  const { plots: [plot], tables } = useMemo(() => timelineOf(events), [events]);
  return h(Figure, { plot, tables });
}
