import { highest, sum } from "../../../../numeric/summaries.ts";
import type { Section } from "../../../../results/section.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import { type LinearProblem, termsKey } from "./candidates.ts";
import { decayGrid, DecayProfile, separateDecays } from "./decay-search.ts";
import { fitLongSeries } from "./long-series.ts";
import { LinearDesign } from "./design.ts";
import { FINAL, fitForm, isNested, type LinearFit, padded, scanDecays, SCANNING } from "./fit-form.ts";
import { backgroundParameters } from "../../model/linear/background.ts";

/** Each worker that joins in holds its own copy of the series, so one longer than this is shared out by rows alone. */
const LONG_SERIES = 200_000;

/** From this many events on, models of one term take a quicker search. */
const COARSE_FROM = 20_000;

const scanTask = defineTask(
  "scan-decays",
  (input: LinearProblem & { rows: number[][][]; grids: number[][] }) => {
    const { observations, space, rows, grids } = input, design = new LinearDesign(observations, space);
    return (_, index): LinearFit[] =>
      scanDecays(design, rows[Math.floor(index / grids.length)], grids[index % grids.length], SCANNING).flat();
  },
);

const refineTask = defineTask(
  "refine-decay",
  ({ observations, space, scans }: LinearProblem & { scans: LinearFit[][] }) => {
    const design = new LinearDesign(observations, space);
    return (_, index): LinearFit => {
      const fit = new DecayProfile(design, FINAL).refineScan(scans[index]);
      return space.sharedDecay ? fit : separateDecays(design, fit, space.decayRange, FINAL);
    };
  },
);

const longSeriesTask = defineTask("fit-long-series", (input: LinearProblem & { responsive: number[][] }) => {
  const { observations, space, responsive } = input, design = new LinearDesign(observations, space);
  return (_, index): LinearFit => {
    const fit = fitLongSeries(input, design, responsive[index]);
    return space.sharedDecay ? fit : separateDecays(design, fit, space.decayRange, FINAL);
  };
});

const regrowTask = defineTask(
  "regrow-fit",
  ({ observations, space, starts }: LinearProblem & { starts: LinearFit[] }) => {
    const design = new LinearDesign(observations, space);
    return (_, index): LinearFit => {
      const start = starts[index];
      const fit = space.sharedDecay || start.terms.filter((count) => count > 0).length < 2
        ? new DecayProfile(design, FINAL).climb(start, space.decayRange)
        : separateDecays(design, fitForm(design, start, FINAL, start.coefficients), space.decayRange, FINAL);
      return fit.logRatio >= start.logRatio ? fit : start;
    };
  },
);

/** A model that scores below one nested in it has missed a peak, so it starts again from that one. */
async function restoreNesting(problem: LinearProblem, fits: LinearFit[], context: Context): Promise<LinearFit[]> {
  while (true) {
    const starts = fits.flatMap((fit) => {
      const best = highest(fits.filter(({ terms }) => isNested(terms, fit.terms)), ({ logRatio }) => logRatio);
      if (best.logRatio <= fit.logRatio) return [];
      // The decays of absent responses are arbitrary, and a lone response's must be the one that all share.
      const decay = best.decays[Math.max(0, best.terms.findIndex((count) => count > 0))];
      const decays = best.decays.map((own, source) => best.terms[source] > 0 ? own : decay);
      return [{ ...padded(best, fit.terms), decays }];
    });
    if (starts.length === 0) return fits;
    const stage = "Refitting from smaller models";
    const regrown = await context.map(regrowTask, { ...problem, starts }, starts.length, { stage });
    fits = fits.map((fit) => regrown.find(({ terms }) => termsKey(terms) === termsKey(fit.terms)) ?? fit);
  }
}

/**
 * Fits every candidate: a rough scan over a grid of decays, then a close fit about each peak. The candidates come in
 * nesting order. `show` draws the best fits so far.
 */
export async function searchTerms(
  problem: LinearProblem,
  candidates: number[][],
  context: Context,
  show?: (fits: LinearFit[]) => Section,
): Promise<LinearFit[]> {
  const { observations, space } = problem, responsive = candidates.filter((terms) => sum(terms) > 0);
  const plain = candidates.filter((terms) => sum(terms) === 0).map(() => fitBackground(problem));
  const rows = [...Map.groupBy(responsive, (terms) => terms[0]).values()];
  const size = sum(observations.sources.map(({ times }) => times.length)), mostTerms = Math.max(...candidates.flat());
  if (mostTerms === 1 && size >= COARSE_FROM) {
    const fits = await context.map(longSeriesTask, { ...problem, responsive }, responsive.length, {
      stage: "Fitting each model",
    });
    return restoreNesting(problem, [...plain, ...fits], context);
  }
  const grid = decayGrid(space.decayRange, mostTerms),
    grids = size > LONG_SERIES ? [grid] : grid.map((decay) => [decay]);
  const byModel = (fits: LinearFit[]) => [...Map.groupBy(fits, ({ terms }) => termsKey(terms)).values()];
  const showBest = (fits: LinearFit[]) =>
    show!(byModel([...plain, ...fits]).map((all) => highest(all, ({ logRatio }) => logRatio)));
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

/** The model with no response. */
export function fitBackground(
  { observations, space }: LinearProblem,
  design?: LinearDesign,
  precision = FINAL,
): LinearFit {
  const { sources } = observations,
    form = { terms: sources.map(() => 0), decays: sources.map(() => space.decayRange[0]) };
  if (backgroundParameters(space) === 1) {
    return { ...form, coefficients: [1], logRatio: 0, remaining: 0, isStalled: false };
  }
  return fitForm(design ?? new LinearDesign(observations, space), form, precision);
}
