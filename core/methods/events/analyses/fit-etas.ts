import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import { mean } from "../../../numeric/summaries.ts";
import { joinSections, type Section, withLead } from "../../../results/section.ts";
import type { Context } from "../../../tasks/context.ts";
import {
  afterOpeningShock,
  type Catalogue,
  catalogueRecord,
  fittedDuration,
  fittedEvents,
  spreadCatalogue,
} from "../fit/etas/catalogue.ts";
import { EtasEstimates } from "../fit/etas/estimates.ts";
import { etasFamily, type EtasSpace, untriggeredModel } from "../fit/etas/etas-family.ts";
import { DEFAULT_TRIGGERING_SIMULATIONS, fitCatalogue } from "../fit/etas/fit-catalogue.ts";
import { bValueOf } from "../fit/etas/magnitudes.ts";
import { searchEtas } from "../fit/etas/shape-search.ts";
import { type Forecaster, forecastEvents } from "../fit/forecast.ts";
import type { EtasModel, MagnitudeLaw } from "../model/etas/etas-model.ts";
import { etasFigures } from "../report/etas/etas-figures.ts";
import type { EtasStudy } from "../report/etas/etas-study.ts";
import { etasHeadline, etasSummary } from "../report/etas/etas-summary.ts";
import { etasCautions, sequenceCautions } from "../report/etas/etas-warnings.ts";
import { MAX_DRAWN_ROWS } from "../report/even-rows.ts";
import { forecastInWords, forecastSection, joinForecast } from "../report/forecast-report.ts";
import { planEtas } from "./etas-plan.ts";
import { checkHorizon, horizonParam, withForecastCost } from "./forecast-params.ts";
import { intensityParams } from "./params.ts";

const params = z.strictObject({
  horizon: horizonParam,
  minMagnitude: z.number().optional().meta({
    title: "Least magnitude",
    description: "Smaller events are not used. When left out, the magnitude of completeness is estimated and taken.",
    basic: true,
  }),
  fitFrom: z.union([z.number(), z.string()]).optional().meta({
    title: "Start of the fit",
    description: "A time or an ISO date. Earlier events trigger, but are not fitted. By default the period's start.",
    basic: true,
  }),
  maxMagnitude: z.number().optional().meta({
    title: "Greatest magnitude",
    description: "No shock in a forecast is larger. By default one more than the largest observed, up to 9.5.",
  }),
  bootstrap: z.int().min(0).max(99_999).optional().meta({
    title: "Simulations",
    description: "The most catalogues to simulate in testing for triggering; 0 for no test. By default 199, or none " +
      "where triggering is beyond doubt.",
  }),
  alpha: intensityParams.shape.alpha.meta({
    title: "Significance level",
    description: "For the test of triggering and the check of the fit. It is not the model's α, which is estimated.",
  }),
});

function estimateAgain(catalogue: Catalogue, law: MagnitudeLaw): EtasEstimates {
  const magnitudes = Array.from(fittedEvents(catalogue), (event) => catalogue.magnitudes[event]);
  // Equal magnitudes give no b-value.
  const bValue = bValueOf(mean(magnitudes), law.range[0], law.step);
  return new EtasEstimates(catalogue, searchEtas(catalogue), Number.isFinite(bValue) ? { ...law, bValue } : law);
}

/** Without clear triggering K, c, alpha and p are noise, and the forecast is of a constant rate. */
function forecasterOf(study: EtasStudy, sequence?: Catalogue): Forecaster<EtasSpace, EtasModel> {
  const { plan: { catalogue, law }, fitted, isTriggered } = study, space = { ...study.model, isTriggered };
  const shared = { family: etasFamily, record: catalogueRecord(sequence ?? catalogue), space };
  if (isTriggered) {
    const estimates = sequence ? estimateAgain(sequence, law) : study.estimates;
    return {
      ...shared,
      model: estimates.model,
      plausibleModels: (count, random) => estimates.plausibleModels(count, random),
    };
  }
  const constant = (errors: number) =>
    untriggeredModel(space, fitted.length / fittedDuration(catalogue) * Math.exp(errors / Math.sqrt(fitted.length)));
  return {
    ...shared,
    model: constant(0),
    plausibleModels: (count, random) => Array.from({ length: count }, () => constant(random.normal())),
  };
}

