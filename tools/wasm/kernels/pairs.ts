// AssemblyScript. Sums pairs of points in the plane by distance, two at a time. core/curves/plane-pairs.ts lays out the
// memory. Addresses are in bytes, and places are measured from the corner of the grid.

const HALF_PI: f64 = 1.5707963267948966;
/** The distance of a candidate that must not count. */
const FAR: f64 = Infinity;
/** Adding this leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

/** The points that are counted, in cell order. Without weights, `weights` is 0. */
let xs: usize = 0;
let ys: usize = 0;
let weights: usize = 0;
let cellStarts: usize = 0;
let columns: i32 = 0;
let rows: i32 = 0;
let columnsPerUnit: f64 = 0;
let rowsPerUnit: f64 = 0;

/** The points that they are counted about. */
let centreXs: usize = 0;
let centreYs: usize = 0;
let centreWeights: usize = 0;

let binCount: i32 = 0;
let reach: f64 = 0;
let limits: usize = 0;
let firstBins: usize = 0;
let slotsPerUnit: f64 = 0;
/** Where the distances rise in even steps from zero, one over the step; else 0. */
let binsPerUnit: f64 = 0;
let sums: usize = 0;

let width: f64 = 0;
let height: f64 = 0;
let translates: bool = false;

/** One centre's candidates, and what each counts for. */
let distances: usize = 0;
let factors: usize = 0;
/** Of two polynomials, from the constant up: ten doubles for acos(x) / √(1 − x), and eight singles for acos(1 − y) / √y. */
let coefficients: usize = 0;

export function usePoints(xsAt: usize, ysAt: usize, weightsAt: usize): void {
  xs = xsAt;
  ys = ysAt;
  weights = weightsAt;
}

export function useCentres(xsAt: usize, ysAt: usize, weightsAt: usize): void {
  centreXs = xsAt;
  centreYs = ysAt;
  centreWeights = weightsAt;
}

export function useGrid(startsAt: usize, across: i32, up: i32, xSide: f64, ySide: f64, byTranslation: bool): void {
  cellStarts = startsAt;
  columns = across;
  rows = up;
  width = xSide;
  height = ySide;
  columnsPerUnit = <f64> across / xSide;
  rowsPerUnit = <f64> up / ySide;
  translates = byTranslation;
}

export function useBins(
  count: i32,
  limitsAt: usize,
  firstAt: usize,
  slotScale: f64,
  binScale: f64,
  sumsAt: usize,
): void {
  binCount = count;
  reach = item(limitsAt, count - 1);
  limits = limitsAt;
  firstBins = firstAt;
  slotsPerUnit = slotScale;
  binsPerUnit = binScale;
  sums = sumsAt;
}

export function useScratch(distancesAt: usize, factorsAt: usize, coefficientsAt: usize): void {
  distances = distancesAt;
  factors = factorsAt;
  coefficients = coefficientsAt;
}

function item(array: usize, index: i32): f64 {
  return load<f64>(array + (<usize> index << 3));
}

/** 1, but not as a constant: the engine builds a constant vector afresh on each turn of a loop. */
function unit(): f64 {
  return <f64> (binCount > 0);
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function clamped(position: f64, count: i32): i32 {
  return position > 0 ? (position < <f64> count ? <i32> position : count - 1) : 0;
}

function cellOf(place: usize): usize {
  const cell = clamped(load<f64>(place, 8) * rowsPerUnit, rows) * columns +
    clamped(load<f64>(place) * columnsPerUnit, columns);
  return cellStarts + (<usize> cell << 2);
}

/** Sorts x, y, x, y, … and any weights into the points' arrays. The cells' starts must be zero. */
export function sortPoints(places: usize, givenWeights: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const cell = cellOf(places + (<usize> i << 4));
    store<i32>(cell, load<i32>(cell) + 1);
  }
  for (let cell = cellStarts, last = cell + (<usize> (columns * rows) << 2); cell < last; cell += 4) {
    store<i32>(cell, load<i32>(cell) + load<i32>(cell, 4), 4);
  }
  for (let i = count - 1; i >= 0; i--) {
    const place = places + (<usize> i << 4),
      cell = cellOf(place),
      position = load<i32>(cell) - 1,
      at = <usize> position << 3;
    store<i32>(cell, position);
    store<f64>(xs + at, load<f64>(place));
    store<f64>(ys + at, load<f64>(place, 8));
    if (weights) store<f64>(weights + at, item(givenWeights, i));
  }
}

