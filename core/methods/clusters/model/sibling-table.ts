import type { KernelFamily } from "./kernel.ts";
import { integrateSiblingDensity, type SiblingDensity } from "./sibling-density.ts";

const ORDER = 12;
const ANGLES = Array.from({ length: ORDER }, (_, i) => Math.PI * (i + 0.5) / ORDER);

/** Patches are two units wide, and centred on the even numbers. */
function patchOf(x: number): number {
  return 2 * Math.round(x / 2);
}

/** The Chebyshev series of `f` over the patch with this centre. */
function chebyshevSeries(centre: number, f: (x: number) => number): Float64Array {
  const values = ANGLES.map((angle) => f(centre + Math.cos(angle)));
  return Float64Array.from(ANGLES, (_, degree) => {
    const total = values.reduce((sum, value, i) => sum + value * Math.cos(degree * ANGLES[i]), 0);
    return (degree === 0 ? 1 : 2) * total / ORDER;
  });
}

function clenshaw(series: Float64Array, x: number): number {
  let next = 0, afterNext = 0;
  for (let degree = ORDER - 1; degree > 0; degree--) {
    const term = series[degree] + 2 * x * next - afterNext;
    afterNext = next;
    next = term;
  }
  return series[0] + x * next - afterNext;
}

function remembered<Value>(compute: (key: number) => Value): (key: number) => Value {
  const values = new Map<number, Value>();
  return (key) => values.get(key) ?? values.set(key, compute(key)).get(key)!;
}

/**
 * The sibling density of a family without a closed form, fast enough to fit with. A change of length only rescales
 * it, so its logarithm is tabulated once, against log(r / length) and the shape, in patches made when first needed.
 */
export function tabulateSiblingDensity(family: KernelFamily): (point: number[]) => SiblingDensity {
  const alongDistance = (shape: number, centre: number): Float64Array => {
    const kernel = family.create(family.paramsAt([1, shape]));
    return chebyshevSeries(centre, (x) => Math.log(Math.max(1e-300, integrateSiblingDensity(kernel, Math.exp(x)))));
  };
  const exact = remembered((shape) => remembered((centre) => alongDistance(shape, centre)));
  const patches = remembered((shapeCentre) =>
    remembered((centre) => ANGLES.map((_, degree) => chebyshevSeries(shapeCentre, (at) => exact(at)(centre)[degree])))
  );
  const interpolated = (shape: number) => (centre: number): Float64Array => {
    const shapeCentre = patchOf(shape), patch = patches(shapeCentre)(centre), series = new Float64Array(ORDER);
    for (let degree = 0; degree < ORDER; degree++) series[degree] = clenshaw(patch[degree], shape - shapeCentre);
    return series;
  };
  return ([length, shape]) => {
    const seriesAt = shape === undefined ? exact(0) : remembered(interpolated(shape));
    let centre = NaN, series: Float64Array;
    return (r) => {
      const x = Math.log(r / length);
      // Distances come in order, so the last patch usually serves.
      if (!(Math.abs(x - centre) < 1)) series = seriesAt(centre = patchOf(x));
      return Math.exp(clenshaw(series, x - centre)) / (length * length);
    };
  };
}
