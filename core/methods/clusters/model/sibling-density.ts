import { checkpoint } from "../../../checkpoint.ts";
import { gaussLegendre, integrateSmooth } from "../../../numeric/quadrature.ts";
import type { DispersalKernel } from "./kernel.ts";

/** f(r)/2πr, where f is the density of the distance between two siblings. */
export type SiblingDensity = (r: number) => number;

const ORDER = 8;

/** Integrates over panels that treble in length, from `first` up to `widest`, until `to` or until they add nothing. */
function integrateGraded(f: (x: number) => number, from: number, to: number, first: number, widest: number): number {
  let total = 0;
  for (let start = from; start < to;) {
    const end = Math.min(to, start + Math.min(widest, Math.max(first, 2 * (start - from))));
    const part = integrateSmooth(f, start, end, ORDER);
    total += part;
    if (to === Infinity && !(part > 1e-11 * total)) break;
    start = end;
  }
  return total;
}

/**
 * The sibling density of any kernel at r > 0: the derivative of Tanaka and Ogata's (3.2), over 2πr. In elliptic
 * coordinates about the two siblings the parent is r (cosh u ± cos v)/2 from them, and the element of area is the
 * product of those distances. It cancels both poles of the kernel, and leaves π⁻² ∫∫ q(far) q(near) du dv.
 */
export function integrateSiblingDensity({ density, scale, reach = Infinity }: DispersalKernel, r: number): number {
  checkpoint();
  if (r >= 2 * reach) return 0;
  // A bounded kernel's limits have a square-root corner; otherwise the finest detail is a parent next to a sibling.
  const first = reach < Infinity ? 1e-3 : 2 * Math.sqrt(scale / r);
  const alongHyperbola = (v: number): number => {
    const least = r * Math.sin(v / 2) ** 2, gap = r * Math.cos(v);
    const product = (u: number): number => {
      const near = least + r * Math.sinh(u / 2) ** 2;
      return density(near) * density(near + gap);
    };
    return integrateGraded(product, 0, Math.acosh(Math.max(1, (2 * reach - gap) / r)), first, 1.25);
  };
  const from = Math.acos(Math.min(1, 2 * reach / r - 1));
  return integrateGraded(alongHyperbola, from, Math.PI / 2, first, Math.PI / 2) / Math.PI ** 2;
}

export function siblingDensityOf(kernel: DispersalKernel): SiblingDensity {
  return kernel.sibling ?? ((r) => integrateSiblingDensity(kernel, r));
}

/**
 * Returns the function that gives (3.2), the chance that two siblings are within each of these ascending radii, for
 * any density with no detail finer than `scale`.
 */
export function siblingDistribution(
  radii: ArrayLike<number>,
  scale: number,
): (density: SiblingDensity) => Float64Array {
  const { nodes, weights } = gaussLegendre(4), distances: number[] = [], areas: number[] = [];
  const smallest = Array.from(radii).find((r) => r > 0) ?? scale, detailed = Math.min(scale, smallest);
  let start = detailed * 1e-6;
  const ends = Array.from(radii, (radius) => {
    while (start < radius) {
      const end = Math.min(radius, start * (start < detailed / 16 ? 2 : 1.2)), span = Math.log(end / start);
      nodes.forEach((node, i) => {
        const r = start * Math.exp(span * node);
        distances.push(r);
        areas.push(2 * Math.PI * r * r * span * weights[i]);
      });
      start = end;
    }
    return distances.length;
  });
  return (density) => {
    let total = 0, node = 0;
    return Float64Array.from(ends, (end) => {
      for (; node < end; node++) total += areas[node] * density(distances[node]);
      return Math.min(1, total);
    });
  };
}
