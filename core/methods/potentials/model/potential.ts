import { findRoot } from "../../../numeric/optimise.ts";
import { families, type FamilyName, familyOf, type Powers } from "./families.ts";

/** A pair potential, as plain data. `length` is 1/√β or σ, and `shape` is the exponent, or α in that unit. */
export interface Potential {
  family: FamilyName;
  shape: number;
  length: number;
  /** Of Lennard-Jones, where they are not the usual ones. */
  powers?: Powers;
}

/** The parameters as users write them: α or the exponent, and β or σ. */
export interface PotentialParameters {
  alpha?: number;
  exponent?: number;
  beta?: number;
  sigma?: number;
}

/** A family with some of its parameters held: one row of a comparison. */
export interface PotentialCandidate {
  family: FamilyName;
  fixed: PotentialParameters;
  powers?: Powers;
}

/** "repulsive Lennard-Jones" */
export function describePotential({ family, fixed }: PotentialCandidate): string {
  return `${fixed.alpha === 0 ? "repulsive " : ""}${families[family].title}`;
}

/** The usual Lennard-Jones well is then 100 deep. Much more would overflow exp(−Φ). */
export const MAX_HARD_CORE_ALPHA = 20, MAX_WELL_DEPTH = 100.1;

/** Sums over pairs may stop where |Φ| is under this. */
const NEGLIGIBLE_ENERGY = 1e-6;

/** The least |1 − exp(−Φ)| that counts as within reach. */
const FELT = 0.01;

export function lengthOf({ beta, sigma }: PotentialParameters): number | undefined {
  return beta === undefined ? sigma : 1 / Math.sqrt(beta);
}

/** α or the exponent. */
export function shapeOf({ alpha, exponent }: PotentialParameters): number | undefined {
  return alpha ?? exponent;
}

export function potentialOf(family: FamilyName, parameters: PotentialParameters, powers?: Powers): Potential {
  const length = lengthOf(parameters)!;
  return { family, shape: shapeOf(parameters)! * length ** families[family].alphaPower, length, powers };
}

export function parametersOf({ family, shape, length }: Potential): PotentialParameters {
  const { alphaPower, shapeName, scaleName } = families[family];
  return { [shapeName]: shape / length ** alphaPower, [scaleName]: scaleName === "beta" ? length ** -2 : length };
}

/** The radius of the core, or of the bell. */
export function sizeOf(potential: Potential): number {
  return potential.length * familyOf(potential).size(potential.shape);
}

/** Φ(r). */
export function energyAt(potential: Potential, distance: number): number {
  return familyOf(potential).energy(potential.shape, (distance / potential.length) ** 2);
}

/** A distance beyond which |Φ| stays under the tolerance. */
export function cutoffOf(potential: Potential, tolerance = NEGLIGIBLE_ENERGY): number {
  return potential.length * familyOf(potential).fadesBy(potential.shape, tolerance);
}

/** Where the attraction is strongest, and −Φ there. Undefined where it is too slight to be felt. */
export function wellOf(potential: Potential): { distance: number; depth: number } | undefined {
  const distance = (familyOf(potential).well(potential.shape) ?? NaN) * potential.length;
  const depth = -energyAt(potential, distance);
  return Math.expm1(depth) >= FELT ? { distance, depth } : undefined;
}

/** How far out a pair is at most `chance` times as likely as without interaction; 0 where it never is. */
export function repulsionRadius(potential: Potential, chance: number): number {
  const excess = (distance: number) => Math.exp(-energyAt(potential, distance)) - chance;
  return excess(0) >= 0 ? 0 : findRoot(excess, 0, 1.01 * cutoffOf(potential, -Math.log(chance)));
}

/** The largest distance at which |1 − exp(−Φ)| is at least 0.01. */
export function reachOf(potential: Potential): number {
  const well = wellOf(potential);
  if (!well) return repulsionRadius(potential, 1 - FELT);
  const excess = (distance: number) => -energyAt(potential, distance) - Math.log1p(FELT);
  return excess(well.distance) <= 0 ? well.distance : findRoot(excess, well.distance, cutoffOf(potential, FELT / 2));
}

/** Quicker than finding the reach, which most potentials are far from. */
export function reachesBeyond(potential: Potential, distance: number): boolean {
  return cutoffOf(potential, Math.log1p(FELT)) >= distance && reachOf(potential) >= distance;
}

export function interactionOf(potential: Potential): "none" | "repulsion" | "attraction" | "repulsion-then-attraction" {
  const repels = repulsionRadius(potential, 0.99) > 0;
  if (wellOf(potential)) return repels ? "repulsion-then-attraction" : "attraction";
  return repels ? "repulsion" : "none";
}
