import { observedIntervals } from "../../../../data/time/observed.ts";
import { EtasIntensity } from "../../model/etas/etas-intensity.ts";
import type { EtasModel } from "../../model/etas/etas-model.ts";
import { defineEventFamily } from "../../model/event-family.ts";
import { constantRateLogLikelihood } from "../linear/likelihood.ts";
import { type Catalogue, fittedDuration, fittedEvents } from "./catalogue.ts";
import { EtasEstimates } from "./estimates.ts";
import { searchEtas } from "./shape-search.ts";

export const ETAS_PARAMETERS = 5;

/** What is settled before the times are fitted. */
export interface EtasSpace extends Pick<EtasModel, "minMagnitude" | "magnitudes"> {
  /** False for a constant rate. */
  isTriggered: boolean;
}

/** The same magnitudes at a constant rate. */
export function untriggeredModel({ minMagnitude, magnitudes }: EtasSpace, mu: number): EtasModel {
  return { mu, K: 0, c: 1 / mu, alpha: 0, p: 1, minMagnitude, magnitudes };
}

export function poissonLogLikelihoodOf(catalogue: Catalogue): number {
  return constantRateLogLikelihood(fittedEvents(catalogue).length, fittedDuration(catalogue));
}

export const etasFamily = defineEventFamily<EtasSpace, EtasModel>({
  name: "etas",
  fit(record, space) {
    const { minMagnitude, magnitudes: law } = space;
    const { period, sources: [{ times }], magnitudes } = record;
    const catalogue = { times, magnitudes: magnitudes!, minMagnitude, period, intervals: observedIntervals(record) };
    if (!space.isTriggered) {
      const model = untriggeredModel(space, fittedEvents(catalogue).length / fittedDuration(catalogue));
      return { model, logLikelihood: poissonLogLikelihoodOf(catalogue), parameters: 1 };
    }
    const fit = searchEtas(catalogue), logLikelihood = poissonLogLikelihoodOf(catalogue) + fit.logLikelihoodRatio;
    return { model: new EtasEstimates(catalogue, fit, law).model, logLikelihood, parameters: ETAS_PARAMETERS };
  },
  intensity: (model, [start, end], until = end) => new EtasIntensity(model, until - start),
});
