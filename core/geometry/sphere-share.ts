import type { Bounds } from "./cell-grid.ts";

/**
 * The area of the unit sphere where x > a, y > b and z > c, none of them negative. It is a triangle with arcs of small
 * circles for sides, so the Gauss–Bonnet theorem gives it from its angles and its sides' curvatures.
 */
function areaBeyond(a: number, b: number, c: number): number {
  if (a * a + b * b + c * c >= 1) return 0;
  /** The angle opposite the side on the plane at `own`, less that side's total curvature. */
  const term = (own: number, p: number, q: number) => {
    const radius = Math.sqrt(1 - own * own), angle = Math.acos(p * q / Math.sqrt((1 - p * p) * (1 - q * q)));
    return angle - own * (Math.PI / 2 - Math.asin(p / radius) - Math.asin(q / radius));
  };
  return term(a, b, c) + term(b, c, a) + term(c, a, b) - Math.PI;
}

/** For any radius, the share of the sphere about a point that lies in a three-dimensional box. */
export function sphereShare({ min, max }: Bounds, centre: ArrayLike<number>): (radius: number) => number {
  const gaps = [0, 1, 2].flatMap((axis) => [centre[axis] - min[axis], max[axis] - centre[axis]]);
  return (radius) => {
    // What lies beyond each face, less what lies beyond two, and again what lies beyond three.
    let lost = 0;
    for (let face = 0; face < 6; face++) {
      const a = gaps[face] / radius;
      if (a >= 1) continue;
      lost += 2 * Math.PI * (1 - a);
      for (let second = (face | 1) + 1; second < 6; second++) {
        const b = gaps[second] / radius;
        lost -= 2 * areaBeyond(a, b, 0);
        for (let third = (second | 1) + 1; third < 6; third++) lost += areaBeyond(a, b, gaps[third] / radius);
      }
    }
    return Math.max(0, 1 - lost / (4 * Math.PI));
  };
}
