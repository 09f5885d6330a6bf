import { curveAxes } from "../../../curves/curve-display.ts";
import { type CurvePlan, summaryFunction } from "../../../curves/summary-function.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import type { Section } from "../../../results/section.ts";
import { type ClusterEstimate, specOf } from "../fit/fit-pattern.ts";
import { SIMULATED_SHARES } from "../fit/neighbour-simulation.ts";
import type { ShareStudy } from "../fit/study.ts";
import { componentsOf } from "../model/processes.ts";
import { palmExcess, siblingsWithin } from "../model/theory.ts";
import { chartSection } from "./figures.ts";

/** The profile of the nearest-neighbour likelihood. */
export function shareFigure({ likelihood, simulated }: ShareStudy, estimate: number): Section {
  const a = simulated ? SIMULATED_SHARES : evenSteps(0.01, 0.99, 99), on = { table: "share", x: "a" };
  const layers: Layer[] = [
    { mark: "rule", x: estimate, label: "Estimate", role: "theory" },
    { mark: "line", ...on, y: "quadrature", label: "By quadrature", role: "fitted" },
  ];
  if (simulated) layers.push({ mark: "points", ...on, y: "simulation", label: "By simulation" });
  return chartSection(
    {
      name: "share",
      title: "Nearest-neighbour likelihood",
      caption: "Every share gives the same Palm intensity. The distances to nearest neighbours tell them apart.",
      x: { label: "Share a of the points in tight clusters", min: 0, max: 1 },
      y: { label: "Log-likelihood" },
      layers,
    },
    { a, quadrature: a.map(likelihood), ...simulated && { simulation: simulated.likelihoods } },
    { title: "Profile of the nearest-neighbour likelihood" },
  );
}

/** The curve that minimum contrast matched. */
export function contrastFigure(curve: CurvePlan, observed: Float64Array, fit: ClusterEstimate, unit?: string): Section {
  const { statistic, at: r } = curve, components = componentsOf(specOf(fit)), on = { table: "contrast", x: "r" };
  const fitted = statistic === "pcf"
    ? r.map((distance) => 1 + palmExcess(components, distance) / fit.lambda)
    : siblingsWithin(components, r).map((siblings, i) => Math.PI * r[i] ** 2 + siblings / fit.lambda)
      .map((K) => statistic === "L" ? Math.sqrt(K / Math.PI) : K);
  return chartSection(
    {
      name: "contrast",
      title: `${summaryFunction(statistic).title}, observed and fitted`,
      caption: "Minimum contrast chose the parameters that bring the model's curve closest to the observed one.",
      ...curveAxes(curve, unit),
      layers: [
        { mark: "line", ...on, y: "observed", label: "Observed", role: "observed" },
        { mark: "line", ...on, y: "fitted", label: `${fit.model.title} model`, role: "fitted" },
      ],
    },
    { r, observed, fitted },
    { title: "The curve that was matched" },
  );
}
