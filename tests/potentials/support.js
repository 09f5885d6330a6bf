import { createWindow } from "../../core/geometry/window.ts";
import { createSetting } from "../../core/methods/potentials/model/setting.ts";
import { run, tableFile } from "../support/analysis.js";

/** Φ(r) as the paper prints it, in the user's parameters, sharing no code with core. */
export const PHI = {
  "linear-gaussian": ({ alpha, beta }) => (r) => -Math.log(1 + (alpha * r - 1) * Math.exp(-beta * r * r)),
  "gaussian": ({ alpha, beta }) => (r) => -Math.log(1 + (alpha - 1) * Math.exp(-beta * r * r)),
  "lennard-jones": ({ alpha, sigma, powers: [n, m] = [12, 6] }) => (r) => (sigma / r) ** n - alpha * (sigma / r) ** m,
  "soft-core": ({ exponent, sigma }) => (r) => (sigma / r) ** exponent,
};

export function boxSetting(sides, count, periodic = true) {
  return createSetting(createWindow({ kind: "box", min: sides.map(() => 0), max: sides }), count, periodic);
}

/** Every pair's distance, in a box with these sides. */
export function pairDistances(coordinates, sides, periodic = true) {
  const dimension = sides.length, distances = [];
  for (let i = 0; i < coordinates.length; i += dimension) {
    for (let j = 0; j < i; j += dimension) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const gap = Math.abs(coordinates[i + axis] - coordinates[j + axis]);
        squared += (periodic ? Math.min(gap, sides[axis] - gap) : gap) ** 2;
      }
      distances.push(Math.sqrt(squared));
    }
  }
  return distances;
}

export function directEnergy(phi, coordinates, sides, periodic) {
  return pairDistances(coordinates, sides, periodic).reduce((total, r) => total + phi(r), 0);
}

/** ∫ f(r) over a disc or ball, by the midpoint rule. */
export function overBall(f, radius, dimension, steps = 20_000) {
  let total = 0;
  for (let i = 0; i < steps; i++) {
    const r = (i + 0.5) * radius / steps;
    total += f(r) * (dimension === 2 ? 2 * Math.PI * r : 4 * Math.PI * r * r);
  }
  return total * radius / steps;
}

export function coordinatesOf(table) {
  const columns = Object.values(table);
  return columns[0].flatMap((_, row) => columns.map((column) => column[row]));
}

export function rowsOf(table) {
  return Object.values(table)[0].map((_, i) =>
    Object.fromEntries(Object.keys(table).map((key) => [key, table[key][i]]))
  );
}

export async function simulatedFile(model, window, seed = 1) {
  return tableFile((await run("simulate", undefined, { model, window, seed })).tables.points);
}
