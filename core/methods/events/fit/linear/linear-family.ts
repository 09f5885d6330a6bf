import { defineEventFamily } from "../../model/event-family.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import { RunningIntensity } from "../../model/linear/running-intensity.ts";
import { candidatesOf, chooseAmong, countParameters, type ModelSpace } from "./candidates.ts";
import { LinearDesign } from "./design.ts";
import { constantRateLogLikelihood } from "./likelihood.ts";
import { searchTerms } from "./term-search.ts";

export const linearFamily = defineEventFamily<ModelSpace, IntensityModel>({
  name: "linear",
  async fit(observations, space, context) {
    const candidates = candidatesOf(space), fits = await searchTerms({ observations, space }, candidates, context);
    const best = chooseAmong(space, candidates, fits), design = new LinearDesign(observations, space);
    return {
      model: design.modelOf(best, best.coefficients),
      logLikelihood: constantRateLogLikelihood(design.count, design.duration) + best.logRatio,
      parameters: countParameters(space, best.terms),
    };
  },
  intensity: (model, period) => new RunningIntensity(model, period),
});
