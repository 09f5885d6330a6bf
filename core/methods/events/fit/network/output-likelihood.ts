import { checkpoint } from "../../../../checkpoint.ts";
import { type Expansion, MIN_INTENSITY } from "../linear/event-sum.ts";
import type { SharedPass } from "./shared-pass.ts";

/** A regressor below this share of its mean adds nothing to the curvature, and most are that small at a fast decay. */
const FAINT = 1e-6;
/**
 * A source that no event happens to follow closely would gain by inhibiting without limit, and among thousands of pairs
 * many do. So a drop of more than this many mean rates is penalised, mildly enough that real inhibition passes it.
 */
const FREE_DROP = 3;

/**
 * One series' log-likelihood against a constant rate, given all the series: the linear model with one term for each,
 * clipped at zero. The background's coefficients come first. As in `LinearDesign`, the intensity is in units of the mean
 * rate and each source is scaled to a mean of about 1.
 */
export class OutputLikelihood {
  readonly size: number;
  readonly count: number;
  readonly rate: number;
  /** The coefficient that is held at zero, if any. */
  held = -1;
  /** A curvature to give in place of the true one, which is most of an evaluation's cost. */
  borrowedCurvature?: Float64Array;
  readonly #offset: number;
  /** The regressors at each event, row by row, and their integrals. */
  readonly #rows: Float64Array;
  readonly #integrals: Float64Array;
  /** One over each source's mean rate. */
  readonly #scales: Float64Array;
  readonly #scratch: Float64Array;
  readonly #nonzero: Int32Array;

  constructor(private readonly pass: SharedPass, private readonly output: number) {
    const { basis, sums, eventKnots, duration } = pass, knots = eventKnots[output], sources = eventKnots.length;
    const offset = this.#offset = basis.size, size = this.size = offset + sources;
    this.count = knots.length;
    this.rate = knots.length / duration;
    const scales = this.#scales = Float64Array.from(eventKnots, ({ length }) => duration / Math.max(1, length));
    const rows = this.#rows = new Float64Array(knots.length * size),
      background = new Float64Array(offset).fill(1),
      unused = new Float64Array(offset);
    knots.forEach((knot, i) => {
      if (offset > 1) basis.evaluate(pass.times[knot], 0, background, unused);
      rows.set(background, i * size);
      const reach = pass.reachOf(knot), from = pass.previous[knot] * sources;
      for (let k = 0; reach > 0 && k < sources; k++) rows[i * size + offset + k] = reach * scales[k] * sums[from + k];
    });
    this.#integrals = Float64Array.of(...pass.backgroundIntegrals, ...pass.integrals.map((all, k) => all * scales[k]));
    this.#scratch = new Float64Array(size);
    this.#nonzero = new Int32Array(size);
  }

  /** What turns the coefficient of a source into its mass. */
  massScale(source: number): number {
    return this.rate * this.#scales[source];
  }

