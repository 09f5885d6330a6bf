import type { Pattern } from "../../data/types.ts";
import { boundsOf } from "../../geometry/cell-grid.ts";
import type { Raster } from "../../geometry/raster.ts";
import { createWindow, shortSide } from "../../geometry/window.ts";
import { covariateSurface, type Surface } from "../../intensity/covariates.ts";
import { cellsFor, KernelSmoother } from "../../intensity/kernel-density.ts";
import type { Trend } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { sum } from "../../numeric/summaries.ts";
import { clusterVariance } from "./trend-errors.ts";
import type { TrendInference } from "./trend-inference.ts";

const BINS = 16;
/** A bin with less of the window than this has too few points to show anything. */
const LEAST_BIN_SHARE = 0.002;

/** The points' density less the trend's, smoothed alike. */
export function residualRaster({ coordinates, window: shape }: Pattern, trend: Trend): Raster & { bandwidth: number } {
  const window = createWindow(shape), bandwidth = shortSide(window) / 12, quadrature = quadratureOf(trend.terms);
  const smoother = new KernelSmoother(window, bandwidth, cellsFor(window, bandwidth, 64)),
    expected = smoother.smooth(quadrature.places, quadrature.masses(trend.coefficients));
  return {
    grid: smoother.grid,
    values: smoother.smooth(coordinates).map((value, cell) => value - expected[cell]),
    bandwidth,
  };
}

/** The intensity against one covariate, in bins of it. The band is where the observed one would lie, were the fit right. */
export interface CovariateProfile {
  /** Its least and greatest value in the window. */
  range: [number, number];
  /** Whether it has no others. */
  isBinary: boolean;
  columns: Record<"value" | "area" | "observed" | "fitted" | "lower" | "upper", number[]>;
}

function profileOf(
  { coordinates }: Pattern,
  { trend, clusters, dispersion }: TrendInference,
  masses: Float64Array,
  atNodes: Float64Array,
  surface: Surface,
): CovariateProfile {
  const { weights } = quadratureOf(trend.terms);
  const { min: [least], max: [greatest] } = boundsOf(atNodes, 1), perUnit = BINS / (greatest - least);
  // The margin keeps a value on the line between two bins in one of them, whatever its last digit.
  const binOf = (value: number) => Math.max(0, Math.min(BINS - 1, (value - least) * perUnit + 1e-7 | 0));
  const [areas, totals, expected, counts] = [0, 0, 0, 0].map(() => new Float64Array(BINS));
  for (let node = 0; node < masses.length; node++) {
    const bin = binOf(atNodes[node]);
    areas[bin] += weights[node];
    totals[bin] += weights[node] * atNodes[node];
    expected[bin] += masses[node];
  }
  for (let i = 0; i < coordinates.length; i += 2) counts[binOf(surface(coordinates[i], coordinates[i + 1]))]++;
  const bins = [...areas.keys()].filter((bin) => areas[bin] > LEAST_BIN_SHARE * sum(areas));
  const excessOf = clusters && clusterVariance(trend, clusters);
  // On the scale of square roots a count's variance hardly depends on its mean.
  const margins = bins.map((bin) => {
    const added = excessOf?.(masses.map((mass, node) => binOf(atNodes[node]) === bin ? mass : 0)) ?? 0;
    return 0.98 * Math.sqrt(Math.max(dispersion, 1 + added / expected[bin] || 1));
  });
  const end = (sign: number) =>
    bins.map((bin, i) => Math.max(0, Math.sqrt(expected[bin]) + sign * margins[i]) ** 2 / areas[bin]);
  const perArea = (values: Float64Array) => bins.map((bin) => values[bin] / areas[bin]);
  return {
    range: [least, greatest],
    isBinary: atNodes.every((value) => value === least || value === greatest),
    columns: {
      value: perArea(totals),
      area: bins.map((bin) => areas[bin]),
      observed: perArea(counts),
      fitted: perArea(expected),
      lower: end(-1),
      upper: end(1),
    },
  };
}

/** One for each map; then, where the trend has a polynomial or nothing else, for x and y. */
export function covariateProfiles(pattern: Pattern, inference: TrendInference): CovariateProfile[] {
  const { terms: { maps, mapScalings }, degree, coefficients } = inference.trend,
    quadrature = quadratureOf(inference.trend.terms);
  const { terms, stride, places } = quadrature, masses = quadrature.masses(coefficients);
  const ofMaps = mapScalings.map(({ centre, scale }, k) =>
    profileOf(
      pattern,
      inference,
      masses,
      masses.map((_, node) => centre + scale * terms[node * stride + 1 + k]),
      covariateSurface(maps[k]),
    )
  );
  const ofAxes = (degree > 0 || maps.length === 0 ? [0, 1] : []).map((axis) =>
    profileOf(pattern, inference, masses, masses.map((_, node) => places[2 * node + axis]), (x, y) => axis ? y : x)
  );
  return [...ofMaps, ...ofAxes];
}
