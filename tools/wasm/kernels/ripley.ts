// AssemblyScript. Sums Ripley's isotropic weights by distance in a rectangle, two pairs at a time.
// core/curves/rectangle-pairs.ts lays out the memory. Addresses are in bytes.

const HALF_PI: f64 = 1.5707963267948966;

/** x, y, and the gaps to the nearer upright and the nearer level side, for each point in cell order. */
let points: usize = 0;
let cellStarts: usize = 0;
let columns: i32 = 0;
let rows: i32 = 0;
let columnsPerUnit: f64 = 0;
let rowsPerUnit: f64 = 0;

let reach: f64 = 0;
let limits: usize = 0;
let firstBins: usize = 0;
let slotsPerUnit: f64 = 0;
let sums: usize = 0;

/** One point's neighbours: their squared distances, and their pairs of gaps. */
let foundSquares: usize = 0;
let foundGaps: usize = 0;

/** What each point counts for as a centre and as a neighbour, in cell order; and the same for one point's neighbours. */
let roles: usize = 0;
let foundRoles: usize = 0;

export function useRoles(rolesAt: usize, foundAt: usize): void {
  roles = rolesAt;
  foundRoles = foundAt;
}

export function useGrid(pointsAt: usize, startsAt: usize, across: i32, up: i32, xScale: f64, yScale: f64): void {
  points = pointsAt;
  cellStarts = startsAt;
  columns = across;
  rows = up;
  columnsPerUnit = xScale;
  rowsPerUnit = yScale;
}

export function useBins(furthest: f64, limitsAt: usize, firstBinsAt: usize, slotScale: f64, sumsAt: usize): void {
  reach = furthest;
  limits = limitsAt;
  firstBins = firstBinsAt;
  slotsPerUnit = slotScale;
  sums = sumsAt;
}

export function useScratch(squaresAt: usize, gapsAt: usize): void {
  foundSquares = squaresAt;
  foundGaps = gapsAt;
}

/**
 * Half the angle that a side cuts from a circle: acos(gap / radius), or 0 where it does not reach. The polynomial
 * interpolates acos(x) / √(1 − x) at 14 Chebyshev nodes of [0, 1], to within 4e-13.
 */
function halfAngle(gap: v128, radius: v128): v128 {
  const x = f64x2.div(gap, radius);
  let sum = f64x2.splat(-5.103269734509949e-05);
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.00041737725080026415));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.001609590359820544));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.003964021696780375));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.007205246780557649));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.010734853126204166));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.014348539951863163));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.018531801705384616));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.024348830696376448));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.03367823798656972));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.05079259330947147));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(0.08904861408178287));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(-0.2146018364737368));
  sum = f64x2.add(f64x2.mul(sum, x), f64x2.splat(1.5707963267945686));
  return v128.and(f64x2.mul(sum, f64x2.sqrt(f64x2.sub(f64x2.splat(1), x))), f64x2.lt(gap, radius));
}

/** One over the share of a circle that is inside. No circle here reaches two opposite sides. */
function weight(xGap: v128, yGap: v128, radius: v128): v128 {
  const zero = f64x2.splat(0);
  const cutsX = v128.any_true(f64x2.lt(xGap, radius)), cutsY = v128.any_true(f64x2.lt(yGap, radius));
  if (!cutsX && !cutsY) return f64x2.splat(1);
  const lost = f64x2.add(cutsX ? halfAngle(xGap, radius) : zero, cutsY ? halfAngle(yGap, radius) : zero);
  const keptInCorner = f64x2.pmax(zero, f64x2.sub(f64x2.splat(HALF_PI), lost));
  return f64x2.div(f64x2.splat(4 * HALF_PI), f64x2.add(f64x2.sub(f64x2.splat(3 * HALF_PI), lost), keptInCorner));
}