async function forecastOf(study: EtasStudy, horizon: number, context: Context) {
  const { plan } = study, { catalogue, law } = plan, [start, end] = catalogue.period;
  const sequence = study.isTriggered ? afterOpeningShock(catalogue) : undefined;
  const forecaster = forecasterOf(study, sequence), forecast = await forecastEvents(forecaster, horizon, context);
  const setting = { ...plan, horizon, duration: end - start, law };
  return {
    words: forecastInWords(forecast, setting, "shock"),
    section: joinSections(
      forecastSection(forecast, setting),
      sequence && sequenceCautions(forecaster.model, horizon, forecast.expected.at(-1)!, plan.unit),
    ),
  };
}

const FORECAST_STEP: Section = {
  nextSteps: [{ title: "Forecast what comes next", analysis: "fit-etas", ask: "horizon" }],
};

export const fitEtas = defineAnalysis({
  name: "fit-etas",
  title: "Aftershocks (ETAS)",
  description: "Fits Ogata's epidemic-type aftershock model to times and magnitudes. It gives the b-value, how " +
    "aftershocks fade, a declustered catalogue and, with a horizon, a forecast.",
  needs: { data: "events" },
  params,
  example: { dataset: "ridgecrest.csv", params: { horizon: 1 } },
  question: {
    text: "How many aftershocks are still to come?",
    answer: "An ETAS fit, the b-value, a declustered catalogue and a forecast.",
    sketch: "aftershocks",
    column: "magnitude",
    example: { name: "the Ridgecrest earthquakes", dataset: "ridgecrest", params: { horizon: 7 } },
  },
  prepare(data, settings) {
    const plan = planEtas(data.events(), settings);
    checkHorizon(catalogueRecord(plan.catalogue), settings.horizon, plan.unit);
    return plan;
  },
  futility({ simulations, alpha }) {
    const tooFew = simulations ? tooFewSimulations(simulations, alpha) : undefined;
    return tooFew && { ...tooFew, field: "bootstrap" };
  },
  cost({ catalogue, origin, simulations = DEFAULT_TRIGGERING_SIMULATIONS }, { horizon }) {
    const count = catalogue.times.length, reduce = "a higher least magnitude or a shorter catalogue";
    const resultBytes = (origin ? 90 : 60) * count + 110 * Math.min(count, MAX_DRAWN_ROWS);
    const cost = { bytes: (origin ? 650 : 500) * count, bytesPerWorker: 120 * count, resultBytes, simulations, reduce };
    return withForecastCost(cost, catalogueRecord(catalogue), horizon);
  },
  async run(given, { horizon }, context) {
    const { catalogue, coarseStep } = given;
    const plan = coarseStep
      ? { ...given, catalogue: spreadCatalogue(catalogue, coarseStep, context.random("spread-times")) }
      : given;
    context.allot(horizon === undefined ? 1 : 0.3);
    const study = { ...await fitCatalogue(plan, context), plan };
    context.allot(0.7);
    const forecast = horizon === undefined ? undefined : await forecastOf(study, horizon, context);
    const figures = etasFigures(study, context.random("decluster"));
    const fit = joinSections(etasSummary(study, forecast !== undefined), figures, etasCautions(study));
    return {
      headline: etasHeadline(study, forecast?.words),
      ...forecast ? joinForecast(forecast.section, fit) : withLead(joinSections(FORECAST_STEP, fit), "cumulative"),
      resolved: {
        minMagnitude: plan.catalogue.minMagnitude,
        bootstrap: study.simulations,
        ...forecast && { maxMagnitude: plan.law.range[1] },
      },
    };
  },
});
