import { sum } from "../../../../numeric/summaries.ts";
import { type Delays, delaysOf, type IntensityModel, totalMass } from "../../model/linear/response.ts";
import { expectedTotal } from "../../model/linear/running-intensity.ts";
import { aicScore, candidatesOf, type LinearProblem, termsKey } from "./candidates.ts";
import type { LinearDesign } from "./design.ts";
import type { LinearFit } from "./fit-form.ts";
import { isRunaway } from "./newton.ts";
import { type Uncertainty, uncertaintyOf } from "./uncertainty.ts";

/** The normal quantile for 95% intervals. */
export const Z95 = 1.959963984540054;

/** A model whose AIC weight is under this share of the best one's is left out of intervals. */
const MIN_WEIGHT = 0.05;

/** The chosen model, among all that were fitted. */
export interface ChosenModel {
  problem: LinearProblem;
  design: LinearDesign;
  fits: LinearFit[];
  best: LinearFit;
  model: IntensityModel;
  uncertainty: Uncertainty;
}

/** The size and timing of the response to one source, in the chosen model. */
export interface ResponseEstimate {
  terms: number;
  mass: number;
  massError: number;
  massInterval?: [number, number];
  /** Where the intensity is clipped, the events that one of the source's really adds. Elsewhere that is the mass. */
  clippedEffect?: { value: number; interval?: [number, number] };
  delays?: Delays;
  delayInterval?: [number, number];
  /** 1 for excitation, −1 for inhibition, and 0 where it could be either. */
  sign: number;
}

export type IntervalOf = (quantity: (model: IntensityModel) => number, source?: number) => [number, number] | undefined;

/**
 * 95% intervals that allow for the choice of terms, by Buckland's mean over the models that AIC supports. Given a
 * source, it is over those with a response to that source.
 */
export function intervalsOver({ problem: { space }, design, fits, best, model, uncertainty }: ChosenModel): IntervalOf {
  if (isRunaway(best.coefficients) || !uncertainty.isDetermined) return () => undefined;
  const candidates = new Set(candidatesOf(space).map(termsKey));
  const rivals = fits.filter(({ terms, coefficients }) => candidates.has(termsKey(terms)) && !isRunaway(coefficients))
    .map((fit) => ({ fit, weight: Math.exp(aicScore(space, fit) - aicScore(space, best)) }))
    .filter(({ weight }) => weight >= MIN_WEIGHT)
    .map((rival) => ({ ...rival, errors: rival.fit === best ? uncertainty : uncertaintyOf(design, rival.fit, space) }))
    .filter(({ errors }) => errors.isDetermined);
  return (quantity, source) => {
    const estimate = quantity(model), among = rivals.filter(({ fit }) => source === undefined || fit.terms[source] > 0);
    const spreads = among.map(({ fit, weight, errors }) =>
      weight * Math.hypot(errors.standardError(quantity), quantity(design.modelOf(fit, fit.coefficients)) - estimate)
    );
    const margin = Z95 * sum(spreads) / sum(among.map(({ weight }) => weight));
    return Number.isFinite(margin) ? [estimate - margin, estimate + margin] : undefined;
  };
}

/** How many fewer events the clipped intensity would give without the response, for each of the source's. */
function clippedEffectOf({ problem: { observations }, design, model, uncertainty }: ChosenModel, source: number) {
  const total = (model: IntensityModel) => expectedTotal(model, design.timeline, observations.trialCount);
  const effectIn = (model: IntensityModel) =>
    (total(model) - total({ ...model, responses: model.responses.with(source, { decay: 1, masses: [] }) })) /
    design.histories[source].size;
  const value = effectIn(model), margin = Z95 * uncertainty.standardError(effectIn);
  return { value, interval: margin > 0 ? [value - margin, value + margin] as [number, number] : undefined };
}

export function estimateResponse(chosen: ChosenModel, source: number, intervalOf: IntervalOf): ResponseEstimate {
  const { problem, best, model, uncertainty } = chosen, terms = best.terms[source];
  if (terms === 0) return { terms, mass: 0, massError: NaN, sign: 0 };
  const massOf = ({ responses }: IntensityModel) => totalMass(responses[source]);
  const mass = massOf(model), massError = uncertainty.standardError(massOf);
  const isOfEvents = !problem.observations.sources[source].weights;
  const clippedEffect = uncertainty.isClipped && isOfEvents ? clippedEffectOf(chosen, source) : undefined;
  const [low, high] = clippedEffect?.interval ?? [mass - Z95 * massError, mass + Z95 * massError];
  const logDelays = uncertainty.decayIsFree[source]
    ? intervalOf(({ responses }) => Math.log(delaysOf(responses[source], 401).median), source)
    : undefined;
  return {
    terms,
    mass,
    massError,
    massInterval: intervalOf(massOf, source),
    clippedEffect,
    delays: delaysOf(model.responses[source]),
    delayInterval: logDelays && [Math.exp(logDelays[0]), Math.exp(logDelays[1])],
    // One term has one sign at every lag.
    sign: terms === 1 ? Math.sign(mass) : low * high > 0 && !isRunaway(best.coefficients) ? Math.sign(low) : 0,
  };
}
