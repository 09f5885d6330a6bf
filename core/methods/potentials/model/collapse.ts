import { integrateSmooth } from "../../../numeric/quadrature.ts";
import { unitBallVolume } from "../../../numeric/special.ts";
import { logSteps } from "../../../numeric/summaries.ts";
import { clusterIntegral } from "./cluster-integral.ts";
import { familyOf } from "./families.ts";
import { energyAt, type Potential } from "./potential.ts";
import { type GibbsSetting, pairCount } from "./setting.ts";

/** The radii of trial clumps, in the potential's own length. */
const CLUMP_RADII = logSteps(0.02, 2.5, 20);

/** Without a hard core, an energy per point below this is reached only inside a clump. */
const CLUMPED_ENERGY = -3;

/** The density of the distance between two uniform points in a ball of radius 1. */
function separationDensity(distance: number, dimension: number): number {
  const half = distance / 2;
  return dimension === 2
    ? 8 * half / Math.PI * (Math.acos(half) - half * Math.sqrt(1 - half * half))
    : 6 * half * half * (2 - 3 * half + half ** 3);
}

/**
 * Whether equilibrium is one clump. A run cannot tell, because a collapsing pattern may look like a gas for as long as
 * anyone waits. So this sets the weight of the gas against Jensen's lower bound on the weight of all points in one ball.
 */
export function collapses(potential: Potential, setting: GibbsSetting): boolean {
  const family = familyOf(potential), { count, dimension, volume } = setting;
  if (family.hasHardCore || family.well(potential.shape) === undefined) return false;
  const pairs = pairCount(setting),
    gas = pairs * Math.log1p(Math.max(0, -clusterIntegral(potential, dimension) / volume));
  return CLUMP_RADII.some((relative) => {
    const radius = relative * potential.length;
    const energy = integrateSmooth((s) => energyAt(potential, s * radius) * separationDensity(s, dimension), 0, 2);
    const room = Math.min(1, unitBallVolume(dimension) * radius ** dimension / volume);
    return (count - 1) * Math.log(room) - pairs * energy > gas + 1;
  });
}

/** Whether a pattern of this total energy has fallen into clumps. It catches what a ball is too crude to foresee. */
export function hasClumped(potential: Potential, { count }: GibbsSetting, energy: number): boolean {
  return !familyOf(potential).hasHardCore && energy / count < CLUMPED_ENERGY && count > 3;
}