/** Adds to the candidates the points between two byte offsets. A lane past the end is written over by the next run. */
function scanRun(x: f64, y: f64, start: usize, end: usize, length: usize, hasFactors: bool): usize {
  const ownX = f64x2.splat(x), ownY = f64x2.splat(y);
  const pointXs = xs, pointYs = ys, found = distances;
  for (let at = start, to = length; at < end; at += 16, to += 16) {
    const dx = f64x2.sub(v128.load(pointXs + at), ownX), dy = f64x2.sub(v128.load(pointYs + at), ownY);
    const distance = f64x2.sqrt(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)));
    v128.store(found + to, distance);
    if (hasFactors) v128.store(factors + to, factorOf(at, dx, dy));
  }
  return end > start ? length + end - start : length;
}

function cellStart(row: i32, column: i32): usize {
  return <usize> load<i32>(cellStarts + (<usize> (row * columns + column) << 2)) << 3;
}

/**
 * Writes the distances from a place to the points that may be beyond `inner` and within `radius`, and returns their
 * length in bytes. With `first` above 0 the place is point `first` − 1, and only later points are taken. With `before`
 * from 0 up it is that point, and only earlier ones are.
 */
function scan(x: f64, y: f64, inner: f64, radius: f64, first: i32, hasFactors: bool, before: i32 = -1): usize {
  const rowHeight = height / <f64> rows,
    middle = x * columnsPerUnit,
    lastRow = clamped(before >= 0 ? y * rowsPerUnit : (y + radius) * rowsPerUnit + 1e-6, rows),
    stop = <usize> before << 3;
  let length: usize = 0;
  for (
    let row = clamped(first > 0 ? y * rowsPerUnit : (y - radius) * rowsPerUnit - 1e-6, rows);
    row <= lastRow;
    row++
  ) {
    // Each row of cells is cut to the circle's chord.
    const away = abs((<f64> row + 0.5) * rowHeight - y),
      nearest = away - 0.500001 * rowHeight,
      furthest = away + 0.500001 * rowHeight;
    const half = (nearest > 0 ? sqrt(abs(radius * radius - nearest * nearest)) : radius) * columnsPerUnit + 1e-6;
    let start = max(<usize> first << 3, cellStart(row, clamped(middle - half, columns)));
    if (inner > furthest) {
      const hollow = sqrt(inner * inner - furthest * furthest) * columnsPerUnit - 1e-6;
      const skipFrom = cellStart(row, clamped(middle - hollow, columns) + 1);
      length = scanRun(x, y, start, min(stop, skipFrom), length, hasFactors);
      start = max(skipFrom, cellStart(row, clamped(middle + hollow, columns)));
    }
    length = scanRun(x, y, start, min(stop, cellStart(row, clamped(middle + half, columns) + 1)), length, hasFactors);
  }
  store<f64>(distances + length, FAR);
  return length;
}

function factorOf(at: usize, dx: v128, dy: v128): v128 {
  const weight = weights ? v128.load(weights + at) : f64x2.splat(1);
  if (!translates) return weight;
  const across = f64x2.sub(f64x2.splat(width), f64x2.abs(dx)), up = f64x2.sub(f64x2.splat(height), f64x2.abs(dy));
  return f64x2.div(f64x2.mul(weight, f64x2.splat(width * height)), f64x2.mul(across, up));
}

function searchBin(distance: f64): usize {
  if (distance > reach) return <usize> binCount << 3;
  let bin = <usize> load<i32>(firstBins + (<usize> <i32> (distance * slotsPerUnit) << 2)) << 3;
  while (distance > load<f64>(limits + bin)) bin += 8;
  return bin;
}

/** Adds each candidate to its bin. Those out of reach go to a spare bin, as a branch would be mispredicted. */
function tally(length: usize, weight: f64, hasFactors: bool, spareBin: i32 = binCount): void {
  const found = distances, totals = sums, own = factors;
  if (binsPerUnit === 0) {
    for (let at: usize = 0; at < length; at += 8) {
      addTo(totals + searchBin(load<f64>(found + at)), hasFactors ? weight * load<f64>(own + at) : weight);
    }
    return;
  }
  const scale = f64x2.splat(binsPerUnit), spare = f64x2.splat(<f64> spareBin);
  // Each lane has its own copy of the sums, so that neither waits for the other. The rounder adds where they start:
  // an even place, as halves round to even.
  const half = f64x2.splat(0.5 * unit()), firstSum = ROUNDER + <f64> <u32> (totals >> 3);
  const rounder = f64x2.replace_lane(f64x2.splat(firstSum), 1, firstSum + <f64> (2 * (binCount / 2 + 1)));
  for (let at: usize = 0; at < length; at += 16) {
    const bins = f64x2.add(f64x2.pmin(f64x2.sub(f64x2.mul(v128.load(found + at), scale), half), spare), rounder);
    const addresses = i32x4.shl(bins, 3);
    addTo(<usize> i32x4.extract_lane(addresses, 0), hasFactors ? weight * load<f64>(own + at) : weight);
    addTo(<usize> i32x4.extract_lane(addresses, 2), hasFactors ? weight * load<f64>(own + at, 8) : weight);
  }
}

