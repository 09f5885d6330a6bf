// AssemblyScript: Metropolis moves among cell lists, four pairs at a time. core/methods/potentials/model/metropolis-kernel.ts drives it.
//
// A coordinate is a signed 32-bit share of its period, so differences wrap round the torus by overflowing. Each cell has
// a list that also holds the points of the cells to its left and right: nine cells are then three well-filled lists.

/** A point: x, y, z, a spare word, and its ranks in its three lists. A move: x, y, z and a uniform number. */
const POINT = 32, RANKS = 16, MOVE = 16;
/** A list: the address of its blocks, its length, and the length that it has room for. */
const LIST = 12;
/** A block: four x, four y, four z, and the addresses of those four points' ranks in this list. */
const BLOCK = 64;

let points = 0, moves = 0, gathered = 0, table = 0, lists = 0, heap = 0, free = 0;
let columns = 3, rows = 1, layers = 1, farRings = 1, fullest = 0, leastBits = 0, endBits = 0;
let xScale: f32 = 0, yScale: f32 = 0, zScale: f32 = 0, farSpread: f64 = 0;

export function reserve(bytes: i32): i32 {
  const start = (max(free, i32(__heap_base)) + 63) & -64;
  free = start + bytes;
  const pages = (free >>> 16) + 1 - memory.size();
  if (pages > 0 && memory.grow(pages + (memory.size() >> 3)) < 0) unreachable();
  return start;
}

/** The table holds four coefficients for each run of squared distances whose floats share all but the last 18 bits. */
export function useTable(address: i32, least: f32, end: f32, x: f32, y: f32, z: f32): void {
  leastBits = reinterpret<i32>(least);
  endBits = reinterpret<i32>(end);
  table = address - (leastBits >> 18 << 4);
  xScale = x;
  yScale = y;
  zScale = z;
}

export function usePoints(pointsAt: i32, count: i32, movesAt: i32): void {
  points = pointsAt;
  moves = movesAt;
  gathered = reserve(4 * count + 32);
}

/** Call it last: the rest of memory is for the lists. */
export function useCells(x: i32, y: i32, z: i32, rings: i32, spread: f64): void {
  columns = x;
  rows = y;
  layers = z;
  farRings = rings;
  farSpread = spread;
  lists = reserve(x * y * z * LIST);
  heap = free;
}

/** Signed on purpose: at level 3 the optimiser compiles `u64(u32(load<i32>(…)))` as a signed load. */
function cellOf(coordinate: i32, across: i32): i32 {
  return i32((i64(coordinate) + 2147483648) * i64(across) >> 32);
}

/** Brings a cell's number back from up to one turn beyond either end. */
function wrap(cell: i32, across: i32): i32 {
  return cell + (across & cell >> 31) - (across & across - 1 - cell >> 31);
}

function entryAt(list: i32, rank: i32): i32 {
  return load<i32>(list) + (rank >> 2) * BLOCK + (rank & 3) * 4;
}

function append(list: i32, rankAddress: i32, x: i32, y: i32, z: i32): void {
  const rank = load<i32>(list, 4);
  if (rank === load<i32>(list, 8)) {
    const room = max(8, 2 * rank), blocks = reserve((room >> 2) * BLOCK);
    memory.copy(blocks, load<i32>(list), (rank >> 2) * BLOCK);
    store<i32>(list, blocks);
    store<i32>(list, room, 8);
  }
  write(entryAt(list, rank), rankAddress, x, y, z);
  store<i32>(rankAddress, rank);
  store<i32>(list, rank + 1, 4);
  fullest = max(fullest, rank + 1);
}

function write(entry: i32, rankAddress: i32, x: i32, y: i32, z: i32): void {
  store<i32>(entry, x);
  store<i32>(entry, y, 16);
  store<i32>(entry, z, 32);
  store<i32>(entry, rankAddress, 48);
}

function insert(point: i32): void {
  const x = load<i32>(point), y = load<i32>(point, 4), z = load<i32>(point, 8);
  const row = lists + (cellOf(z, layers) * rows + cellOf(y, rows)) * columns * LIST, left = cellOf(x, columns) - 1;
  for (let i = 0; i < 3; i++) append(row + wrap(left + i, columns) * LIST, point + RANKS + 4 * i, x, y, z);
}

function remove(point: i32): void {
  const x = load<i32>(point), y = load<i32>(point, 4), z = load<i32>(point, 8);
  const row = lists + (cellOf(z, layers) * rows + cellOf(y, rows)) * columns * LIST, left = cellOf(x, columns) - 1;
  for (let i = 0; i < 3; i++) {
    const list = row + wrap(left + i, columns) * LIST, length = load<i32>(list, 4) - 1;
    const rank = load<i32>(point + RANKS + 4 * i), last = entryAt(list, length), moved = load<i32>(last, 48);
    write(entryAt(list, rank), moved, load<i32>(last), load<i32>(last, 16), load<i32>(last, 32));
    store<i32>(moved, rank);
    store<i32>(list, length, 4);
  }
}

function squaredGaps(theirs: v128, ours: v128, scale: f32): v128 {
  const gaps = f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(theirs, ours)), f32x4.splat(scale));
  return f32x4.mul(gaps, gaps);
}

