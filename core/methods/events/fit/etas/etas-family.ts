import { EtasIntensity } from "../../model/etas/etas-intensity.ts";
import type { EtasModel } from "../../model/etas/etas-model.ts";
import { defineEventFamily } from "../../model/event-family.ts";
import { intervalsOf } from "../../model/impulses.ts";
import { constantRateLogLikelihood } from "../linear/likelihood.ts";
import { type Catalogue, fittedDuration, fittedEvents } from "./catalogue.ts";
import { EtasEstimates } from "./estimates.ts";
import { searchEtas } from "./shape-search.ts";

export const ETAS_PARAMETERS = 5;

/** What is settled about the magnitudes before the times are fitted. */
export type EtasSpace = Pick<EtasModel, "minMagnitude" | "magnitudes">;

export function poissonLogLikelihoodOf(catalogue: Catalogue): number {
  return constantRateLogLikelihood(fittedEvents(catalogue).length, fittedDuration(catalogue));
}

export const etasFamily = defineEventFamily<EtasSpace, EtasModel>({
  name: "etas",
  fit(record, { minMagnitude, magnitudes: law }) {
    const { period, sources: [{ times }], magnitudes } = record;
    const catalogue = { times, magnitudes: magnitudes!, minMagnitude, period, intervals: intervalsOf(record) };
    const fit = searchEtas(catalogue), logLikelihood = poissonLogLikelihoodOf(catalogue) + fit.logLikelihoodRatio;
    return { model: new EtasEstimates(catalogue, fit, law).model, logLikelihood, parameters: ETAS_PARAMETERS };
  },
  intensity: (model, [start, end], until = end) => new EtasIntensity(model, until - start),
});
