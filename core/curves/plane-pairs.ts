import { checkpoint } from "../checkpoint.ts";
import { coordinatesOfType, type PointSet } from "../geometry/point-set.ts";
import { shortSide, sides, type StudyWindow } from "../geometry/window.ts";
import { sum } from "../numeric/summaries.ts";
import { allocate, loadKernel } from "../wasm/load-kernel.ts";
import { PAIRS_BINARY } from "../wasm/pairs-binary.ts";
import { accumulate, type DistanceBins } from "./distance-bins.ts";
import { edgeWeight, plannedPairs } from "./pair-walk.ts";
import type { CurvePlan } from "./summary-function.ts";

/** The exports of tools/wasm/kernels/pairs.ts. */
interface PairKernel {
  memory: WebAssembly.Memory;
  usePoints(xs: number, ys: number, weights: number): void;
  useCentres(xs: number, ys: number, weights: number): void;
  useGrid(starts: number, columns: number, rows: number, width: number, height: number, translates: boolean): void;
  useBins(
    count: number,
    limits: number,
    firstBins: number,
    slotsPerUnit: number,
    binsPerUnit: number,
    sums: number,
  ): void;
  useScratch(distances: number, factors: number, coefficients: number): void;
  sortPoints(places: number, weights: number, count: number): void;
  countPairs(first: number, end: number, once: boolean): void;
  countUpTo(centre: number, usable: number): void;
  findBeyond(centre: number, margin: number): number;
  addFound(centre: number, count: number): void;
  countInRectangle(first: number, end: number, once: boolean, isRough: boolean): void;
}

/** They interpolate acos(x) / √(1 − x) at 10 Chebyshev nodes of [0, 1], to within 1e-9. */
// deno-fmt-ignore
const ARC_COSINE = [
  1.5707963261817983, -0.21460171347253368, 0.08904447358734151, -0.05073756436697013, 0.03329857058850783,
  -0.022798071411144802, 0.014498017652179333, -0.00736944739000943, 0.0024783733409726857, -0.00039540267304758375,
];

/** The same for acos(1 − y) / √y at 8 nodes, to within 5e-8. */
// deno-fmt-ignore
const ROUGH_ARC_COSINE = [
  1.41421355, 0.117853167, 0.0264744825, 0.00821673096, 0.00147885982, 0.00333841701, -0.00199064296, 0.00121173777,
];

const POLYNOMIAL_BYTES = 8 * ARC_COSINE.length + 4 * ROUGH_ARC_COSINE.length;

const CENTRES_PER_CALL = 64;

/** Past this many pairs, a rectangle's weights are in single precision, where the distances are within its range. */
const MAX_EXACT_WEIGHTS = 500_000;

/** One for each thread: nothing is kept in it between patterns. */
let shared: PairKernel | undefined;

type Ends = Pick<PointSet, "coordinates" | "weights">;

/** Views of the kernel's memory, for one pattern. */
interface Loaded extends Record<"xs" | "ys" | "distances" | "factors" | "sums", Float64Array> {
  /** Of the centres, as are `xs` and `ys`. */
  weights?: Float64Array;
}

function ofType({ coordinates, types, weights }: PointSet, type: number): Ends {
  return {
    coordinates: coordinatesOfType(coordinates, 2, types!, type),
    weights: weights?.filter((_, i) => types![i] === type),
  };
}

function totalOf({ coordinates, weights }: Ends): number {
  return weights ? sum(weights) : coordinates.length / 2;
}

function isShortInBox(window: StudyWindow, reach: number): boolean {
  return window.shape.kind === "box" && reach < shortSide(window) / 2;
}

/** Ripley's K in the plane, for any types and weights, summed in WebAssembly: the commonest long computation. */
export class PlanePairs {
  readonly #kernel = shared ??= loadKernel<PairKernel>(PAIRS_BINARY);
  /** The grid's least corner and its sides. On a torus it has a rim for the copies of the points. */
  readonly #origin: number[];
  readonly #sides: number[];
  readonly #binsPerUnit: number;
  readonly #isRough: boolean;

  constructor(
    private readonly plan: CurvePlan,
    private readonly window: StudyWindow,
    private readonly bins: DistanceBins,
  ) {
    const rim = plan.correction === "periodic" ? bins.reach : 0, step = bins.reach / bins.count;
    this.#origin = this.window.min.map((low) => low - rim);
    this.#sides = sides(window).map((side) => side + 2 * rim);
    const isEven = plan.at.every((_, bin) => Math.abs(bins.limits[bin] / (bin + 1) / step - 1) < 1e-14);
    this.#binsPerUnit = isEven ? 1 / step : 0;
    const pairs = plannedPairs(plan, this.window, bins.reach);
    this.#isRough = pairs > MAX_EXACT_WEIGHTS && bins.reach > 1e-20 && bins.reach < 1e20;
  }

