import { type Box, maximiseInBox } from "../../../../numeric/maximise-in-box.ts";
import { highest } from "../../../../numeric/summaries.ts";
import { shortGap } from "../../model/impulses.ts";
import { type Catalogue, fittedEvents, largestEvent } from "./catalogue.ts";
import { ShapeLikelihood, type ShapeProfile } from "./shape-likelihood.ts";
import { etasTriggering, omoriTriggering, type Triggering } from "./triggering.ts";

export interface ShapeFit extends ShapeProfile {
  /** The limits of the search, in (log c, alpha, log p). */
  box: Box;
  converged: boolean;
}

const ALPHA_RANGE = [0, 10], P_RANGE = [0.1, 5];
/** A long catalogue takes its starting point from a stretch of this many events. */
const PILOT_EVENTS = 1500;
/** In log-likelihood. Newton's last step leaves far less than it gains. */
const LAST_GAIN = 2e-4;

function searchBox({ period: [start, end] }: Catalogue, gap: number): Box {
  const shortest = Math.max(1e-4 * gap, 1e-13 * (end - start));
  return {
    min: [Math.log(shortest), ALPHA_RANGE[0], Math.log(P_RANGE[0])],
    max: [Math.log(end - start), ALPHA_RANGE[1], Math.log(P_RANGE[1])],
  };
}

const ratioOf = ({ logLikelihoodRatio }: ShapeProfile): number => logLikelihoodRatio;

function climb(likelihood: ShapeLikelihood, from: number[], box: Box): ShapeFit {
  const start = from.map((at, axis) => Math.min(box.max[axis], Math.max(box.min[axis], at)));
  // The search measures its tolerance against the value, which a large constant keeps steady.
  const level = 1e4 + 10 * likelihood.triggering.count;
  const { x, converged } = maximiseInBox((shape) => level + likelihood.at(shape).logLikelihoodRatio, start, box, {
    tolerance: LAST_GAIN / level,
    derivatives: (shape) => likelihood.derivatives(shape),
  });
  return { ...likelihood.at(x), box, converged };
}

/** The events around the largest, as a catalogue of their own. */
function pilotOf(catalogue: Catalogue): Catalogue {
  const { times, magnitudes } = catalogue, fitted = fittedEvents(catalogue), largest = largestEvent(catalogue);
  const centre = fitted.findLastIndex((event) => event <= largest);
  const skipped = Math.min(fitted.length - PILOT_EVENTS, Math.max(0, centre - PILOT_EVENTS / 2));
  const first = fitted[skipped], last = fitted[skipped + PILOT_EVENTS - 1], history = Math.max(0, first - PILOT_EVENTS);
  const intervals = catalogue.intervals
    .map(([from, to]): [number, number] => [Math.max(from, times[first]), Math.min(to, times[last])])
    .filter(([from, to]) => from < to);
  const rows = (values: Float64Array) => values.subarray(history, last + 1);
  return { ...catalogue, times: rows(times), magnitudes: rows(magnitudes), intervals };
}

/** Climbs once for each alpha, from the best of a few time scales, since a sequence can peak at a low and a high one. */
function search(catalogue: Catalogue, triggeringOf: (catalogue: Catalogue) => Triggering, alphas: number[]): ShapeFit {
  const gap = shortGap(catalogue.times, 0.05), box = searchBox(catalogue, gap);
  const starts = (alpha: number) => [0.1, 3, 100].map((scale) => [Math.log(scale * gap), alpha, Math.log(1.15)]);
  const climbFromBest = (likelihood: ShapeLikelihood, shapes: number[][]) =>
    climb(likelihood, highest(shapes.map((shape) => likelihood.at(shape)), ratioOf).shape, box);
  const fromScratch = (likelihood: ShapeLikelihood) =>
    highest(alphas.map((alpha) => climbFromBest(likelihood, starts(alpha))), ratioOf);
  const whole = new ShapeLikelihood(triggeringOf(catalogue));
  if (whole.triggering.count <= 2 * PILOT_EVENTS) return fromScratch(whole);
  const pilot = fromScratch(new ShapeLikelihood(triggeringOf(pilotOf(catalogue))));
  const fit = climb(whole, pilot.shape, box);
  // A stretch can mislead, and then the climb ends at a limit or with nothing triggered.
  const isSound = fit.converged && fit.share > 0 && limitsReached(fit).length === 0;
  return isSound || alphas.length === 1 ? fit : highest([fit, fromScratch(whole)], ratioOf);
}

/** The axes of the shape along which a fit ended at a limit of the search. */
export function limitsReached({ shape, box: { min, max } }: ShapeFit): number[] {
  return [...shape.keys()].filter((axis) => shape[axis] <= min[axis] || shape[axis] >= max[axis]);
}

export function searchEtas(catalogue: Catalogue): ShapeFit {
  return search(catalogue, etasTriggering, [0.7, 2.5]);
}

/** A background, and the aftershocks of the largest event alone. */
export function searchOmori(catalogue: Catalogue): ShapeFit {
  return search(catalogue, omoriTriggering, [1]);
}
