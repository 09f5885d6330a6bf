import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { intensityFigures } from "./intensity-figures.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import { Z95 } from "../../fit/linear/estimates.ts";
import {
  candidatesOf,
  countParameters,
  type LinearProblem,
  type ModelSpace,
  termsKey,
} from "../../fit/linear/candidates.ts";
import { observedImpulses, observedTime } from "../../model/impulses.ts";
import { cycleFigure, periodogramFigure } from "../cycle-figures.ts";
import { causeFigureName, checkFigures, CONFOUNDER_PHRASES, explanationsOf } from "./explained-by.ts";
import { type FittedResponse, standingOf } from "./wording.ts";
import { responseFigures } from "./response-figures.ts";
import { quoted, responseName, sourceSlug } from "../names.ts";
import type { FittedSeries, SeriesPlan, SeriesProgress } from "../../fit/linear/fit-series.ts";
import type { LinearFit } from "../../fit/linear/fit-form.ts";
import { constantRateLogLikelihood } from "../../fit/linear/likelihood.ts";
import { formatNumber, plural } from "../../../../text/format.ts";
import type { Heatmap, Plot } from "../../../../results/plot.ts";
import { tableOfRows } from "../../../../results/result.ts";

/** The cycles that were fitted, and the periodogram wherever a cycle is in question. */
function cycleFigures(fitted: FittedSeries): Section {
  const { plan, problem: { observations, space: { cycles = [] } }, model, uncertainty } = fitted;
  const found = explanationsOf(fitted).find(({ name }) => name === "cycle")?.confounder.problem?.space.cycles;
  const marginOf = (quantity: (model: IntensityModel) => number) => Z95 * uncertainty.standardError(quantity);
  return joinSections(
    ...cycles.map((cycle, i) =>
      cycleFigure(i === 0 ? "cycle" : `cycle-${i + 1}`, { ...plan, observations, cycle, background: model, marginOf })
    ),
    (found || cycles.length > 0) && periodogramFigure(observations, found ?? cycles, plan.unit, plan.grid?.step),
  );
}

/** The name of the figure that shows what a response comes to. */
export function leadFigureName(response: FittedResponse): string {
  const { fitted: { plan }, effect: { source, terms, test, checks } } = response, standing = standingOf(response);
  if (standing === "explained") return causeFigureName(checks!.explainedBy!);
  if (terms > 0 && standing !== "absent") return `response-${sourceSlug(source)}`;
  if (test && source > 0) return `test-${sourceSlug(source)}`;
  return plan.space.cycles ? "cycle" : plan.trialNames ? "raster" : "intensity";
}

/** Every table and plot of one fitted series. */
export function seriesFigures(fitted: FittedSeries): Section {
  const { plan, problem, effects, fits } = fitted;
  const tests = effects.flatMap(({ source, test }) =>
    test ? [testFigure(plan, source, test.observed.statistic, test.simulated)] : []
  );
  return joinSections(
    responseFigures(fitted),
    checkFigures(fitted),
    cycleFigures(fitted),
    intensityFigures(fitted),
    searchFigure(problem, fits),
    ...tests,
  );
}

export function seriesProgress(plan: SeriesPlan): SeriesProgress {
  return {
    search: searchFigure,
    phrase: (cause) => CONFOUNDER_PHRASES[cause],
    testStage: (source) => `Testing ${source === 0 ? "the self-response" : quoted(plan.names[source])} by simulation`,
    test: (source, observed, simulated) => testFigure(plan, source, observed, simulated),
  };
}

const AIC_GRID: Heatmap = {
  kind: "heatmap",
  name: "aic",
  title: "Choice of terms by AIC",
  caption:
    "AIC weighs how well a model fits against its number of parameters; lower is better. Each cell is a model, and shows how far its AIC is above the best, which is outlined. Models within 2 of it fit about as well. The colours stop at 20.",
  table: "models",
  x: { label: "Self terms", column: "selfTerms" },
  y: { label: "Input terms", column: "inputTerms" },
  // The model with no response is often hundreds above the best, and would leave all the others one colour.
  value: { label: "AIC above the best", column: "deltaAic", min: 0, max: 20 },
  best: "lowest",
};

