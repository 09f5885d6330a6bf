import { logSteps, sum } from "../../../numeric/summaries.ts";
import type { Axis, Chart, Layer } from "../../../results/plot.ts";
import { type DraftTable, type Label, tableOfRows } from "../../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../../results/section.ts";
import { type ClusterRefit, quantitiesOf } from "../fit/bootstrap.ts";
import type { DistanceNodes } from "../fit/distance-histogram.ts";
import type { ClusterQuantities } from "../fit/fit-models.ts";
import type { ClusterEstimate, Observation } from "../fit/fit-pattern.ts";
import type { ClusterPreviews } from "../fit/study.ts";
import { unitOf } from "./labels.ts";

/** One chart, and a table of the same name. */
export function chartSection(chart: Omit<Chart, "kind">, table: DraftTable, label: Label): Section {
  return tableSection(chart.name, label, table, { kind: "chart", ...chart });
}

const MIN_RING_PAIRS = 40;

/** Squared distances, ascending to 1, that are also edges of the bins from which the nodes came. */
const RING_EDGES = Array.from({ length: 240 }, (_, i) => 2 ** ((i >> 2) - 60) * (1.25 + (i & 3) / 4));

function weightsByRing({ distances, weights }: DistanceNodes): Float64Array {
  const totals = new Float64Array(RING_EDGES.length);
  for (let i = 0, ring = 0; i < weights.length; i++) {
    while (ring < totals.length - 1 && distances[i] ** 2 > RING_EDGES[ring] * (1 - 1e-12)) ring++;
    totals[ring] += weights[i];
  }
  return totals;
}

/** The observed Palm intensity: pairs over exposure, in rings that are widened until each holds enough pairs. */
function observedRings({ pairs: { fine }, setting: { range } }: Observation): Record<string, number>[] {
  const counts = weightsByRing(fine.pairs), areas = weightsByRing(fine.exposure), rows = [];
  for (let first = 0, last = 0; last < counts.length; last++) {
    const [pairs, area] = [counts, areas].map((values) => sum(values.subarray(first, last + 1)));
    if (area <= 0 || (pairs < MIN_RING_PAIRS - 0.5 && last < counts.length - 1)) continue;
    const from = range * Math.sqrt(RING_EDGES[first - 1] ?? 0), to = range * Math.sqrt(RING_EDGES[last]);
    rows.push({
      r: Math.hypot(from, to) / Math.SQRT2,
      from,
      to,
      pairs: Math.round(pairs),
      observed: pairs / area / range ** 2,
    });
    first = last + 1;
  }
  return rows;
}

export function palmAxes(unit?: string): { x: Axis; y: Axis } {
  return {
    x: { label: "Distance r", unit, log: true },
    y: { label: "Palm intensity λ₀(r)", unit: unitOf(-2, unit), log: true },
  };
}

const OBSERVED: Layer = { mark: "points", table: "palm", x: "r", y: "observed", label: "Observed", role: "observed" };

function curveDistances(rings: Record<string, number>[], { setting: { range } }: Observation): Float64Array {
  return logSteps(rings[0].r / 1.5, range, 160);
}

/** The observed Palm intensity, under the fitted one where there is a fit. */
export function palmFigure(observation: Observation, fit: ClusterEstimate | undefined, unit?: string): Section {
  const rings = observedRings(observation), r = curveDistances(rings, observation);
  const level = fit?.lambda ?? observation.coordinates.length / 2 / observation.setting.window.volume;
  const layers: Layer[] = [{ mark: "rule", y: level, label: "Mean intensity λ", role: "theory" }, OBSERVED];
  if (fit) {
    layers.push({
      mark: "line",
      table: "fitted",
      x: "r",
      y: "fitted",
      label: `${fit.model.title} model`,
      role: "fitted",
    });
  }
  const caption = "The Palm intensity is how dense the other points are at each distance from a typical point. " +
    "Clusters lift it above the mean at short distances, and it falls back at about a cluster's width.";
  const observed = chartSection(
    { name: "palm", title: "Neighbours at each distance", caption, rank: "lead", ...palmAxes(unit), layers },
    tableOfRows(rings),
    { title: "Observed Palm intensity", note: "Ordered pairs in each ring, over the area searched for them." },
  );
  const fitted = fit &&
    tableSection("fitted", { title: "Fitted Palm intensity" }, { r, fitted: r.map(fit.palmIntensity) });
  return joinSections(observed, fitted);
}