function weightOf(centre: i32): f64 {
  return centreWeights ? item(centreWeights, centre) : 1;
}

/** The pairs about these centres. With `once`, the centres are the points, and a pair is met from one end for both. */
export function countPairs(first: i32, end: i32, once: bool): void {
  for (let centre = first; centre < end; centre++) {
    const x = item(centreXs, centre), y = item(centreYs, centre), later = once ? centre + 1 : 0;
    const weight = once ? 2 * weightOf(centre) : weightOf(centre);
    if (weights || translates) tally(scan(x, y, 0, reach, later, true), weight, true);
    else tally(scan(x, y, 0, reach, later, false), weight, false);
  }
}

/** The pairs about one centre, which count only in the first `usable` bins. */
export function countUpTo(centre: i32, usable: i32): void {
  const weight = weightOf(centre),
    radius = item(limits, usable - 1),
    x = item(centreXs, centre),
    y = item(centreYs, centre);
  const length = weights ? scan(x, y, 0, radius, 0, true) : scan(x, y, 0, radius, 0, false), found = distances;
  if (!weights && binsPerUnit !== 0) {
    // The first bin that is not usable takes the candidates out of reach, and then loses them with all the others.
    tally(length, 1, false, usable);
    addTo(sums + (<usize> usable << 3), -2 * <f64> <u32> ((length + 8) >> 4));
    return;
  }
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const distance = v128.load(found + at), isNear = f64x2.le(distance, f64x2.splat(radius));
    v128.store(found + at, v128.bitselect(distance, f64x2.splat(FAR), isNear));
    total = f64x2.add(total, v128.and(isNear, weights ? v128.load(factors + at) : f64x2.splat(1)));
  }
  if (weights) tally(length, weight, true);
  else tally(length, weight, false);
  addTo(sums + (<usize> usable << 3), -weight * (f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1)));
}

/** Keeps a centre's neighbours that are further than `margin`, with their weights as factors, and returns how many. */
export function findBeyond(centre: i32, margin: f64): i32 {
  const x = item(centreXs, centre),
    y = item(centreYs, centre),
    found = distances,
    own = factors,
    hasWeights = weights !== 0;
  const length = hasWeights ? scan(x, y, margin, reach, 0, true) : scan(x, y, margin, reach, 0, false);
  let kept: usize = 0;
  for (let at: usize = 0; at < length; at += 8) {
    const distance = load<f64>(found + at);
    store<f64>(found + kept, distance);
    store<f64>(own + kept, hasWeights ? load<f64>(own + at) : 1);
    kept += (<usize> (distance > margin) & <usize> (distance <= reach)) << 3;
  }
  store<f64>(found + kept, FAR);
  return <i32> (kept >> 3);
}

/** Adds those neighbours, each for what its factor now is. */
export function addFound(centre: i32, count: i32): void {
  tally(<usize> count << 3, weightOf(centre), true);
}

function line(x: v128, power: i32): v128 {
  const at = coefficients + (<usize> power << 3);
  return f64x2.add(v128.load64_splat(at), f64x2.mul(v128.load64_splat(at, 8), x));
}

/** Half the angle that a side cuts from a circle: acos(gap / radius), or 0 where it does not reach. */
function halfAngle(gap: v128, radius: v128): v128 {
  const one = f64x2.splat(1), x = f64x2.pmin(one, f64x2.div(gap, radius)), square = f64x2.mul(x, x);
  // A point on a side meets itself as 0 / 0, which `pmin` passes over. The sum is in powers of x², which halves the
  // chain of steps that wait for one another.
  let sum = line(x, 8);
  sum = f64x2.add(f64x2.mul(sum, square), line(x, 6));
  sum = f64x2.add(f64x2.mul(sum, square), line(x, 4));
  sum = f64x2.add(f64x2.mul(sum, square), line(x, 2));
  sum = f64x2.add(f64x2.mul(sum, square), line(x, 0));
  return f64x2.mul(sum, f64x2.sqrt(f64x2.sub(one, x)));
}

/** The same for four circles, in single precision. The gap is taken from the radius first, where digits would be lost. */
function roughHalfAngles(gap: v128, low: v128, high: v128, radius: v128, numbers: usize): v128 {
  const y = f32x4.pmax(f32x4.splat(0), f32x4.div(narrow(f64x2.sub(low, gap), f64x2.sub(high, gap)), radius));
  const square = f32x4.mul(y, y);
  let sum = roughLine(y, numbers + 24);
  sum = f32x4.add(f32x4.mul(sum, square), roughLine(y, numbers + 16));
  sum = f32x4.add(f32x4.mul(sum, square), roughLine(y, numbers + 8));
  sum = f32x4.add(f32x4.mul(sum, square), roughLine(y, numbers));
  return f32x4.mul(sum, f32x4.sqrt(y));
}