function squaredDistances(block: i32, x: v128, y: v128, z: v128): v128 {
  const flat = f32x4.add(squaredGaps(v128.load(block), x, xScale), squaredGaps(v128.load(block, 16), y, yScale));
  return zScale > 0 ? f32x4.add(flat, squaredGaps(v128.load(block, 32), z, zScale)) : flat;
}

/** Φ at four squared distances. Positive floats are in the same order as their bits. */
function energiesAt(squared: v128): v128 {
  const bits = i32x4.min_s(i32x4.max_s(squared, i32x4.splat(leastBits)), i32x4.splat(endBits));
  const at = i32x4.add(i32x4.shl(i32x4.shr_u(bits, 18), 4), i32x4.splat(table));
  const t = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(bits, 14), 14)), f32x4.splat(1 / f32(1 << 18)));
  const a = v128.load(i32x4.extract_lane(at, 0)), b = v128.load(i32x4.extract_lane(at, 1));
  const c = v128.load(i32x4.extract_lane(at, 2)), d = v128.load(i32x4.extract_lane(at, 3));
  const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5), highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5), highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  let value = v128.shuffle<f64>(highAB, highCD, 1, 3);
  value = f32x4.add(f32x4.mul(value, t), v128.shuffle<f64>(highAB, highCD, 0, 2));
  value = f32x4.add(f32x4.mul(value, t), v128.shuffle<f64>(lowAB, lowCD, 1, 3));
  return f32x4.add(f32x4.mul(value, t), v128.shuffle<f64>(lowAB, lowCD, 0, 2));
}

/** The energy that the listed points within so many cells give to a further point, whose coordinates are at `place`. */
function energyAt(place: i32, rings: i32): f64 {
  const x = v128.load32_splat(place), y = v128.load32_splat(place, 4), z = v128.load32_splat(place, 8);
  const width = 2 * rings + 1, wide = min(width, columns), high = min(width, rows), deep = min(width, layers);
  const column = cellOf(load<i32>(place), columns) + 1 - (wide >> 1),
    row = cellOf(load<i32>(place, 4), rows) - (high >> 1);
  const layer = cellOf(load<i32>(place, 8), layers) - (deep >> 1);
  let end = gathered;
  for (let k = 0; k < deep; k++) {
    for (let j = 0; j < high; j++) {
      const first = lists + (wrap(layer + k, layers) * rows + wrap(row + j, rows)) * columns * LIST;
      for (let i = 0; i < wide; i += 3) {
        const list = first + wrap(column + i, columns) * LIST;
        let block = load<i32>(list), at = end;
        end += 4 * load<i32>(list, 4);
        // Eight are measured whether they are there or not: the end of a shorter loop would be mispredicted.
        do {
          v128.store(at, squaredDistances(block, x, y, z));
          v128.store(at, squaredDistances(block + BLOCK, x, y, z), 16);
          block += 2 * BLOCK;
          at += 32;
        } while (at < end);
      }
    }
  }
  v128.store(end, i32x4.splat(endBits));
  let sums = f32x4.splat(0);
  for (let at = gathered; at < end; at += 16) sums = f32x4.add(sums, energiesAt(v128.load(at)));
  sums = f32x4.add(sums, v128.shuffle<f64>(sums, sums, 1, 0));
  return f64(f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1));
}

export function clear(): void {
  memory.fill(lists, 0, columns * rows * layers * LIST);
  free = heap;
  fullest = 0;
}

/** Lists the points from `first` to before `end`. With `measure`, returns the energy that they add. */
export function place(first: i32, end: i32, measure: bool): f64 {
  let energy: f64 = 0;
  for (let point = points + first * POINT; point < points + end * POINT; point += POINT) {
    if (measure) energy += energyAt(point, farRings);
    insert(point);
  }
  return energy;
}

/** The sum of exp(−energy) over further points at the places of the first `count` moves. */
export function welcome(count: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < count; i++) total += Math.exp(-energyAt(moves + i * MOVE, farRings));
  return total;
}

/** Lowers `fullest`, which otherwise remembers the worst crowd that ever formed. */
export function recount(): void {
  fullest = 0;
  for (let i = 0; i < columns * rows * layers; i++) fullest = max(fullest, load<i32>(lists + i * LIST, 4));
}

/** The far points are summed only when they could turn the decision, so it is the one that the whole sum gives. */
function accepts(point: i32, move: i32, chance: f64): bool {
  const doubt = farSpread * f64(fullest), rise = energyAt(move, 1) - energyAt(point, 1);
  // 1 − chance is at most −log(chance), and spares most moves the logarithm.
  if (rise + doubt < 1 - chance) return true;
  const allowed = -Math.log(chance);
  if (abs(rise - allowed) >= doubt) return rise < allowed;
  return energyAt(move, farRings) - energyAt(point, farRings) < allowed;
}

/** Offers `count` moves to the points from `first` on, and returns how many they accept. A negative chance is no offer. */
export function offer(first: i32, count: i32): i32 {
  let accepted = 0;
  for (let i = 0; i < count; i++) {
    const point = points + (first + i) * POINT, move = moves + i * MOVE, chance = load<i32>(move, 12);
    if (chance < 0) continue;
    remove(point);
    if (accepts(point, move, (f64(chance) + 0.5) / 2147483648.0)) {
      v128.store(point, v128.load(move));
      accepted++;
    }
    insert(point);
  }
  return accepted;
}
