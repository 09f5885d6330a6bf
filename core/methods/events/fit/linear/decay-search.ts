import { highest, logSteps } from "../../../../numeric/summaries.ts";
import type { LinearDesign } from "./design.ts";
import { FINAL, fitForm, type LinearFit, type Precision, projectedRatio, SCANNING } from "./fit-form.ts";

export type DecayRange = [number, number];

/** The likelihood has more peaks over the decay, and closer together, the more terms a response has. */
export function decayGrid([low, high]: DecayRange, terms: number): number[] {
  if (low === high) return [low];
  const step = Math.LN2 / Math.sqrt(Math.max(1, terms));
  return Array.from(logSteps(low, high, Math.max(3, 1 + Math.ceil(Math.log(high / low) / step - 1e-6))));
}

/**
 * With one term the likelihood ratio keeps three quarters of its peak within a factor of √8 in the decay, so steps of
 * 8 show every peak that matters.
 */
export function coarseDecayGrid([low, high]: DecayRange): number[] {
  return low === high
    ? [low]
    : Array.from(logSteps(low, high, Math.max(3, 1 + Math.ceil(Math.log(high / low) / Math.log(8)))));
}

/** A long series' likelihood is so nearly quadratic that what a last Newton step promises is as good as the step. */
export const NEARLY_FINAL: Precision = { tolerance: 1e-4, share: 1e-6 };

/** Fits at three ascending decays, the middle one the best. At a limit of the range an outer one is the middle one. */
export type Bracket = [LinearFit, LinearFit, LinearFit];

/** The top of the parabola through three points, with its distance from the first; NaN if it has none. */
function vertexOf(x: number[], y: number[]): { offset: number; rise: number } {
  const slope = (y[1] - y[0]) / (x[1] - x[0]), bend = ((y[2] - y[0]) / (x[2] - x[0]) - slope) / (x[2] - x[1]);
  const offset = bend < 0 ? (x[1] - x[0] - slope / bend) / 2 : NaN;
  return { offset, rise: -bend * offset ** 2 };
}

/** The local maxima of a scan over one source's decay, highest first, each with its likely height. */
export function peaksOf(scan: LinearFit[], source = 0): { bracket: Bracket; height: number }[] {
  return scan.flatMap((fit, i) => {
    const bracket: Bracket = [scan[i - 1] ?? fit, fit, scan[i + 1] ?? fit],
      [before, here, after] = bracket.map(projectedRatio);
    if ((i > 0 && before >= here) || after > here) return [];
    const isInside = i > 0 && i < scan.length - 1;
    const places = [fit, bracket[0], bracket[2]].map(({ decays }) => Math.log(decays[source]));
    return [{ bracket, height: here + (isInside && vertexOf(places, [here, before, after]).rise || 0) }];
  }).sort((a, b) => b.height - a.height);
}

/** The profile likelihood along one decay: that of a single source, or the one that all share. */
export class DecayProfile {
  constructor(
    private readonly design: LinearDesign,
    private readonly precision: Precision,
    private readonly source?: number,
  ) {}

  fitAt(decay: number, from: LinearFit, precision = this.precision): LinearFit {
    const decays = from.decays.map((old, source) => source === (this.source ?? source) ? decay : old);
    return fitForm(this.design, { terms: from.terms, decays }, precision, from.coefficients);
  }