/** Goes with `palmFigure`, whose observed points it draws. */
export function candidatesFigure(observation: Observation, fits: ClusterEstimate[], unit?: string): Section {
  const name = "candidates", r = curveDistances(observedRings(observation), observation);
  const caption = "Each model's best fit, over the observed Palm intensity. Models that differ little here are hard " +
    "to tell apart.";
  const lines = fits.map(({ model }): Layer => ({
    mark: "line",
    table: name,
    x: "r",
    y: model.name,
    label: model.title,
  }));
  return chartSection(
    { name, title: "The models compared", caption, ...palmAxes(unit), layers: [...lines, OBSERVED] },
    { r, ...Object.fromEntries(fits.map(({ model, palmIntensity }) => [model.name, r.map(palmIntensity)])) },
    { title: "Fitted Palm intensity of each model" },
  );
}

export function searchFigure({ contrast }: Observation, trace: ClusterEstimate[]): Section {
  const models = [...new Set(trace.map(({ model }) => model))];
  return chartSection(
    {
      name: "trace",
      title: "Progress of the fit",
      caption: "Each climb is one start. Starts that end level with each other found the same fit.",
      x: { label: "Step" },
      y: { label: contrast ? "Contrast" : "Palm log-likelihood above Poisson's" },
      layers: models.map(({ name, title }) => ({ mark: "line", table: "trace", x: "step", y: name, label: title })),
    },
    tableOfRows(
      trace.map(({ model, improvement }, i) => ({
        step: i + 1,
        [model.name]: contrast?.contrastAt(improvement) ?? improvement,
      })),
    ),
    { title: "Steps of the search" },
  );
}

export function bootstrapFigure(quantities: ClusterQuantities, refits: ClusterRefit[]): Section {
  const kinds = "nu" in quantities ? [["", "Refits"]] : [["1", "Tight clusters"], ["2", "Wide clusters"]];
  const layers = kinds.flatMap(([suffix, label]): Layer[] => [
    { mark: "points", table: "bootstrap", x: `clusters${suffix}`, y: `nu${suffix}`, label },
    { mark: "rule", x: quantities[`clusters${suffix}`], label: "Estimate", role: "theory" },
    { mark: "rule", y: quantities[`nu${suffix}`], label: "Estimate", role: "theory" },
  ]);
  const columns = Object.keys(quantities).map((name) => [name, refits.map((refit) => refit?.[name])]);
  return chartSection(
    {
      name: "bootstrap",
      title: "Refits of simulated patterns",
      caption:
        "Each point is the fit to a pattern simulated from the fitted model. Their spread gives the intervals. " +
        "Refits that ran to a limit are left out.",
      x: { label: "Clusters in the window", log: true },
      y: { label: "Points per cluster", log: true },
      layers,
    },
    { ...Object.fromEntries(columns), sound: refits.map((refit) => refit !== null) },
    {
      title: "Bootstrap refits",
      note: "A refit is sound if it converged and ran to no limit. The others have no estimates.",
    },
  );
}

export function clusterPreviews(unit?: string): ClusterPreviews {
  return {
    search: (observation, trace) =>
      joinSections(palmFigure(observation, trace.at(-1), unit), searchFigure(observation, trace)),
    refits: (observation, fit, refits) =>
      joinSections(
        palmFigure(observation, fit, unit),
        bootstrapFigure(quantitiesOf(fit, observation.setting.window.volume), refits),
      ),
  };
}