/** Puts a point's neighbours that come after it into the scratch space, and returns how many there are. */
function gather(centre: i32, hasRoles: bool): i32 {
  const own = v128.load(points + (<usize> centre << 5));
  const x = f64x2.extract_lane(own, 0), y = f64x2.extract_lane(own, 1), limit = reach * reach;
  const firstRow = min(<i32> (y * rowsPerUnit), rows - 1);
  const lastRow = <i32> min((y + reach) * rowsPerUnit + 1e-6, <f64> (rows - 1));
  const squares = foundSquares, gaps = foundGaps;
  let found: usize = 0;
  for (let row = firstRow; row <= lastRow; row++) {
    const rise = max(0.0, (<f64> row - 1e-6) / rowsPerUnit - y);
    const half = sqrt(max(0.0, limit - rise * rise)) * columnsPerUnit + 1e-6;
    const left = <i32> max(0.0, x * columnsPerUnit - half),
      right = <i32> min(x * columnsPerUnit + half, <f64> (columns - 1));
    const cells = cellStarts + (<usize> (row * columns) << 2);
    const start = max(centre + 1, load<i32>(cells + (<usize> left << 2))),
      end = load<i32>(cells + (<usize> right << 2), 4);
    for (let at = points + (<usize> start << 5), stop = points + (<usize> end << 5); at < stop; at += 32) {
      const offset = f64x2.sub(v128.load(at), own), square = f64x2.mul(offset, offset);
      const squared = f64x2.extract_lane(square, 0) + f64x2.extract_lane(square, 1);
      // Every candidate is written, and only a neighbour is kept: a branch here would be mispredicted.
      store<f64>(squares + (found << 3), squared);
      v128.store(gaps + (found << 4), v128.load(at, 16));
      if (hasRoles) v128.store(foundRoles + (found << 4), v128.load(roles + ((at - points) >> 1)));
      found += <usize> (squared <= limit);
    }
  }
  return <i32> found;
}

function addToBin(distance: f64, value: f64): void {
  let bin = <usize> load<i32>(firstBins + (<usize> <i32> (distance * slotsPerUnit) << 2)) << 3;
  while (distance > load<f64>(limits + bin)) bin += 8;
  store<f64>(sums + bin, load<f64>(sums + bin) + value);
}

/** Adds to the sums both weights of every pair whose earlier point is numbered from `first` up to `end`. */
function tallyPairs(first: i32, end: i32, hasRoles: bool): void {
  for (let centre = first; centre < end; centre++) {
    const found = gather(centre, hasRoles), own = points + (<usize> centre << 5);
    const ownX = v128.load64_splat(own, 16), ownY = v128.load64_splat(own, 24);
    // A distance of zero in the spare lane costs no arc cosine.
    store<f64>(foundSquares + (<usize> found << 3), 0);
    for (let i = 0; i < found; i += 2) {
      const radius = f64x2.sqrt(v128.load(foundSquares + (<usize> i << 3)));
      const one = v128.load(foundGaps + (<usize> i << 4)), other = v128.load(foundGaps + (<usize> i << 4), 16);
      let ours = weight(ownX, ownY, radius);
      let theirs = weight(f64x2.shuffle(one, other, 0, 2), f64x2.shuffle(one, other, 1, 3), radius);
      if (hasRoles) {
        const ownRoles = roles + (<usize> centre << 4), at = foundRoles + (<usize> i << 4);
        const a = v128.load(at), b = v128.load(at, 16);
        ours = f64x2.mul(ours, f64x2.mul(v128.load64_splat(ownRoles), f64x2.shuffle(a, b, 1, 3)));
        theirs = f64x2.mul(theirs, f64x2.mul(v128.load64_splat(ownRoles, 8), f64x2.shuffle(a, b, 0, 2)));
      }
      const both = f64x2.add(ours, theirs);
      addToBin(f64x2.extract_lane(radius, 0), f64x2.extract_lane(both, 0));
      if (i + 1 < found) addToBin(f64x2.extract_lane(radius, 1), f64x2.extract_lane(both, 1));
    }
  }
}

export function tally(first: i32, end: i32): void {
  tallyPairs(first, end, false);
}

export function tallyByRoles(first: i32, end: i32): void {
  tallyPairs(first, end, true);
}
