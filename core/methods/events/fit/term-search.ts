import { sum } from "../../../numeric/summaries.ts";
import type { DraftTable, Preview } from "../../../results/result.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type Family, keyOf } from "./candidates.ts";
import { decayGrid, DecayProfile } from "./decay-search.ts";
import { Design } from "./design.ts";
import { FINAL, type Fit, fitForm, highest, isNested, padded, scanDecays } from "./fit.ts";
import type { Observations } from "../model/impulses.ts";
import { separateDecays } from "./separate-decays.ts";

export interface Problem {
  observations: Observations;
  family: Family;
}

/** Each worker that joins in holds its own copy of the series, so one longer than this is shared out by rows alone. */
const LONG_SERIES = 200_000;

const scanTask = defineTask("scan-decays", (input: Problem & { rows: number[][][]; grids: number[][] }) => {
  const { observations, family, rows, grids } = input, design = new Design(observations, family.trend);
  return (_, index): Fit[] =>
    scanDecays(design, rows[Math.floor(index / grids.length)], grids[index % grids.length]).flat();
});

const refineTask = defineTask("refine-decay", ({ observations, family, scans }: Problem & { scans: Fit[][] }) => {
  const design = new Design(observations, family.trend);
  return (_, index): Fit => {
    const fit = new DecayProfile(design, FINAL).refineScan(scans[index]);
    return family.sharedDecay ? fit : separateDecays(design, fit, family.decayRange, FINAL);
  };
});

const regrowTask = defineTask("regrow-fit", ({ observations, family, starts }: Problem & { starts: Fit[] }) => {
  const design = new Design(observations, family.trend);
  return (_, index): Fit => {
    const start = starts[index];
    const fit = family.sharedDecay || start.terms.filter((count) => count > 0).length < 2
      ? new DecayProfile(design, FINAL).climb(start, family.decayRange)
      : separateDecays(design, fitForm(design, start, FINAL, start.coefficients), family.decayRange, FINAL);
    return fit.gain >= start.gain ? fit : start;
  };
});

/** A model that scores below one nested in it has missed a peak, so it starts again from that one. */
async function restoreNesting(problem: Problem, fits: Fit[], context: Context): Promise<Fit[]> {
  while (true) {
    const starts = fits.flatMap((fit) => {
      const best = highest(fits.filter(({ terms }) => isNested(terms, fit.terms)), ({ gain }) => gain);
      if (best.gain <= fit.gain) return [];
      // The decays of absent responses are arbitrary, and a lone response's must be the one that all share.
      const decay = best.decays[Math.max(0, best.terms.findIndex((count) => count > 0))];
      const decays = best.decays.map((own, source) => best.terms[source] > 0 ? own : decay);
      return [{ ...padded(best, fit.terms), decays }];
    });
    if (starts.length === 0) return fits;
    const stage = "Refitting from smaller models";
    const regrown = await context.map(regrowTask, { ...problem, starts }, starts.length, { stage });
    fits = fits.map((fit) => regrown.find(({ terms }) => keyOf(terms) === keyOf(fit.terms)) ?? fit);
  }
}

/**
 * Fits every candidate: a rough scan over a grid of decays, then a close fit about each peak. The candidates come in
 * nesting order. `show` draws the best fits so far.
 */
export async function fitCandidates(
  problem: Problem,
  candidates: number[][],
  context: Context,
  show?: (fits: Fit[]) => Preview<DraftTable>,
): Promise<Fit[]> {
  const { observations, family } = problem, responsive = candidates.filter((terms) => sum(terms) > 0);
  const plain = candidates.filter((terms) => sum(terms) === 0).map((terms) => fitBaseline(observations, family, terms));
  const rows = [...Map.groupBy(responsive, (terms) => terms[0]).values()];
  const grid = decayGrid(family.decayRange, Math.max(...candidates.flat()));
  const isLong = sum(observations.sources.map(({ times }) => times.length)) > LONG_SERIES;
  const grids = isLong ? [grid] : grid.map((decay) => [decay]);
  const byModel = (fits: Fit[]) => [...Map.groupBy(fits, ({ terms }) => keyOf(terms)).values()];
  const showBest = (fits: Fit[]) => show!(byModel([...plain, ...fits]).map((all) => highest(all, ({ gain }) => gain)));
  const scanned = await context.map(scanTask, { ...problem, rows, grids }, rows.length * grids.length, {
    stage: "Scanning decays",
    preview: show && ((finished) => showBest(finished.flat())),
  });
  const scans = byModel(scanned.flat());
  const refined = await context.map(refineTask, { ...problem, scans }, scans.length, {
    stage: "Fitting each model",
    preview: show && ((finished) => showBest([...scans.flat(), ...finished])),
  });
  return restoreNesting(problem, [...plain, ...refined], context);
}

function fitBaseline(observations: Observations, { trend, decayRange }: Family, terms: number[]): Fit {
  const form = { terms, decays: terms.map(() => decayRange[0]) };
  if (trend === 0) return { ...form, coefficients: [1], gain: 0, remaining: 0, isStalled: false };
  return fitForm(new Design(observations, trend), form, FINAL);
}
