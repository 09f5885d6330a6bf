import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { Axis, Chart, Layer } from "../../../results/plot.ts";
import { unitPower } from "../../../text/units.ts";
import type { DraftTable } from "../../../results/result.ts";
import { argumentOf, centredAxis, curveAxes, DISPLAY, THEORY_LABELS } from "../../../curves/curve-display.ts";
import type { CurvePlan } from "../../../curves/curve-plan.ts";

/** The table `curve`, with a plot of it and of the other view that its statistic has: centred, O-ring or P-P. */
export function curveViews(
  plan: CurvePlan,
  { dimension, count, window, unit }: Pattern,
  observed: Float64Array,
  expected: Record<string, Float64Array>,
): { table: DraftTable; plots: Chart[] } {
  const { statistic, at } = plan, { title, reading } = DISPLAY[statistic], axes = curveAxes(plan, dimension, unit);
  const x = argumentOf(statistic), table: DraftTable = { [x]: at, observed, ...expected };
  const line = (y: string, across: string = x): Layer => ({
    mark: "line",
    table: "curve",
    x: across,
    y,
    label: "Observed",
    role: "observed",
  });
  const theories = Object.keys(expected).map((column): Layer => ({
    ...line(column),
    label: THEORY_LABELS[column],
    role: column === "theory" ? "theory" : undefined,
  }));
  const level = (y: number): Layer => ({ mark: "rule", y, label: THEORY_LABELS.theory, role: "theory" });
  const plots: Chart[] = [{
    kind: "chart",
    name: "curve",
    title,
    caption: reading,
    ...axes,
    layers: [...theories, line("observed")],
  }];
  const addView = (name: string, heading: string, caption: string, y: Axis, layers: Layer[], across = axes.x) =>
    plots.push({ kind: "chart", name, title: `${title}: ${heading}`, caption, x: across, y, layers });

  if (statistic === "K" || statistic === "L") {
    table.centred = observed.map((value, i) => value - expected.theory[i]);
    const caption = "The curve less a random pattern's: above zero is clustered, below is regular.";
    addView("centred", "centred", caption, centredAxis(statistic, dimension, axes.y), [level(0), line("centred")]);
  } else if (statistic === "pcf") {
    const intensity = count / createWindow(window).volume;
    table.oRing = observed.map((value) => intensity * value);
    const y = { label: "O(r)", unit: unitPower(unit, -dimension) };
    addView("o-ring", "O-ring", "The density of other points at the distance r from a point.", y, [
      level(intensity),
      line("oRing"),
    ]);
  } else if (statistic === "G" || statistic === "F") {
    const diagonal: Layer = { ...line("theory", "theory"), label: THEORY_LABELS.theory, role: "theory" };
    const caption = "The observed curve against a random pattern's, which would follow the diagonal.";
    const y = { label: `Observed ${statistic}` }, across = { label: `${statistic} of a random pattern` };
    addView("p-p", "P-P plot", caption, y, [diagonal, line("observed", "theory")], across);
  }
  return { table, plots };
}
