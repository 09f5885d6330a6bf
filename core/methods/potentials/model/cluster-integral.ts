import { integrateSmooth } from "../../../numeric/quadrature.ts";
import { unitBallVolume } from "../../../numeric/special.ts";
import { familyOf } from "./families.ts";
import { cutoffOf, energyAt, type Potential } from "./potential.ts";
import { type GibbsSetting, pairCount } from "./setting.ts";

/** Above this crowding the virial likelihood no longer holds. */
export const CROWDING_LIMIT = 0.5;

const ORDER = 12;

/** In sizes: distances between which exp(−Φ) is gentle enough for one quadrature rule. The second suit a twelfth power. */
const BELL_PANELS = [0, 1.5, 3, 4.5, 6.5], CORE_PANELS = [0, 0.6, 0.75, 0.87, 1, 1.1, 1.2, 1.4, 1.7, 2.5];

/** ∫ g(1 − exp(−Φ(r)), r) over the plane or space. */
function integrateMayer(potential: Potential, dimension: number, g: (mayer: number, r: number) => number): number {
  const { shape, length } = potential, family = familyOf(potential), size = family.size(shape);
  const [core, tail] = family.powers?.(shape) ?? [], crossing = family.crossing(shape);
  const edges = core ? CORE_PANELS.map((edge) => edge ** (12 / core) * size) : [...BELL_PANELS];
  if (core) { while (edges.at(-1)! < 2.4 * size) edges.push(edges.at(-1)! ** 2 / edges.at(-3)!); }
  const last = edges.at(-1)!;
  // The absolute value has a kink where Φ changes sign.
  if (crossing !== undefined && crossing < last) edges.splice(edges.findIndex((edge) => edge > crossing), 0, crossing);
  const shell = (r: number) => g(-Math.expm1(-family.energy(shape, r * r)), r * length) * (dimension === 2 ? r : r * r);
  // With r = last / u^stretch, the tail's leading term is a power of u from 0 to 3.
  const stretch = tail ? Math.min(4 / (tail - dimension), Math.max(1, 1 / (tail - dimension))) : 1;
  const beyond = (u: number, r = last / u ** stretch) => r < 1e50 ? shell(r) * stretch * r / u : 0;
  let total = integrateSmooth((u) => beyond(u), 0, 1, ORDER);
  for (let i = 1; i < edges.length; i++) total += integrateSmooth(shell, edges[i - 1], edges[i], ORDER);
  return total * dimension * unitBallVolume(dimension) * length ** dimension;
}

/** The second cluster integral a = ∫(1 − exp(−Φ)). With free edges, `share` is how many pairs so far apart fit. */
export function clusterIntegral(potential: Potential, dimension: number, share?: (distance: number) => number): number {
  return integrateMayer(potential, dimension, share ? (mayer, r) => mayer * share(r) : (mayer) => mayer);
}

/** N ∫|1 − exp(−Φ)| / |V|: about how many others each point interacts with. */
export function crowdingOf(potential: Potential, { count, dimension, volume }: GibbsSetting): number {
  return count * integrateMayer(potential, dimension, Math.abs) / volume;
}

/**
 * The most that the virial log-likelihood owes to distances beyond half the short side, which a integrates over and a
 * torus has few of. It makes a faint, wide potential look good for any pattern, since its reach does not bound it.
 */
export function overhangOf(potential: Potential, setting: GibbsSetting): number {
  const { periodic, reachLimit, dimension, volume } = setting;
  if (!periodic || cutoffOf(potential) < reachLimit) return 0;
  const shell = (r: number) => Math.abs(Math.expm1(-energyAt(potential, r))) * r ** (dimension - 1);
  const tail = integrateSmooth((inverse) => shell(reachLimit / inverse) * reachLimit / inverse ** 2, 0, 1, ORDER);
  return pairCount(setting) * dimension * unitBallVolume(dimension) * tail / volume;
}

/** Limits within which the virial likelihood is taken at its word. */
export interface VirialLimits {
  crowding: number;
  overhang: number;
}

export const VIRIAL_LIMITS: VirialLimits = { crowding: CROWDING_LIMIT, overhang: 0.1 };

export function isTrusted(potential: Potential, setting: GibbsSetting, trust: VirialLimits): boolean {
  return overhangOf(potential, setting) <= trust.overhang && crowdingOf(potential, setting) <= trust.crowding;
}
