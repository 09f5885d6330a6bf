import { mappedPoints, rasterFigure, trendFigure } from "../../intensity/intensity-map.ts";
import { trendSettings } from "../../intensity/trend-params.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { monomials } from "../../intensity/trend-terms.ts";
import { describeTrend } from "../../intensity/trend-wording.ts";
import { patternValues } from "../../methods/patterns/report/pattern-values.ts";
import { sum } from "../../numeric/summaries.ts";
import { REFERENCES } from "../../results/references.ts";
import { type NextStep, tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, type Value } from "../../results/section.ts";
import { formatQuantity, plural } from "../../text/format.ts";
import { unitPower } from "../../text/units.ts";
import { type CovariateProfile, covariateProfiles, residualRaster } from "./trend-checks.ts";
import { effectSentence, type MapEffect, mapEffects, polynomialClause, trendHeadline } from "./trend-effects.ts";
import type { TrendInference, TrendRequest } from "./trend-inference.ts";

const MAX_KEY_EFFECTS = 3;

/** "x²y", or "(x − 512000)²y" */
function monomialName(powers: number[], origin: number[]): string {
  return powers.map((power, axis) => {
    const from = Number(origin[axis].toPrecision(12)), name = "xy"[axis];
    return power === 0
      ? ""
      : unitPower(from === 0 ? name : `(${name} ${from > 0 ? "−" : "+"} ${Math.abs(from)})`, power);
  }).join("");
}

function coefficientTables({ trend, coefficients, origin }: TrendInference, effects: MapEffect[]): Section {
  const names = [
    "intercept",
    ...effects.map(({ name }) => name),
    ...monomials(trend.degree).slice(1).map((powers) => monomialName(powers, origin)),
  ];
  const note =
    "The log of the intensity is the sum of each term times its estimate. The standard error se allows for " +
    "clustering, and is blank without a bootstrap; poissonSe holds for independent points only.";
  const ofMaps = effects.map(({ name, estimate, se, pValue, evidence }) => ({
    map: name,
    estimate,
    lower: estimate - 1.96 * se,
    upper: estimate + 1.96 * se,
    pValue,
    evidence,
  }));
  return joinSections(
    tableSection(
      "coefficients",
      { title: "Coefficients", note },
      tableOfRows(coefficients.map((row, k) => ({ term: names[k], ...row }))),
    ),
    effects.length > 0 &&
      tableSection("effects", {
        title: "Effects of the maps",
        note: "With their 95% intervals, allowing for clustering.",
      }, tableOfRows(ofMaps)),
  );
}

function profileFigure(
  { columns }: CovariateProfile,
  name: string,
  x: { label: string; unit?: string },
  { pattern, bootstrap }: TrendRequest,
): Section {
  const title = `Intensity against ${x.label}`, on = { table: name, x: "value" };
  // The band of a rare value can be so wide that it would flatten all the rest.
  const top = 1.05 *
    Math.min(2 * Math.max(...columns.observed, ...columns.fitted), Math.max(...columns.observed, ...columns.upper));
  return tableSection(name, { title, note: "One row for each of up to 16 equal ranges of the covariate." }, columns, {
    kind: "chart",
    name,
    title,
    caption:
      `Each dot is the density of the points in the part of the window that has about this ${x.label}. If the trend ` +
      "is right, about 95% of the dots lie in the band, which " +
      `${bootstrap > 0 ? "allows for clustering" : "takes the points to be independent"}.`,
    x,
    y: { label: "Intensity", unit: unitPower(pattern.unit, -2), min: 0, max: top },
    layers: [
      { mark: "band", ...on, lower: "lower", upper: "upper", label: "95% band", role: "simulated" },
      { mark: "line", ...on, y: "fitted", label: "Fitted", role: "fitted" },
      { mark: "points", ...on, y: "observed", label: "Observed", role: "observed" },
    ],
  });
}

function residualFigure({ pattern }: TrendRequest, { trend }: TrendInference): Section {
  const residuals = residualRaster(pattern, trend);
  return rasterFigure(pattern, residuals, {
    name: "residuals",
    title: "What the trend misses",
    caption:
      `The points' density less the trend's, smoothed over ${formatQuantity(residuals.bandwidth, pattern.unit)}. ` +
      "Above zero there are more points than it expects. Clusters leave small patches; a broad pattern calls for another map or a higher degree.",
    value: { column: "residual", label: "Observed less fitted", unit: unitPower(pattern.unit, -2) },
    centre: 0,
  });
}

