import { findRoot, minimise } from "../../../numeric/optimise.ts";
import { logSteps } from "../../../numeric/summaries.ts";
import type { DispersalKernel } from "./kernel.ts";
import { type Component, totalIntensity } from "./processes.ts";
import { siblingDensityOf, siblingDistribution } from "./sibling-density.ts";

/** A component's weight in the Palm intensity (3.5): its share of the points, times ν. */
function siblingWeights(components: Component[]): number[] {
  const lambda = totalIntensity(components);
  return components.map(({ mu, nu }) => mu * nu / lambda * nu);
}

/** A kernel with q(0) > 0 puts a density like 1/r about the parent, and two such make a logarithmic pole. */
export function hasPole(components: Component[]): boolean {
  return components.some(({ kernel }) => kernel.density(0) > 0);
}

/** λ₀(r) − λ. */
export function palmExcess(components: Component[], r: number): number {
  if (r === 0 && hasPole(components)) return Infinity;
  return siblingWeights(components).reduce((total, weight, i) => {
    const { kernel } = components[i];
    return total + weight * siblingDensityOf(kernel)(r === 0 && !kernel.sibling ? 1e-8 * kernel.scale : r);
  }, 0);
}

/** The mean number of a point's siblings within each of these ascending radii. */
export function siblingsWithin(components: Component[], radii: Float64Array): Float64Array {
  return siblingWeights(components).reduce((totals, weight, i) => {
    const { kernel } = components[i], { scale, reach = Infinity } = kernel;
    const shares = siblingDistribution(radii.map((r) => Math.min(r, 2 * reach)), scale)(siblingDensityOf(kernel));
    return totals.map((total, at) => total + weight * (radii[at] >= 2 * reach ? 1 : shares[at]));
  }, new Float64Array(radii.length));
}

/** Theorem 3.20: the distance beyond which λ₀ is λ. It may be infinite. */
export function correlationRange(components: Component[]): number {
  return Math.max(...components.map(({ kernel }) => 2 * (kernel.reach ?? Infinity)));
}

/** The distance beyond which λ₀ is within this share of λ; 0 where it is so at every distance that can matter. */
export function practicalRange(components: Component[], tolerance: number): number {
  const allowed = tolerance * totalIntensity(components),
    scale = Math.min(...components.map(({ kernel }) => kernel.scale));
  const above = (r: number) => palmExcess(components, r * scale) - allowed;
  let far = 1e-9;
  if (!(above(far) > 0)) return 0;
  while (above(far) > 0) far *= 4;
  return scale * findRoot(above, far / 4, far, 1e-10 * far);
}

function greatestDensity({ density, quantile, scale, reach }: DispersalKernel): number {
  const radii = [0, ...logSteps(scale / 100, reach ?? Math.min(1e12 * scale, Math.max(scale, quantile(0.9))), 400)];
  const values = radii.map(density), best = values.indexOf(Math.max(...values));
  const { value } = minimise((r) => -density(r), radii[best - 1] ?? 0, radii[best + 1] ?? radii[best]);
  return Math.max(values[best], -value);
}

/** One of Tanaka and Ogata's bounds. It has a value only where its conditions hold. */
export type PalmBound = { theorem: string; quantity: string; side: string; value?: number; note: string };

function boundAtZero(components: Component[]): PalmBound {
  const about = { theorem: "3.12", quantity: "palmAtZero", side: "lower" };
  if (hasPole(components)) return { ...about, note: "Does not apply: the Palm intensity has a pole." };
  if (components.some(({ kernel: { density, reach } }) => reach !== undefined && density(reach) > 0)) {
    return { ...about, note: "Does not apply: a kernel has a sharp edge, so it is not differentiable." };
  }
  return { ...about, value: totalIntensity(components), note: "With no pole q(0) = 0, so the bound is λ itself." };
}

export function palmBounds(components: Component[]): PalmBound[] {
  const greatest = Math.max(...components.map(({ kernel }) => greatestDensity(kernel)));
  const about = { quantity: "correlationRange" };
  const reason = correlationRange(components) === Infinity ? "the range is unbounded" : "q(0) = 0";
  return [
    boundAtZero(components),
    {
      theorem: "3.21 (1)",
      ...about,
      side: "lower",
      value: 1 / (2 * greatest),
      note: "1/(2C), where C bounds every q.",
    },
    { theorem: "3.21 (2)", ...about, side: "upper", note: `Does not apply: ${reason}.` },
  ];
}
