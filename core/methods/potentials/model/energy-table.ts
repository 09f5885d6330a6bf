import { familyOf } from "./families.ts";
import { cutoffOf, type Potential } from "./potential.ts";

/** A 32-bit float less this many low bits numbers its piece, which makes 32 pieces to each doubling. */
const PIECE_SHIFT = 18;

/** Points closer than the root of this, in the potential's own length, count as that far apart. */
export const MIN_SQUARED = 2 ** -30;

/** Keeps a sum of energies within what a 32-bit float can hold. */
const MAX_ENERGY = 1e30;

/** Chebyshev's four nodes between 0 and 1. */
const NODES = [7, 5, 3, 1].map((k) => (1 + Math.cos(k * Math.PI / 8)) / 2);

const float = new Float32Array(1), bits = new Int32Array(float.buffer);

function pieceOf(squared: number): number {
  float[0] = squared;
  return bits[0] >> PIECE_SHIFT;
}

function startOf(piece: number): number {
  bits[0] = piece << PIECE_SHIFT;
  return float[0];
}

/** The squared distance, in the potential's own length, from which its table holds zero. */
export function tableEnd(potential: Potential): number {
  return startOf(pieceOf(Math.max(1, cutoffOf(potential) / potential.length) ** 2) + 1);
}

export function tableCutoff(potential: Potential): number {
  return potential.length * Math.sqrt(tableEnd(potential));
}

/** Turns values at `NODES` into a cubic's coefficients: Newton's divided differences, then his form multiplied out. */
function fitCubic(values: Float64Array): Float64Array {
  for (let order = 1; order < 4; order++) {
    for (let k = 3; k >= order; k--) values[k] = (values[k] - values[k - 1]) / (NODES[k] - NODES[k - order]);
  }
  for (let node = 2; node >= 0; node--) for (let k = node; k < 3; k++) values[k] -= NODES[node] * values[k + 1];
  return values;
}

/**
 * Φ in pieces of squared distance, each a cubic in the share of the way through it, lowest power first. An exponential
 * and a logarithm for each pair would be most of the work. Pieces widen in step with the distance, so that one table
 * follows both a core and a tail to about a part in a million.
 */
export function tabulateEnergy(potential: Potential): Float32Array {
  const { energy } = familyOf(potential), first = pieceOf(MIN_SQUARED), end = pieceOf(tableEnd(potential));
  const table = new Float32Array(4 * (end + 1 - first)), values = new Float64Array(4);
  for (let piece = first; piece < end; piece++) {
    const start = startOf(piece), width = startOf(piece + 1) - start;
    for (let k = 0; k < 4; k++) values[k] = Math.min(MAX_ENERGY, energy(potential.shape, start + width * NODES[k]));
    table.set(fitCubic(values), 4 * (piece - first));
  }
  return table;
}
