import { CellGrid } from "../geometry/cell-grid.ts";
import { shortSide, sides, type StudyWindow } from "../geometry/window.ts";
import { checkpoint } from "../checkpoint.ts";
import type { DistanceBins } from "./distance-bins.ts";
import type { PairEnds } from "./pair-walk.ts";
import { RIPLEY_BINARY } from "../wasm/ripley-binary.ts";

/** The exports of tools/wasm/kernels/ripley.ts. */
interface Kernel {
  memory: WebAssembly.Memory;
  useGrid(points: number, starts: number, columns: number, rows: number, xScale: number, yScale: number): void;
  useBins(reach: number, limits: number, firstBins: number, slotsPerUnit: number, sums: number): void;
  useScratch(squares: number, gaps: number): void;
  useRoles(roles: number, foundRoles: number): void;
  tally(first: number, end: number): void;
  tallyByRoles(first: number, end: number): void;
}

const PAGE_BYTES = 65536;
const CENTRES_PER_CALL = 64;

/** One for each thread: nothing is kept in it between patterns. */
let shared: Kernel | undefined;

function loadKernel(): Kernel {
  return shared ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.fromBase64(RIPLEY_BINARY)))
    .exports as unknown as Kernel;
}

/** The addresses of blocks of these sizes, laid end to end in a memory that is grown to hold them. */
function allocate({ memory }: Kernel, sizes: number[]): number[] {
  let end = 0;
  const addresses = sizes.map((bytes) => {
    const start = end;
    end += 16 * Math.ceil(bytes / 16);
    return start;
  });
  if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
  return addresses;
}

/** Ripley's isotropic weights in a rectangle, summed by distance in WebAssembly: the commonest long computation. */
export class RectanglePairs {
  readonly #grid = new CellGrid(2);

  constructor(private readonly window: StudyWindow, private readonly bins: DistanceBins) {}

  static canServe(window: StudyWindow, { reach }: DistanceBins): boolean {
    return window.shape.kind === "box" && window.dimension === 2 && reach > 0 && reach < shortSide(window) / 2;
  }

  /** For each bin, the sum of the weights of the ordered pairs that fall in it. */
  sums({ coordinates, count, roles }: PairEnds): Float64Array {
    const kernel = loadKernel(), grid = this.#grid;
    const { reach, limits, firstBins, slotsPerUnit } = this.bins;
    grid.fill(coordinates, this.window, reach / 6);
    const starts = grid.starts.subarray(0, grid.cells[0] * grid.cells[1] + 1);
    const sizes = [
      32 * count,
      starts.byteLength,
      limits.byteLength,
      firstBins.byteLength,
      limits.byteLength,
      8 * count + 8,
      16 * count + 16,
      ...roles ? [16 * count, 16 * count + 16] : [],
    ];
    const [pointsAt, startsAt, limitsAt, firstBinsAt, sumsAt, squaresAt, gapsAt, rolesAt, foundRolesAt] = allocate(
      kernel,
      sizes,
    );
    const { buffer } = kernel.memory, sums = new Float64Array(buffer, sumsAt, limits.length).fill(0);
    this.#writePoints(new Float64Array(buffer, pointsAt, 4 * count));
    new Int32Array(buffer, startsAt).set(starts);
    new Float64Array(buffer, limitsAt).set(limits);
    new Int32Array(buffer, firstBinsAt).set(firstBins);
    kernel.useGrid(pointsAt, startsAt, grid.cells[0], grid.cells[1], grid.scale[0], grid.scale[1]);
    kernel.useBins(reach, limitsAt, firstBinsAt, slotsPerUnit, sumsAt);
    kernel.useScratch(squaresAt, gapsAt);
    if (roles) {
      const sorted = new Float64Array(buffer, rolesAt, 2 * count);
      for (let i = 0; i < sorted.length; i++) sorted[i] = roles[2 * grid.indices[i >> 1] + (i & 1)];
      kernel.useRoles(rolesAt, foundRolesAt);
    }
    const tally = roles ? kernel.tallyByRoles : kernel.tally;
    for (let first = 0; first < count; first += CENTRES_PER_CALL) {
      checkpoint();
      tally(first, Math.min(count, first + CENTRES_PER_CALL));
    }
    return sums.slice(0, -1);
  }

  #writePoints(target: Float64Array): void {
    const { points } = this.#grid;
    sides(this.window).forEach((side, axis) => {
      const low = this.window.min[axis];
      for (let i = 0; 4 * i < target.length; i++) {
        const position = target[4 * i + axis] = points[2 * i + axis] - low;
        target[4 * i + 2 + axis] = Math.min(position, side - position);
      }
    });
  }
}