  /** Each source's excess at the events over its mean, as a coefficient: Newton's method would creep there from zero. */
  coldStart(): Float64Array {
    const { size, count } = this, start = new Float64Array(size);
    let total = 0;
    for (let j = this.#offset; j < size; j++) {
      let atEvents = 0;
      for (let i = 0; i < count; i++) atEvents += this.#rows[i * size + j];
      const variance = this.pass.decay * this.#scales[j - this.#offset] / 2;
      total += start[j] = Math.max(0, atEvents / count - this.#integrals[j] / this.pass.duration) / (1 + variance);
    }
    const kept = Math.min(1, 0.7 / total);
    return start.map((coefficient, j) => j === 0 ? 1 - kept * total : kept * coefficient);
  }

  /**
   * How many times more the counts vary than the model says, through events at one instant. Those cannot be explained
   * by one another, though in rounded times many were set off so.
   */
  dispersion(coefficients: Float64Array): number {
    const { size, count } = this,
      { eventKnots, previous, merged: { grid } } = this.pass,
      knots = eventKnots[this.output];
    let excess = 0;
    for (let i = 0, earlier = 0; i < count; i++) {
      earlier = i > 0 && previous[knots[i]] === previous[knots[i - 1]] ? earlier + 1 : 0;
      excess += 2 * earlier;
      for (let j = 0; grid && j < size; j++) {
        excess -= grid.step * this.rate * coefficients[j] * this.#rows[i * size + j];
      }
    }
    return 1 + Math.max(0, excess) / count;
  }

  /** Of the score along a direction, from each event's share in it. */
  skewness(coefficients: Float64Array, direction: Float64Array): number {
    const { size } = this, rows = this.#rows;
    let squares = 0, cubes = 0;
    for (let row = 0; row < rows.length; row += size) {
      let intensity = 0, change = 0;
      for (let j = 0; j < size; j++) {
        intensity += coefficients[j] * rows[row + j];
        change += direction[j] * rows[row + j];
      }
      squares += (change / intensity) ** 2;
      cubes += (change / intensity) ** 3;
    }
    return cubes / squares ** 1.5 || 0;
  }

  /** Where the value is −∞ the derivatives mean nothing. */
  expand(coefficients: Float64Array, into: Expansion): Expansion {
    const { size, held } = this, { gradient, curvature } = into;
    checkpoint();
    into.value = this.count;
    for (let j = 0; j < size; j++) into.value += coefficients[j] * (gradient[j] = -this.rate * this.#integrals[j]);
    if (this.borrowedCurvature) curvature.set(this.borrowedCurvature);
    else curvature.fill(0);
    this.#addEvents(coefficients, into);
    if (into.value > -Infinity) this.#eachNegativeStretch(coefficients, this.#clip.bind(this, into));
    this.#restrain(coefficients, into);
    if (held < 0) return into;
    for (let j = 0; j < size; j++) curvature[held * size + j] = curvature[j * size + held] = Number(j === held);
    gradient[held] = 0;
    return into;
  }

  #restrain(coefficients: Float64Array, into: Expansion): void {
    const { size, count } = this, { gradient, curvature } = into;
    for (let j = this.#offset; j < size; j++) {
      const height = this.pass.decay * this.#scales[j - this.#offset], drop = -height * coefficients[j];
      const excess = Math.max(0, drop / FREE_DROP - 1), diagonal = j * (size + 1);
      into.value -= excess ** 2 / 2;
      gradient[j] += excess * height / FREE_DROP;
      if (this.borrowedCurvature || drop < 0) continue;
      // Where few close events are to be expected there may be none, and no curvature: a part of the mean is lent.
      if (count < 10 * height) {
        curvature[diagonal] = Math.max(curvature[diagonal], count * height / 8 / Math.max(1, drop ** 2));
      }
      if (excess > 0) curvature[diagonal] += (height / FREE_DROP) ** 2;
    }
  }

  #addEvents(coefficients: Float64Array, into: Expansion): void {
    const { size } = this, rows = this.#rows, scratch = this.#scratch, { gradient } = into;
    let logarithm = 0;
    for (let row = 0; row < rows.length; row += size) {
      let intensity = 0;
      for (let j = 0; j < size; j++) intensity += coefficients[j] * rows[row + j];
      if (!(intensity > MIN_INTENSITY)) {
        into.value = -Infinity;
        return;
      }
      logarithm += Math.log(intensity);
      const inverse = 1 / intensity;
      for (let j = 0; j < size; j++) gradient[j] += scratch[j] = inverse * rows[row + j];
      if (!this.borrowedCurvature) this.#addSquare(into.curvature);
    }
    into.value += logarithm;
  }