function roughLine(y: v128, at: usize): v128 {
  return f32x4.add(v128.load32_splat(at), f32x4.mul(v128.load32_splat(at, 4), y));
}

function narrow(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

function storeFactor(at: usize, base: f64, extra: v128, hasWeights: bool): void {
  const factor = f64x2.add(f64x2.splat(base), extra);
  v128.store(at, hasWeights ? f64x2.mul(v128.load(at), factor) : factor);
}

/** Sets each candidate's factor to `base` and what Ripley's weight has above 1, for a centre at these gaps from two sides. */
function weighInRectangle(length: usize, nearer: f64, further: f64, base: f64, hasWeights: bool): void {
  const quarter = f64x2.splat(HALF_PI), half = f64x2.splat(2 * HALF_PI);
  for (let at: usize = 0; at < length; at += 16) {
    const radius = v128.load(distances + at);
    let lost = halfAngle(f64x2.splat(nearer), radius);
    if (further < reach) {
      // Where the two arcs overlap beyond the corner, that part is lost only once.
      lost = f64x2.add(lost, halfAngle(f64x2.splat(further), radius));
      lost = f64x2.pmin(lost, f64x2.mul(f64x2.splat(0.5), f64x2.add(lost, quarter)));
    }
    storeFactor(factors + at, base, f64x2.div(lost, f64x2.sub(half, lost)), hasWeights);
  }
}

/** Twice as many at a time, and each weight within a millionth of the exact one. */
function weighRoughly(length: usize, nearer: f64, further: f64, base: f64, hasWeights: bool): void {
  const found = distances, own = factors, isInCorner = further < reach, numbers = coefficients + 80;
  const quarter = f32x4.splat(<f32> (HALF_PI * unit())), half = f32x4.add(quarter, quarter);
  const oneHalf = f32x4.splat(<f32> (0.5 * unit())), nearGap = f64x2.splat(nearer), farGap = f64x2.splat(further);
  for (let at: usize = 0; at < length; at += 32) {
    const low = v128.load(found + at), high = v128.load(found + at, 16), radius = narrow(low, high);
    let lost = roughHalfAngles(nearGap, low, high, radius, numbers);
    if (isInCorner) {
      lost = f32x4.add(lost, roughHalfAngles(farGap, low, high, radius, numbers));
      lost = f32x4.pmin(lost, f32x4.mul(oneHalf, f32x4.add(lost, quarter)));
    }
    const extra = f32x4.div(lost, f32x4.sub(half, lost));
    storeFactor(own + at, base, f64x2.promote_low_f32x4(extra), hasWeights);
    storeFactor(own + at + 16, base, f64x2.promote_low_f32x4(v128.shuffle<f64>(extra, extra, 1, 1)), hasWeights);
  }
}

function tallyWeighted(length: usize, centre: i32, nearer: f64, further: f64, base: f64, isRough: bool): void {
  if (!isRough) weighInRectangle(length, nearer, further, base, weights !== 0);
  else if (weights) weighRoughly(length, nearer, further, base, true);
  else weighRoughly(length, nearer, further, base, false);
  tally(length, weightOf(centre), true);
}

/**
 * `countPairs` with Ripley's weights in the grid's rectangle. No circle reaches two opposite sides. A pair that is met
 * once has only the earlier point's weight, so the later one adds its own where its circle leaves the rectangle.
 */
export function countInRectangle(first: i32, end: i32, once: bool, isRough: bool): void {
  for (let centre = first; centre < end; centre++) {
    const x = item(centreXs, centre), y = item(centreYs, centre);
    const xGap = max(0.0, min(x, width - x)), yGap = max(0.0, min(y, height - y));
    const nearer = min(xGap, yGap), further = max(xGap, yGap);
    if (nearer >= reach) {
      countPairs(centre, centre + 1, once);
      continue;
    }
    for (let isEarlier = 0; isEarlier <= <i32> once; isEarlier++) {
      const inner = isEarlier ? nearer : 0,
        later = once && !isEarlier ? centre + 1 : 0,
        before = isEarlier ? centre : -1;
      const length = weights
        ? scan(x, y, inner, reach, later, true, before)
        : scan(x, y, inner, reach, later, false, before);
      tallyWeighted(length, centre, nearer, further, isEarlier ? 0 : once ? 2 : 1, isRough);
    }
  }
}
