import { checkpoint } from "../../../../checkpoint.ts";
import { fade } from "../../model/fade.ts";
import { observedTime } from "../../model/impulses.ts";
import { BackgroundBasis, type BackgroundTerms, waveLengths } from "../../model/linear/background.ts";
import type { MergedSeries } from "./merged-series.ts";

const STEPS_PER_WAVE = 12, STEPS_PER_DEGREE = 30;

/** A span over which a background changes little. */
function resolutionOf({ trend, cycles, profile }: BackgroundTerms, [start, end]: [number, number]): number {
  const steps = STEPS_PER_DEGREE * trend + (profile ? 2 * (profile.edges.length + 1) : 0);
  return Math.min((end - start) / steps, ...waveLengths(cycles).map((length) => length / STEPS_PER_WAVE));
}

/** Smaller sums are set to zero, because arithmetic on denormal numbers is a hundred times slower. */
const NEGLIGIBLE = 1e-20;
const NO_OWNER = -1;

/** A knot for each event and each end of an interval, and more in long silences where the background varies. */
function knotsOf({ times, owners, trialStarts, intervals }: MergedSeries, resolution: number) {
  const trialCount = trialStarts.length - 1;
  const steps = intervals.reduce((all, [from, to]) => all + 3 + Math.ceil((to - from) / resolution), 0);
  const most = times.length + trialCount * steps;
  const knots = { times: new Float64Array(most), owners: new Int32Array(most), spans: new Float64Array(most) };
  const isObserved = new Uint8Array(most);
  let count = 0;
  const add = (time: number, owner: number, observed: boolean) => {
    if (count > 0 && knots.spans[count - 1] === 0) knots.spans[count - 1] = time - knots.times[count - 1];
    knots.times[count] = time;
    knots.owners[count] = owner;
    isObserved[count++] = Number(observed);
  };
  for (let trial = 0, i = 0; trial < trialCount; trial++) {
    const end = trialStarts[trial + 1];
    for (const [from, to] of intervals) {
      for (; i < end && times[i] < from; i++) add(times[i], owners[i], false);
      add(from, NO_OWNER, true);
      for (let isEvent = true, now = from; isEvent; i += Number(isEvent)) {
        isEvent = i < end && times[i] <= to;
        const next = isEvent ? times[i] : to;
        while (next - now > resolution && now + resolution > now) add(now += resolution, NO_OWNER, true);
        add(now = next, isEvent ? owners[i] : NO_OWNER, isEvent);
      }
    }
    // Nothing of one trial reaches the next.
    knots.spans[count - 1] = Infinity;
    i = end;
  }
  return { count, isObserved, ...knots };
}

/** The past of every series at every knot, for one decay at a time. All the outputs are fitted from this one pass. */
export class SharedPass {
  readonly basis: BackgroundBasis;
  readonly count: number;
  readonly times: Float64Array;
  readonly owners: Int32Array;
  /** From each knot to the next, and whether that stretch was observed. An event is fitted if it was. */
  readonly spans: Float64Array;
  readonly isObserved: Uint8Array;
  readonly duration: number;
  /** For each series, the knots of its fitted events. */
  readonly eventKnots: number[][];
  /** For each knot, the last one at an earlier time, or −1: the past is strict. */
  readonly previous: Int32Array;
  /** The background's functions: their means over each stretch, their integrals and their greatest sizes. */
  readonly backgrounds: Float32Array;
  readonly backgroundIntegrals: Float64Array;
  readonly backgroundSizes: Float64Array;

  decay = NaN;
  /** Over each stretch. */
  readonly fades: Float64Array;
  /** Row by row, each series' sum of exp(−decay × lag) just after each knot. */
  readonly sums: Float32Array;
  /** Of decay × each sum, over the observed time. */
  readonly integrals: Float64Array;

  constructor(readonly merged: MergedSeries, background: BackgroundTerms = { trend: 0 }) {
    const basis = this.basis = new BackgroundBasis(background, merged.period);
    const { count, times, owners, spans, isObserved } = knotsOf(merged, resolutionOf(background, merged.period)),
      { seriesCount } = merged;
    [this.count, this.times, this.owners, this.spans, this.isObserved] = [count, times, owners, spans, isObserved];
    this.eventKnots = Array.from({ length: seriesCount }, () => []);
    this.previous = new Int32Array(count);
    for (let i = 0, previous = -1; i < count; i++) {
      this.previous[i] = previous;
      if (spans[i] > 0) previous = i;
      if (isObserved[i] && owners[i] !== NO_OWNER) this.eventKnots[owners[i]].push(i);
    }
    this.duration = observedTime({ ...merged, trialCount: merged.trialStarts.length - 1 });
    this.backgrounds = new Float32Array(count * basis.size).fill(1);
    this.backgroundIntegrals = new Float64Array(basis.size).with(0, this.duration);
    this.backgroundSizes = new Float64Array(basis.size);
    if (basis.size > 1) this.#averageBackground();
    this.fades = new Float64Array(count);
    this.sums = new Float32Array(count * seriesCount);
    this.integrals = new Float64Array(seriesCount);
  }

  #averageBackground(): void {
    const { basis, times, spans, backgrounds } = this,
      [values, atStart, atEnd] = [0, 1, 2].map(() => new Float64Array(basis.size));
    // Over a shorter stretch the difference of the antiderivatives is mostly rounding.
    const shortest = 1e-9 * (this.merged.period[1] - this.merged.period[0]);
    for (let i = 0; i < this.count; i++) {
      if (!this.isObserved[i]) continue;
      basis.evaluate(times[i], spans[i], values, atEnd);
      basis.evaluate(times[i], 0, values, atStart);
      for (let m = 1; m < basis.size; m++) {
        const average = backgrounds[i * basis.size + m] = spans[i] > shortest
          ? (atEnd[m] - atStart[m]) / spans[i]
          : values[m];
        this.backgroundIntegrals[m] += spans[i] * average;
        this.backgroundSizes[m] = Math.max(this.backgroundSizes[m], Math.abs(average));
      }
    }
  }

  compute(decay: number): void {
    if (decay === this.decay) return;
    const { count, owners, spans, isObserved, fades, sums, integrals } = this, size = integrals.length;
    const state = new Float64Array(size);
    this.decay = NaN;
    integrals.fill(0);
    for (let i = 0, row = 0; i < count; i++, row += size) {
      if ((i & 0xffff) === 0) checkpoint();
      if (owners[i] !== NO_OWNER) state[owners[i]]++;
      const kept = fades[i] = fade(decay * spans[i]), lost = isObserved[i] * (1 - kept);
      for (let k = 0; k < size; k++) {
        const sum = sums[row + k] = state[k], left = sum * kept;
        integrals[k] += sum * lost;
        state[k] = left < NEGLIGIBLE ? 0 : left;
      }
    }
    this.decay = decay;
  }

  /**
   * What turns the sums of the knot before an event into what the event sees. Rounded events see the mean over the step
   * before them, so that the lag of zero, which ties never show, is not taken for a dead time.
   */
  reachOf(knot: number): number {
    const previous = this.previous[knot], steps = this.decay * (this.merged.grid?.step ?? 0);
    return previous < 0 ? 0 : this.decay * this.fades[previous] * (steps > 0 ? Math.expm1(steps) / steps : 1);
  }
}
