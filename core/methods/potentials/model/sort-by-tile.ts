import { POINT_WORDS, TURN } from "./metropolis-kernel.ts";

/** Reorders the kernel's points by tile, with so many tiles along each axis, and returns their labels in that order. */
export function sortByTile(points: Int32Array, labels: Int32Array, across: number[]): Int32Array {
  const tiles = new Int32Array(labels.length), next = new Int32Array(across.reduce((all, count) => all * count) + 1);
  for (let i = 0; i < tiles.length; i++) {
    for (let axis = across.length - 1; axis >= 0; axis--) {
      tiles[i] = tiles[i] * across[axis] + Math.floor((points[i * POINT_WORDS + axis] >>> 0) / TURN * across[axis]);
    }
    next[tiles[i] + 1]++;
  }
  for (let tile = 1; tile < next.length; tile++) next[tile] += next[tile - 1];
  const before = points.slice(), sorted = new Int32Array(labels.length);
  for (let i = 0; i < tiles.length; i++) {
    const place = next[tiles[i]]++;
    sorted[place] = labels[i];
    for (let axis = 0; axis < across.length; axis++) {
      points[place * POINT_WORDS + axis] = before[i * POINT_WORDS + axis];
    }
  }
  return sorted;
}
