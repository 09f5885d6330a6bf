import { logSteps } from "../../../numeric/summaries.ts";
import { decayGrid, DecayProfile, type DecayRange } from "./decay-search.ts";
import type { Design } from "./design.ts";
import { FINAL, type Fit, highest, type Precision, prospect } from "./fit.ts";

const MAX_SQUARE_STEPS = 12;

/** Moves the decays of these sources one after another, until none gains by moving. */
function moveInTurn(design: Design, fit: Fit, sources: number[], range: DecayRange, precision: Precision): Fit {
  const isFinal = precision === FINAL;
  for (let round = 0; round < (isFinal ? 50 : 1); round++) {
    const before = fit.gain;
    for (const source of sources) {
      const profile = new DecayProfile(design, precision, source);
      const grid = decayGrid(range, isFinal ? fit.terms[source] : 1);
      const scanned = round < 2 ? profile.refineScan(profile.scan(grid, fit)) : fit;
      const moved = scanned.gain > fit.gain || !isFinal ? scanned : profile.climb(fit, range);
      if (moved.gain > fit.gain) fit = moved;
    }
    if (fit.isStalled || fit.gain - before <= 30 * (precision.tolerance + precision.share * Math.abs(before))) break;
  }
  return fit;
}

/** The best fit on a coarse grid of two decays, which sees peaks that neither reaches by moving alone. */
function scanSquare(design: Design, fit: Fit, [outer, inner]: number[], range: DecayRange): Fit {
  const grid = Array.from(logSteps(...range, Math.min(MAX_SQUARE_STEPS, 2 * decayGrid(range, 1).length)));
  const starts = new DecayProfile(design, FINAL, outer).scan(grid, fit);
  return highest(starts.flatMap((start) => new DecayProfile(design, FINAL, inner).scan(grid, start)), prospect);
}

/** Lets each response of a fit take its own decay. */
export function separateDecays(design: Design, fit: Fit, range: DecayRange, precision: Precision): Fit {
  const sources = fit.terms.flatMap((terms, source) => terms > 0 ? [source] : []);
  if (sources.length < 2 || range[0] === range[1]) return fit;
  const moved = moveInTurn(design, fit, sources, range, precision);
  if (precision !== FINAL || sources.length > 2) return moved;
  const rival = scanSquare(design, fit, sources, range);
  if (prospect(rival) < moved.gain - 1) return moved;
  return highest([moved, moveInTurn(design, rival, sources, range, precision)], ({ gain }) => gain);
}