  static canServe({ correction }: CurvePlan, window: StudyWindow, { reach }: DistanceBins): boolean {
    if (window.dimension !== 2 || !(reach > 0)) return false;
    return isShortInBox(window, reach) || correction !== "translation" && correction !== "periodic";
  }

  estimate(points: PointSet): Float64Array {
    const { plan: { correction, types: pair }, window, bins } = this, kernel = this.#kernel;
    const centres = pair ? ofType(points, pair.from) : points, isWithin = !pair || pair.from === pair.to;
    const others = isWithin ? centres : ofType(points, pair.to),
      isOnce = isWithin && correction !== "border" && correction !== "periodic";
    const loaded = this.#load(correction === "periodic" ? this.#withCopies(others) : others, centres),
      count = loaded.xs.length;
    const squares = centres.weights ? sum(centres.weights.map((weight) => weight * weight)) : count;
    let divisors = this.plan.at.map(() => totalOf(centres) * totalOf(others) - (isWithin ? squares : 0));
    if (correction === "border") divisors = this.#countInside(loaded, isWithin).map((used) => used * totalOf(others));
    else if (correction === "isotropic" && isShortInBox(window, bins.reach)) {
      this.#inTurns(count, (first, end) => kernel.countInRectangle(first, end, isOnce, this.#isRough));
    } else {
      this.#inTurns(count, (first, end) => kernel.countPairs(first, end, isOnce));
      // A centre that is among the points has met itself.
      if (isWithin && !isOnce) loaded.sums[0] -= squares;
      if (correction === "isotropic") this.#addIsotropicWeights(loaded);
    }
    // The kernel's second copy of the sums starts at the first even place past the spare bin.
    const { sums } = loaded, copy = (bins.count | 1) + 1;
    const totals = accumulate(divisors.map((_, bin) => sums[bin] + sums[copy + bin]));
    // Weights that were added and taken away again can leave a trace below zero.
    return totals.map((total, bin) => divisors[bin] > 0 ? window.volume * Math.max(0, total) / divisors[bin] : NaN);
  }

