import { textFile } from "../support/analysis.js";

/** Sixty trees in the unit square, of which every third is an oak and the rest are maples. */
export function plotFile(name = "plot.csv") {
  const tree = (i) => [(i * 0.7548776662) % 1, (i * 0.569840291) % 1, i % 3 ? "maple" : "oak"].join();
  return textFile(["x,y,species", ...Array.from({ length: 60 }, (_, i) => tree(i + 1))].join("\n"), name);
}

export const only = (species) => ({ filter: [{ column: "species", equals: species }] });

/** An outline round the unit square. */
export function outline(corners) {
  const corner = (i) => [Math.cos, Math.sin].map((part) => 0.5 + part(2 * Math.PI * (i % corners) / corners));
  return { type: "Polygon", coordinates: [Array.from({ length: corners + 1 }, (_, i) => corner(i))] };
}