  /** Refines every peak of a scan that might be the highest, and returns the best. */
  refineScan(scan: LinearFit[]): LinearFit {
    const isFinal = this.precision === FINAL;
    const peaks = peaksOf(isFinal ? this.#fillIn(this.#fillIn(scan, 1), 0.25) : scan, this.source);
    const margin = isFinal ? 1 + 2 * SCANNING.share * Math.abs(peaks[0].height) : 0;
    const contenders = peaks.filter(({ height }) => height >= peaks[0].height - margin).slice(0, 4);
    return highest(contenders.map(({ bracket }) => this.#refine(bracket)), ({ logRatio }) => logRatio);
  }

  /** The same for a scan of the coarse grid, in a long series. */
  refineCoarseScan(scan: LinearFit[]): LinearFit {
    const peaks = peaksOf(scan, this.source),
      contenders = peaks.filter(({ height }) => height >= 0.6 * peaks[0].height - 1);
    return highest(contenders.map(({ bracket }) => this.#refine(bracket, NEARLY_FINAL)), projectedRatio);
  }

  /** Scans a grid with the other decays held, each fit starting from the last. */
  scan(grid: number[], from: LinearFit): LinearFit[] {
    return grid.map((decay) => from = this.fitAt(decay, from, SCANNING));
  }

  /** Goes uphill from a fit to the nearest peak. */
  climb(from: LinearFit, [low, high]: DecayRange, precision = this.precision): LinearFit {
    const beside = (fit: LinearFit, step: number) => {
      const decay = Math.min(high, Math.max(low, this.#decayOf(fit) * Math.exp(step)));
      return decay === this.#decayOf(fit) ? fit : this.fitAt(decay, fit, precision);
    };
    let step = 0.05, middle = this.fitAt(this.#decayOf(from), from, precision);
    let before = beside(middle, -step), after = beside(middle, step);
    while (Math.max(before.logRatio, after.logRatio) > middle.logRatio) {
      step = Math.min(2 * step, 0.4);
      if (before.logRatio > after.logRatio) [before, middle, after] = [beside(before, -step), before, middle];
      else [before, middle, after] = [middle, after, beside(after, step)];
    }
    return this.#refine([before, middle, after], precision, middle);
  }

  /** Halves the steps beside the fits within `margin` of the best, where two peaks can hide as one. */
  #fillIn(scan: LinearFit[], margin: number): LinearFit[] {
    const level = projectedRatio(highest(scan, projectedRatio)) - margin;
    return scan.flatMap((fit, i) => {
      const next = scan[i + 1];
      if (!next || Math.max(projectedRatio(fit), projectedRatio(next)) < level) return [fit];
      const between = this.#decayOf(fit) * Math.sqrt(this.#decayOf(next) / this.#decayOf(fit));
      return [fit, this.fitAt(between, highest([fit, next], projectedRatio), SCANNING)];
    });
  }

  #decayOf({ decays }: LinearFit): number {
    return decays[this.source ?? 0];
  }

  /** Successive parabolas through the best three fits, with golden sections where they fail. */
  #refine([before, middle, after]: Bracket, precision = this.precision, fitted?: LinearFit): LinearFit {
    const place = (fit: LinearFit) => Math.log(this.#decayOf(fit) / this.#decayOf(middle));
    const isFinal = this.precision === FINAL, least = isFinal ? 1e-5 : 0.01;
    let best = fitted ?? this.fitAt(this.#decayOf(middle), middle, precision), low = place(before), high = place(after);
    let others = [before, after].filter((fit) => fit !== middle);
    for (let round = 0; round < 50 && high - low > 3 * least; round++) {
      const at = place(best), three = [best, ...others], places = three.map(place);
      const { offset, rise } = vertexOf(places, three.map(projectedRatio)),
        wider = at - low > high - at ? low - at : high - at;
      const isClose = isFinal ? Math.max(...places) - Math.min(...places) < 0.05 : round > 0;
      const enough = precision === NEARLY_FINAL
        ? 1e-4
        : precision.tolerance + precision.share * Math.abs(best.logRatio);
      if (isClose && rise <= enough) break;
      // Stalled fits are too rough for their differences to mean anything.
      if (best.isStalled && round > 2) break;
      const isTrusted = at + offset > low + least / 2 && at + offset < high - least / 2 && round % 8 < 7;
      // From a limit of the range, close in fast: the peak is most often the limit itself.
      const section = at === low || at === high ? (round === 0 ? 0.4 : 0.05) : 0.38;
      const move = isTrusted ? offset : section * wider;
      const trial = this.fitAt(
        this.#decayOf(best) * Math.exp(Math.abs(move) < least ? Math.sign(wider) * least : move),
        best,
        precision,
      );
      const improves = projectedRatio(trial) > projectedRatio(best), beaten = improves ? best : trial;
      if (place(trial) < at === improves) high = place(beaten);
      else low = place(beaten);
      if (improves) best = trial;
      const distance = (fit: LinearFit) => Math.abs(place(fit) - place(best));
      others = [beaten, ...others].sort((a, b) => distance(a) - distance(b)).slice(0, 2);
    }
    return precision === this.precision ? best : this.fitAt(this.#decayOf(best), best);
  }
}

const MAX_SQUARE_STEPS = 12;

/** Moves the decays of these sources one after another, until none gains by moving. */
function moveInTurn(
  design: LinearDesign,
  fit: LinearFit,
  sources: number[],
  range: DecayRange,
  precision: Precision,
): LinearFit {
  const isFinal = precision === FINAL;
  for (let round = 0; round < (isFinal ? 50 : 1); round++) {
    const before = fit.logRatio;
    for (const source of sources) {
      const profile = new DecayProfile(design, precision, source);
      const grid = decayGrid(range, isFinal ? fit.terms[source] : 1);
      const scanned = round < 2 ? profile.refineScan(profile.scan(grid, fit)) : fit;
      const moved = scanned.logRatio > fit.logRatio || !isFinal ? scanned : profile.climb(fit, range);
      if (moved.logRatio > fit.logRatio) fit = moved;
    }
    if (fit.isStalled || fit.logRatio - before <= 30 * (precision.tolerance + precision.share * Math.abs(before))) {
      break;
    }
  }
  return fit;
}

/** The best fit on a coarse grid of two decays, which sees peaks that neither reaches by moving alone. */
function scanSquare(design: LinearDesign, fit: LinearFit, [outer, inner]: number[], range: DecayRange): LinearFit {
  const grid = Array.from(logSteps(...range, Math.min(MAX_SQUARE_STEPS, 2 * decayGrid(range, 1).length)));
  const starts = new DecayProfile(design, FINAL, outer).scan(grid, fit);
  return highest(starts.flatMap((start) => new DecayProfile(design, FINAL, inner).scan(grid, start)), projectedRatio);
}

/** Lets each response of a fit take its own decay. */
export function separateDecays(
  design: LinearDesign,
  fit: LinearFit,
  range: DecayRange,
  precision: Precision,
): LinearFit {
  const sources = fit.terms.flatMap((terms, source) => terms > 0 ? [source] : []);
  if (sources.length < 2 || range[0] === range[1]) return fit;
  const moved = moveInTurn(design, fit, sources, range, precision);
  if (precision !== FINAL || sources.length > 2) return moved;
  const rival = scanSquare(design, fit, sources, range);
  if (projectedRatio(rival) < moved.logRatio - 1) return moved;
  return highest([moved, moveInTurn(design, rival, sources, range, precision)], ({ logRatio }) => logRatio);
}
