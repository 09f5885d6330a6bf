import { checkpoint } from "../../../checkpoint.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { sides } from "../../../geometry/window.ts";
import type { Random } from "../../../numeric/random.ts";
import type { ModelSpec, RelativeIntensity, SimulatedPoints } from "../../../simulation/model.ts";
import type { DispersalKernel } from "./kernel.ts";
import { type Component, componentsOf } from "./processes.ts";

/** Takes a point of the cluster with this number. */
type Keep = (point: Float64Array, cluster: number) => void;

/** Returns the function that puts `to` at a random distance from `from`, in a uniform direction. */
function scatterer(kernel: DispersalKernel, random: Random): (from: Float64Array, to: Float64Array) => void {
  let draws = 0;
  return (from, to) => {
    if (++draws % 65536 === 0) checkpoint();
    const dimension = from.length;
    const distance = kernel.draw ? kernel.draw(random, dimension) : kernel.quantile(random.uniform());
    let squared: number;
    do {
      squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        to[axis] = dimension > 3 ? random.normal() : 2 * random.uniform() - 1;
        squared += to[axis] * to[axis];
      }
    } while (dimension <= 3 && squared > 1);
    const stretch = distance / Math.sqrt(squared);
    for (let axis = 0; axis < dimension; axis++) to[axis] = from[axis] + stretch * to[axis];
  };
}

function sampleOnTorus({ mu, nu, kernel }: Component, window: StudyWindow, random: Random, keep: Keep): void {
  const { dimension, min, max } = window, lengths = sides(window), scatter = scatterer(kernel, random);
  const parent = new Float64Array(dimension), point = new Float64Array(dimension);
  // Only parents that have offspring are drawn, so that a tiny ν with a vast μ costs nothing.
  const fertile = -Math.expm1(-nu), parents = random.poisson(mu * window.volume * fertile);
  for (let cluster = 1; cluster <= parents; cluster++) {
    window.fillUniform(parent, random);
    const firstBirth = -Math.log1p(-fertile * random.uniform());
    for (let left = 1 + random.poisson(Math.max(0, nu - firstBirth)); left > 0; left--) {
      scatter(parent, point);
      for (let axis = 0; axis < dimension; axis++) {
        const turns = (point[axis] - min[axis]) / lengths[axis];
        // After very many turns the place is uniform, and rounding has lost it.
        const share = Math.abs(turns) < 1e6 ? turns - Math.floor(turns) : random.uniform();
        point[axis] = Math.min(max[axis], min[axis] + share * lengths[axis]);
      }
      keep(point, cluster);
    }
  }
}

/**
 * Exact for any tail, with no margin of parents round the window. Let each parent bear its offspring at unit rate
 * from time 0 to ν. A cluster that reaches the window then has one first-born inside it. So propose points at the
 * process's own intensity, each with a birth time and a parent, and keep those with no elder sibling inside.
 */
function sampleInWindow({ mu, nu, kernel }: Component, window: StudyWindow, random: Random, keep: Keep): void {
  const { dimension, min, max } = window, scatter = scatterer(kernel, random);
  const [first, parent, sibling] = [0, 1, 2].map(() => new Float64Array(dimension));
  const siblingLandsInside = (): boolean => {
    scatter(parent, sibling);
    for (let axis = 0; axis < dimension; axis++) {
      if (!(sibling[axis] >= min[axis] && sibling[axis] <= max[axis])) return false;
    }
    return window.contains(sibling, 0);
  };
  let cluster = 0;
  for (let proposals = random.poisson(mu * nu * window.volume); proposals > 0; proposals--) {
    window.fillUniform(first, random);
    scatter(first, parent);
    const birth = nu * random.uniform();
    let time = random.exponential();
    while (time < birth && !siblingLandsInside()) time += random.exponential();
    if (time < birth) continue;
    keep(first, ++cluster);
    for (let left = random.poisson(nu - birth); left > 0; left--) if (siblingLandsInside()) keep(sibling, cluster);
  }
}

/**
 * One pattern. Its `origins` number the clusters of a single process, or the components of a superposition. On a trend,
 * fuller clusters are thinned, so that ν stays the mean over the window.
 */
export function sampleClusters(
  components: Component[],
  window: StudyWindow,
  periodic: boolean,
  random: Random,
  trend?: RelativeIntensity,
): SimulatedPoints {
  const coordinates: number[] = [], origins: number[] = [], max = trend?.max ?? 1;
  components.forEach((component, index) => {
    (periodic ? sampleOnTorus : sampleInWindow)(
      { ...component, nu: max * component.nu },
      window,
      random,
      (point, cluster) => {
        if (trend && max * random.uniform() >= trend.at(point[0], point[1])) return;
        for (let axis = 0; axis < point.length; axis++) coordinates.push(point[axis]);
        origins.push(components.length > 1 ? index + 1 : cluster);
      },
    );
  });
  return { coordinates: new Float64Array(coordinates), origins };
}

export function thinnedClusterSampler(
  spec: ModelSpec,
  window: StudyWindow,
  trend: RelativeIntensity,
): (random: Random) => SimulatedPoints {
  const components = componentsOf(spec);
  return (random) => sampleClusters(components, window, false, random, trend);
}