function trendValues(
  { pattern, plan }: TrendRequest,
  { trend, test, clusters }: TrendInference,
  effects: MapEffect[],
): Record<string, Value> {
  const { points, intensity } = patternValues(pattern), isPlain = effects.length === 0;
  const ofMaps = effects.map(({ name, unit, estimate, se }, k): [string, Value] => [`effect${k + 1}`, {
    title: `Effect of ${name}`,
    unit: unitPower(unit, -1),
    value: estimate,
    interval: [estimate - 1.96 * se, estimate + 1.96 * se],
    key: k < MAX_KEY_EFFECTS,
    note: `The change in the log of the intensity for each unit of ${name}, with the other terms held fixed.`,
  }]);
  return {
    ...Object.fromEntries(ofMaps),
    pValue: {
      title: "p-value of the trend",
      value: test?.pValue,
      key: isPlain,
      note: "How often a polynomial in x and y fits as well in patterns that have " +
        `none${test?.isAgainstClusters ? ", but are as clustered" : ""}.`,
    },
    degree: {
      title: "Degree",
      value: trend.degree,
      key: isPlain,
      note: "Of the polynomial in x and y: 0 is none, and 1 a steady " +
        `slope.${plan.degree === "auto" ? " Chosen from the data." : ""}`,
    },
    points,
    intensity: { ...intensity, value: pattern.count / sum(quadratureOf(trend.terms).weights), key: isPlain },
    logLikelihood: {
      title: "Log-likelihood",
      value: trend.logLikelihood,
      note: "That of independent points. It favours larger models too readily where they are clustered.",
    },
    clusterSpread: {
      title: "Spread of the clusters allowed for",
      unit: pattern.unit,
      value: clusters?.sigma,
      note: "It serves the errors only. Fit a cluster model to describe the clusters.",
    },
  };
}

function methodsSection({ pattern, plan, bootstrap }: TrendRequest, { trend, test }: TrendInference): Section {
  return {
    methods: [
      `The intensity of ${plural(pattern.count, "point")} was fitted by Poisson likelihood as ` +
      `${describeTrend(trend, plan)}.`,
      ...bootstrap > 0
        ? [
          "Standard errors allow for Thomas clusters, fitted to the counts of near pairs by minimum contrast (after Waagepetersen " +
          `2007), and were calibrated on ${plural(bootstrap, "simulation")} of that model.`,
        ]
        : [],
      ...test
        ? [
          `The polynomial was tested by its likelihood ratio against ${plural(test.simulations, "simulation")} of ` +
          `${test.isAgainstClusters ? "a cluster model" : "the model"} without it.`,
        ]
        : [],
    ],
    references: bootstrap > 0 ? [REFERENCES.waagepetersen] : [],
    warnings: bootstrap === 0
      ? [
        "With no bootstrap nothing is tested. The Poisson errors in the table are far too small if the points are clustered.",
      ]
      : [],
  };
}

export function trendReport(request: TrendRequest, inference: TrendInference): Report {
  const { pattern, plan, alpha } = request, { trend } = inference, { unit } = pattern;
  const profiles = covariateProfiles(pattern, inference), effects = mapEffects(request, inference, profiles);
  const params = { ...trendSettings(plan), trend: trend.degree };
  const nextSteps: NextStep[] = [
    { title: "Is there clustering beyond the trend?", analysis: "classify", params },
    { title: "Fit clusters on the trend", analysis: "fit-cluster", params },
  ];
  const polynomial = effects.length > 0 && polynomialClause(request, inference);
  const findings = [
    ...effects.map((effect, k) => effectSentence(effect, profiles[k], alpha)),
    ...polynomial ? [`Across the window: ${polynomial}.`] : [],
  ];
  const covariates = [
    ...effects.map(({ name, unit }, k) => ({ key: `map-${k + 1}`, label: name, unit })),
    ...["x", "y"].map((label) => ({ key: label, label, unit })),
  ];
  return {
    headline: trendHeadline(request, inference, effects),
    ...joinSections(
      { findings, values: trendValues(request, inference, effects), nextSteps },
      coefficientTables(inference, effects),
      trendFigure(pattern, trend, "lead"),
      ...profiles.map((profile, k) =>
        profileFigure(
          profile,
          `against-${covariates[k].key}`,
          { label: covariates[k].label, unit: covariates[k].unit },
          request,
        )
      ),
      residualFigure(request, inference),
      mappedPoints(pattern),
      plan.remarks,
      methodsSection(request, inference),
    ),
  };
}