  #inTurns(count: number, work: (first: number, end: number) => void): void {
    for (let first = 0; first < count; first += CENTRES_PER_CALL) {
      checkpoint();
      work(first, Math.min(count, first + CENTRES_PER_CALL));
    }
  }

  /** Visits each centre with its place and its distance from the boundary. */
  #forEachCentre({ xs, ys }: Loaded, visit: (centre: number, place: Float64Array, margin: number) => void): void {
    const place = new Float64Array(2), [left, down] = this.#origin;
    for (let centre = 0; centre < xs.length; centre++) {
      if (centre % CENTRES_PER_CALL === 0) checkpoint();
      place[0] = xs[centre] + left;
      place[1] = ys[centre] + down;
      visit(centre, place, Math.max(0, this.window.boundaryDistance(place, 0)));
    }
  }

  /** Counts about each centre up to its margin, and returns the weight of the centres that serve at each distance. */
  #countInside(loaded: Loaded, isWithin: boolean): Float64Array {
    const { bins } = this, { weights, sums } = loaded, ending = new Float64Array(bins.count);
    this.#forEachCentre(loaded, (centre, _, margin) => {
      const usable = bins.countUpTo(margin), weight = weights ? weights[centre] : 1;
      if (usable === 0) return;
      ending[usable - 1] += weight;
      this.#kernel.countUpTo(centre, usable);
      if (!isWithin) return;
      sums[0] -= weight * weight;
      sums[usable] += weight * weight;
    });
    return accumulate(ending.reverse()).reverse();
  }

  /** Every pair has been counted for 1. Only those whose circle leaves the window count for more. */
  #addIsotropicWeights(loaded: Loaded): void {
    const { window, bins: { reach } } = this, kernel = this.#kernel, { distances, factors } = loaded;
    this.#forEachCentre(loaded, (centre, place, margin) => {
      const found = margin < reach ? kernel.findBeyond(centre, margin) : 0;
      if (found === 0) return;
      const shares = window.circleShares(place[0], place[1], distances, found);
      for (let i = 0; i < found; i++) factors[i] *= edgeWeight(shares[i]) - 1;
      kernel.addFound(centre, found);
    });
  }

  /** The points, and their copies across the sides of the torus that are within reach of it. */
  #withCopies({ coordinates, weights }: Ends): Ends {
    const { window: { min, max }, bins: { reach } } = this, places: number[] = [], copied: number[] = [];
    const images = (value: number, axis: number) => {
      const side = max[axis] - min[axis];
      return [value, value + side, value - side].filter((image) =>
        image >= min[axis] - reach && image <= max[axis] + reach
      );
    };
    for (let i = 0; 2 * i < coordinates.length; i++) {
      for (const x of images(coordinates[2 * i], 0)) {
        for (const y of images(coordinates[2 * i + 1], 1)) {
          places.push(x, y);
          copied.push(i);
        }
      }
    }
    return { coordinates: Float64Array.from(places), weights: weights && Float64Array.from(copied, (i) => weights[i]) };
  }

  /** Narrow columns let a row be cut close to the circle. Rows are taller, as each costs as much as several pairs. */
  #gridFor(count: number): [columns: number, rows: number] {
    const [width, height] = this.#sides,
      { reach } = this.bins,
      neighbours = count / this.window.volume * Math.PI * reach ** 2;
    const within = (cells: number, most: number) => Math.max(1, Math.floor(Math.min(cells, most)));
    const rows = within(
      height / reach * Math.max(1, Math.min(8, Math.sqrt(neighbours) / 5)),
      Math.sqrt(4 * count * height / width),
    );
    return [within(24 * width / reach, 4 * count / Math.min(rows, count)), Math.min(rows, count || 1)];
  }

  #load(points: Ends, centres: Ends): Loaded {
    const kernel = this.#kernel,
      { limits, firstBins, slotsPerUnit, count: binCount } = this.bins,
      origin = this.#origin;
    const count = points.coordinates.length / 2,
      centreCount = centres.coordinates.length / 2,
      [columns, rows] = this.#gridFor(count);
    const column = 8 * count + 32, weighted = points.weights ? 1 : 0, own = centres === points ? 0 : 8 * centreCount;
    const [xs, ys, weights, scratch, given, ...others] = allocate(kernel.memory, [
      ...[column, column, weighted * column, 2 * column, weighted * column, own, own, weighted * own],
      ...[4 * columns * rows + 4, limits.byteLength, firstBins.byteLength, 16 * binCount + 32, POLYNOMIAL_BYTES],
    ]);
    const [centreXs, centreYs, centreWeights, starts, limitsAt, firstBinsAt, sums, polynomial] = others;
    const { buffer } = kernel.memory, view = (at: number, length: number) => new Float64Array(buffer, at, length);
    // The scratch space holds the places until they are sorted.
    const places = view(scratch, 2 * count), { coordinates } = points;
    for (let i = 0; i < places.length; i++) places[i] = coordinates[i] - origin[i & 1];
    if (points.weights) view(given, count).set(points.weights);
    new Int32Array(buffer, starts, columns * rows + 1).fill(0);
    view(limitsAt, limits.length).set(limits);
    if (this.#binsPerUnit === 0) new Int32Array(buffer, firstBinsAt).set(firstBins);
    view(polynomial, ARC_COSINE.length).set(ARC_COSINE);
    new Float32Array(buffer, polynomial + 8 * ARC_COSINE.length).set(ROUGH_ARC_COSINE);
    kernel.usePoints(xs, ys, weighted * weights);
    kernel.useGrid(starts, columns, rows, this.#sides[0], this.#sides[1], this.plan.correction === "translation");
    kernel.useBins(binCount, limitsAt, firstBinsAt, slotsPerUnit, this.#binsPerUnit, sums);
    kernel.useScratch(scratch, scratch + column, polynomial);
    kernel.sortPoints(scratch, given, count);
    const at = centres === points ? [xs, ys, weights] : [centreXs, centreYs, centreWeights];
    const loaded: Loaded = {
      xs: view(at[0], centreCount),
      ys: view(at[1], centreCount),
      weights: centres.weights && view(at[2], centreCount),
      distances: view(scratch, count),
      factors: view(scratch + column, count),
      sums: view(sums, 2 * binCount + 4).fill(0),
    };
    kernel.useCentres(at[0], at[1], weighted * at[2]);
    if (centres === points) return loaded;
    for (let i = 0; i < centreCount; i++) {
      loaded.xs[i] = centres.coordinates[2 * i] - origin[0];
      loaded.ys[i] = centres.coordinates[2 * i + 1] - origin[1];
    }
    loaded.weights?.set(centres.weights!);
    return loaded;
  }
}
