/** A measure on distances, as weights at ascending distances. Both are in units of the range. */
export interface DistanceNodes {
  distances: Float64Array;
  weights: Float64Array;
}

const OCTAVES = 104;
const SMALLEST = 2 ** -OCTAVES;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);
const float = new Float64Array(1), words = new Uint32Array(float.buffer);

class NodeList {
  readonly #distances: number[] = [];
  readonly #weights: number[] = [];

  add(squared: number, weight: number): void {
    this.#distances.push(Math.sqrt(squared));
    this.#weights.push(weight);
  }

  nodes(): DistanceNodes {
    return { distances: new Float64Array(this.#distances), weights: new Float64Array(this.#weights) };
  }
}

/**
 * Moments of squared distances below 1, in bins on a log scale: 2^`bits` equal bins to each octave. The bin and the
 * place in it are read from the bits of the number, which spares each pair a square root and a logarithm.
 */
export class DistanceHistogram {
  /** Four to a bin: the sums of w, wt, wt² and wt³, where t runs from 0 to 1 across the bin. */
  readonly #moments: Float64Array;
  readonly #shift: number;
  readonly #firstBin: number;
  readonly #step: number;

  constructor(private readonly bits: number) {
    this.#moments = new Float64Array(4 * (OCTAVES << bits));
    this.#shift = 20 - bits;
    this.#firstBin = (1023 - OCTAVES) << bits;
    this.#step = 2 ** -this.#shift;
  }

  add(squared: number, weight: number): void {
    float[0] = squared > SMALLEST ? squared : SMALLEST;
    const high = words[1], bin = high >>> this.#shift, moments = this.#moments, at = 4 * (bin - this.#firstBin);
    const t = (high - (bin << this.#shift) + words[0] * 2 ** -32) * this.#step, first = weight * t;
    moments[at] += weight;
    moments[at + 1] += first;
    moments[at + 2] += first * t;
    moments[at + 3] += first * t * t;
  }

  /** For positive weights: each bin's two-point Gauss rule, which has its four moments. An empty bin has no nodes. */
  gaussNodes(): DistanceNodes {
    const list = new NodeList(), moments = this.#moments;
    this.#forEachBin(0, (at, start, width) => {
      const total = moments[at];
      if (total === 0) return;
      const mean = moments[at + 1] / total, variance = moments[at + 2] / total - mean * mean;
      if (variance < 1e-9) return list.add(start + width * mean, total);
      const skew = (moments[at + 3] / total - mean ** 3) / variance - 3 * mean;
      const spread = Math.sqrt(skew * skew + 4 * variance), below = (skew - spread) / 2, above = below + spread;
      list.add(start + width * (mean + below), total * above / spread);
      list.add(start + width * (mean + above), -total * below / spread);
    });
    return list.nodes();
  }

  /**
   * Reads the weights as steps in a function of squared distance that ends at `last`, each a fall as the distance
   * grows. Returns the rule that integrates against that function, from about `from` up.
   */
  stepFunctionNodes(last: number, from: number): DistanceNodes {
    const list = new NodeList(), moments = this.#moments, heights = new Float64Array(moments.length);
    for (let at = moments.length - 4, height = last; at >= 0; height += moments[at], at -= 4) heights[at] = height;
    this.#forEachBin(from, (at, start, width) => {
      const mass = heights[at] + moments[at + 1], first = (heights[at] + moments[at + 2]) / 2;
      addLinearRule(list, start, width, width * mass, width * first);
    });
    return list.nodes();
  }

  /** For a smooth measure, whose weights may be a little negative: each bin's Legendre nodes, with two of its moments. */
  legendreNodes(): DistanceNodes {
    const list = new NodeList(), moments = this.#moments;
    this.#forEachBin(0, (at, start, width) => {
      if (moments[at] !== 0) addLinearRule(list, start, width, moments[at], moments[at + 1]);
    });
    return list.nodes();
  }

  #forEachBin(from: number, visit: (at: number, start: number, width: number) => void): void {
    const perOctave = 1 << this.bits;
    for (let octave = 0, base = SMALLEST; octave < OCTAVES; octave++, base *= 2) {
      if (2 * base <= from) continue;
      const width = base / perOctave;
      for (let bin = 0; bin < perOctave; bin++) visit(4 * (octave * perOctave + bin), base + bin * width, width);
    }
  }
}

function addLinearRule(list: NodeList, start: number, width: number, mass: number, firstMoment: number): void {
  const tilt = (firstMoment - mass / 2) / (2 * GAUSS_OFFSET);
  list.add(start + width * (0.5 - GAUSS_OFFSET), mass / 2 - tilt);
  list.add(start + width * (0.5 + GAUSS_OFFSET), mass / 2 + tilt);
}

/** The nodes, or those from `start` to before `end`, gathered into bins of another size. */
export function rebin(
  { distances, weights }: DistanceNodes,
  bits: number,
  start = 0,
  end = weights.length,
): DistanceHistogram {
  const histogram = new DistanceHistogram(bits);
  for (let i = start; i < end; i++) histogram.add(distances[i] ** 2, weights[i]);
  return histogram;
}