/** A grid where both numbers of terms are searched, a chart where one is, and nothing where neither is. */
function searchPlots({ selfTerms, inputTerms }: ModelSpace): Plot[] {
  if (selfTerms.length === 1 && inputTerms.length === 1) return [];
  if (selfTerms.length > 1 && inputTerms.length > 1) return [AIC_GRID];
  const { name, title, table, value } = AIC_GRID, { label, column } = AIC_GRID[selfTerms.length > 1 ? "x" : "y"];
  return [{
    kind: "chart",
    name,
    title,
    caption:
      "How far each model's AIC, which weighs its fit against its size, is above the best. Models below the dashed line fit about as well as the best.",
    x: { label },
    y: { label: value.label },
    layers: [
      { mark: "rule", label: "Within 2 of the best", role: "theory", y: 2 },
      { mark: "points", label: "Models", role: "fitted", table, x: column, y: value.column },
    ],
  }];
}

/** The table of candidates and its grid. Those not yet fitted are blank. */
function searchFigure({ space, observations }: LinearProblem, fits: LinearFit[]): Section {
  const base = constantRateLogLikelihood(
    observedImpulses(observations.sources[0], observations).times.length,
    observedTime(observations),
  );
  const fitted = new Map(fits.map((fit) => [termsKey(fit.terms), fit]));
  const rows = candidatesOf(space).map((terms) => {
    const fit = fitted.get(termsKey(terms)), parameters = countParameters(space, terms);
    const logLikelihood = fit ? base + fit.logRatio : NaN,
      decays = new Set(fit?.decays.filter((_, source) => terms[source] > 0));
    const [selfTerms, inputTerms = 0] = terms, decay = decays.size === 1 ? [...decays][0] : null;
    return { selfTerms, inputTerms, parameters, decay, logLikelihood, aic: 2 * (parameters - logLikelihood) };
  });
  const least = Math.min(...rows.map(({ aic }) => aic).filter(Number.isFinite));
  const table = tableOfRows(rows.map((row) => ({ ...row, deltaAic: row.aic - least })));
  return tableSection("models", { title: "Models compared" }, table, ...searchPlots(space));
}

/** The simulated statistics as a histogram, against the observed one. */
function testFigure({ names }: SeriesPlan, source: number, observed: number, simulated: number[]): Section {
  const finite = simulated.filter(Number.isFinite), name = `test-${sourceSlug(source)}`;
  const low = finite.reduce((a, b) => Math.min(a, b), observed),
    high = finite.reduce((a, b) => Math.max(a, b), low + 1);
  const width = 2 ** Math.ceil(Math.log2((high - low) / 30)), first = Math.floor(low / width);
  const counts = new Array<number>(Math.floor(high / width) - first + 1).fill(0);
  for (const statistic of finite) counts[Math.floor(statistic / width) - first]++;
  const subject = responseName(source, names[source]);
  const title = `Test of ${subject}`, farthest = (first + counts.length + 1) * width;
  const table = { aicGain: counts.map((_, bin) => (first + bin + 0.5) * width), simulations: counts };
  // A rule far beyond the bars would squeeze them into a sliver.
  const isInView = observed < farthest + 40 * width;
  return tableSection(name, { title, note: "A histogram of the simulated gains in AIC." }, table, {
    kind: "chart",
    name,
    title,
    caption: `The gain in AIC (better fit, less a charge for more parameters) from allowing ${subject}, in ` +
      `${plural(simulated.length, "series", "series")} simulated without it. The data gain ` +
      `${formatNumber(observed)}; the p-value is the share that gain as much.`,
    x: {
      label: "Gain in AIC",
      min: (first - 1) * width,
      max: isInView ? Math.max(farthest, observed + 2 * width) : farthest,
    },
    y: { label: "Simulations", min: 0 },
    layers: [
      { mark: "bars", label: "Simulated", role: "simulated", table: name, x: "aicGain", y: "simulations" },
      ...isInView ? [{ mark: "rule", label: "Observed", role: "observed", x: observed } as const] : [],
    ],
  });
}
