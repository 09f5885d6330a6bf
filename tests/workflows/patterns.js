import { textFile } from "../support/analysis.js";

export const UNIT_SQUARE = [0, 1, 0, 1];

export function uniform(count, random) {
  return Array.from({ length: count }, () => [random.uniform(), random.uniform()]);
}

/** Points about `parents` centres, wrapped into the unit square. */
export function clustered(count, random, { parents = 8, spread = 0.02 } = {}) {
  const centres = uniform(parents, random);
  return Array.from(
    { length: count },
    () => centres[random.below(parents)].map((value) => (value + spread * random.normal() + 1) % 1),
  );
}

export function pointsFile(points, name) {
  return textFile(["x,y", ...points].join("\n"), name);
}

/** One file of `{ condition: [pattern, …] }`, with the images numbered afresh in each condition. */
export function studyFile(conditions) {
  const rows = Object.entries(conditions).flatMap(([condition, patterns]) =>
    patterns.flatMap((points, image) => points.map((point) => [...point, `image ${image + 1}`, condition]))
  );
  return textFile(["x,y,image,treatment", ...rows].join("\n"));
}

export function repeat(count, make) {
  return Array.from({ length: count }, make);
}