  /** Adds the scratch vector's outer product to a lower triangle. */
  #addSquare(curvature: Float64Array): void {
    const { size } = this, scratch = this.#scratch, nonzero = this.#nonzero;
    let count = 0;
    for (let j = 0; j < size; j++) if (Math.abs(scratch[j]) > FAINT) nonzero[count++] = j;
    for (let a = 0; a < count; a++) {
      const j = nonzero[a], value = scratch[j], row = j * size;
      for (let b = 0; b <= a; b++) curvature[row + nonzero[b]] += value * scratch[nonzero[b]];
    }
  }

  /** After each knot the unclipped intensity is background + response × exp(−decay × lag), which changes sign once at most. */
  #eachNegativeStretch(
    coefficients: Float64Array,
    visit: (knot: number, from: number, to: number, background: number, response: number) => void,
  ): void {
    const { count, owners, spans, fades, isObserved, decay } = this.pass, offset = this.#offset;
    const jumps = this.#scales.map((scale, k) => decay * scale * coefficients[offset + k]);
    let floor = coefficients[0];
    for (let m = 1; m < offset; m++) floor -= Math.abs(coefficients[m]) * this.pass.backgroundSizes[m];
    for (let i = 0, later = 0; i < count; i++) {
      const owner = owners[i], response = owner < 0 ? later : later + jumps[owner];
      later = response * fades[i];
      if (Math.abs(later) < 1e-100) later = 0;
      if ((floor + response >= 0 && floor + later >= 0) || !isObserved[i] || spans[i] === 0) continue;
      const background = this.#backgroundAt(i, coefficients),
        atStart = background + response,
        atEnd = background + later;
      if (atStart >= 0 && atEnd >= 0) continue;
      const zero = atStart * atEnd < 0 ? Math.min(spans[i], Math.log(-response / background) / decay) : NaN;
      visit(i, atStart > 0 ? zero || 0 : 0, atEnd > 0 ? zero || 0 : spans[i], background, response);
    }
  }

  #backgroundAt(knot: number, coefficients: Float64Array): number {
    const offset = this.#offset, { backgrounds } = this.pass;
    let background = 0;
    for (let m = 0; m < offset; m++) background += coefficients[m] * backgrounds[knot * offset + m];
    return background;
  }

  /** Takes a negative stretch back out of the integral. Its moving end bends the likelihood. */
  #clip(into: Expansion, knot: number, from: number, to: number, background: number, response: number): void {
    const { decay, sums, spans, backgrounds } = this.pass, { size, rate } = this, offset = this.#offset;
    const { gradient } = into, scales = this.#scales, sources = scales.length, scratch = this.#scratch;
    const atFrom = Math.exp(-decay * from), atTo = Math.exp(-decay * to), lost = atFrom - atTo;
    into.value += rate * (background * (to - from) + response * lost / decay);
    for (let m = 0; m < offset; m++) gradient[m] += rate * (to - from) * backgrounds[knot * offset + m];
    for (let k = 0; k < sources; k++) gradient[offset + k] += rate * lost * scales[k] * sums[knot * sources + k];
    if (this.borrowedCurvature || (from === 0 && to === spans[knot])) return;
    const weight = Math.sqrt(rate / (decay * Math.abs(background))),
      height = weight * decay * (from > 0 ? atFrom : atTo);
    for (let m = 0; m < offset; m++) scratch[m] = weight * backgrounds[knot * offset + m];
    for (let j = offset; j < size; j++) scratch[j] = height * scales[j - offset] * sums[knot * sources + j - offset];
    this.#addSquare(into.curvature);
  }

  /** The integral of the fitted intensity up to each event, over the observed time. */
  rescaledTimes(coefficients: Float64Array): Float64Array {
    const { count, owners, spans, fades, isObserved, decay } = this.pass, pieces = new Float64Array(count);
    this.#eachNegativeStretch(coefficients, (knot, from, to, background, response) => {
      pieces[knot] = -background * (to - from) - response * (Math.exp(-decay * from) - Math.exp(-decay * to)) / decay;
    });
    const rescaled = new Float64Array(this.count);
    for (let i = 0, event = 0, total = 0, toCome = 0; i < count; toCome *= fades[i++]) {
      if (owners[i] >= 0) toCome += this.#scales[owners[i]] * coefficients[this.#offset + owners[i]];
      if (!isObserved[i]) continue;
      if (owners[i] === this.output) rescaled[event++] = this.rate * total;
      total += pieces[i] + spans[i] * this.#backgroundAt(i, coefficients) + toCome * (1 - fades[i]);
    }
    return rescaled;
  }
}
