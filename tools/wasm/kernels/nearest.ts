// AssemblyScript. The nearest neighbour of each point among those in the nine cells about it.
// core/geometry/nearest-grid.ts lays out the memory. Addresses are in bytes.

/** The squared distances from a place to the two points at an address. */
function squares(at: usize, own: v128): v128 {
  const first = f64x2.sub(v128.load(at), own), second = f64x2.sub(v128.load(at, 16), own);
  const a = f64x2.mul(first, first), b = f64x2.mul(second, second);
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

function leastOfFour(at: usize, own: v128): v128 {
  return f64x2.pmin(squares(at, own), squares(at + 32, own));
}

// A run is taken in whole blocks, away from the point itself: further points are as good candidates as any, and a loop
// that ends exactly would be mispredicted.

function scanUp(from: usize, to: usize, own: v128, least: v128): v128 {
  do {
    least = f64x2.pmin(least, f64x2.pmin(leastOfFour(from, own), leastOfFour(from + 64, own)));
    from += 128;
  } while (from < to);
  return least;
}

function scanDown(from: usize, to: usize, own: v128, least: v128): v128 {
  do {
    from -= 128;
    least = f64x2.pmin(least, f64x2.pmin(leastOfFour(from, own), leastOfFour(from + 64, own)));
  } while (from > to);
  return least;
}

function startOf(points: usize, cell: usize): usize {
  return points + (<usize> load<i32>(cell) << 4);
}

/** Writes the squared distances for the points from `first` up to `end`. Eight far points lie beyond each end of them all. */
export function searchAdjoining(
  points: usize,
  slots: usize,
  starts: usize,
  pitch: i32,
  found: usize,
  first: i32,
  end: i32,
): void {
  const row = <usize> pitch << 2;
  for (let i = <usize> first; i < <usize> end; i++) {
    const at = points + (i << 4), own = v128.load(at), cell = starts + (<usize> load<i32>(slots + (i << 2)) << 2);
    let least = scanUp(at + 16, startOf(points, cell + 8), own, f64x2.splat(Infinity));
    least = scanDown(at, startOf(points, cell - 4), own, least);
    least = scanUp(max(at + 16, startOf(points, cell + row - 4)), startOf(points, cell + row + 8), own, least);
    least = scanDown(min(at, startOf(points, cell - row + 8)), startOf(points, cell - row - 4), own, least);
    store<f64>(found + (i << 3), f64x2.extract_lane(f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 1)), 0));
  }
}
