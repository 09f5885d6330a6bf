import type { Pattern } from "../../data/types.ts";
import { tooFewSimulations } from "../../curves/undecided.ts";
import { covariateName, trendShape } from "../../intensity/trend-wording.ts";
import { normalCdf } from "../../numeric/special.ts";
import { capitalise, formatNumber, formatPValue } from "../../text/format.ts";
import { shortEnough } from "../../text/headline.ts";
import type { CovariateProfile } from "./trend-checks.ts";
import type { TrendCoefficient, TrendInference, TrendRequest } from "./trend-inference.ts";

/** What one map does to the density. */
export interface MapEffect extends TrendCoefficient {
  name: string;
  unit?: string;
  /** NaN without a bootstrap. */
  pValue: number;
  poissonPValue: number;
  evidence: "clear" | "borderline" | "unclear" | "untested";
  /** "twice as dense for each 0.12 more slope" */
  size: string;
}

function sizeOf(
  name: string,
  estimate: number,
  { range: [least, greatest], isBinary }: CovariateProfile,
  unit?: string,
): string {
  const step = Math.LN2 / Math.abs(estimate),
    amount = (value: number) => formatNumber(value, 2) + (unit ? ` ${unit}` : "");
  if (!isBinary && step < greatest - least) {
    return `${estimate > 0 ? "twice" : "half"} as dense for each ${amount(step)} more ${name}`;
  }
  const times = `${formatNumber(Math.exp(estimate * (greatest - least)), 2)} times as dense`;
  return isBinary
    ? `${times} where ${name} is ${formatNumber(greatest)}`
    : `${times} at the greatest ${name} as at the least`;
}

export function mapEffects(
  { pattern, alpha }: TrendRequest,
  { trend, coefficients }: TrendInference,
  profiles: CovariateProfile[],
): MapEffect[] {
  return trend.terms.maps.map((map, k) => {
    const coefficient = coefficients[k + 1],
      name = covariateName(map),
      unit = map.kind === "raster" ? undefined : pattern.unit;
    const [pValue, poissonPValue] = [coefficient.se, coefficient.poissonSe].map((se) =>
      Number.isNaN(se) ? NaN : 2 * normalCdf(-Math.abs(coefficient.estimate / se))
    );
    // The error itself is known only to about a quarter, which can move a p-value near the level this far.
    const evidence = pValue < alpha / 4
      ? "clear"
      : pValue <= 2.5 * alpha
      ? "borderline"
      : Number.isNaN(pValue)
      ? "untested"
      : "unclear";
    return {
      ...coefficient,
      name,
      unit,
      pValue,
      poissonPValue,
      evidence,
      size: sizeOf(name, coefficient.estimate, profiles[k], unit),
    };
  });
}

/** A normal approximation says nothing exact of the far tail. */
const pText = (pValue: number): string => pValue < 0.001 ? "p < 0.001" : formatPValue(pValue);

function effectClause({ name, size, evidence, pValue }: MapEffect): string {
  return {
    clear: `${size} (${pText(pValue)})`,
    borderline: `${size}, at the edge of significance (${pText(pValue)})`,
    unclear: `the effect of ${name} is unclear (${pText(pValue)})`,
    untested: size,
  }[evidence];
}

/** The whole story of one map, with the interval of its effect and what errors for independent points would have said. */
export function effectSentence(
  effect: MapEffect,
  { range: [least, greatest] }: CovariateProfile,
  alpha: number,
): string {
  const { size, estimate, se, evidence, pValue, poissonPValue } = effect;
  if (evidence === "untested") return `${capitalise(size)}.`;
  const step = Math.min(Math.LN2 / Math.abs(estimate), greatest - least), isStep = size.includes(" for each ");
  const [lower, upper] = [-1.96, 1.96].map((z) =>
    formatNumber(Math.exp((estimate + z * se) * (isStep ? step : greatest - least)), 2)
  );
  const naive = evidence !== "clear" && poissonPValue < alpha / 10
    ? ` Errors that ignore clustering would call it certain (${pText(poissonPValue)}).`
    : "";
  return `${capitalise(size)}; the data allow ${lower} to ${upper} times (95% interval, ${pText(pValue)}).${naive}`;
}

/** What the polynomial in the coordinates shows, if one was fitted or tried. */
export function polynomialClause(
  { plan, bootstrap, alpha }: TrendRequest,
  { trend, test }: TrendInference,
): string | undefined {
  if (plan.degree === 0) return undefined;
  const hasMaps = plan.terms.maps.length > 0, noTrend = hasMaps ? "no clear trend beyond the maps" : "no clear trend";
  if (trend.degree === 0) {
    return hasMaps ? noTrend : `${noTrend}: an even density describes the points as well as a slope or a hill does`;
  }
  const { where, contrast } = trendShape(trend),
    times = contrast < 1000 ? `about ${formatNumber(contrast, 2)}` : "over 1,000";
  const shape = hasMaps
    ? "uneven beyond the maps"
    : `denser ${where}, at ${times} times the density of the sparsest part`;
  if (!test) return shape;
  const futile = tooFewSimulations(bootstrap, alpha), p = formatPValue(test.pValue);
  if (futile) return `undecided about a trend: ${futile.message}`;
  if (test.isBorderline) return `${shape}, at the edge of significance (${p})`;
  if (test.pValue <= alpha) return `${shape} (${p})`;
  return hasMaps
    ? `${noTrend} (${p})`
    : `${noTrend} (${p}): ${test.isAgainstClusters ? "the clusters alone" : "chance alone"} could make the density ` +
      "this uneven";
}

/** The best supported effects first, for as many as fit. */
export function trendHeadline(request: TrendRequest, inference: TrendInference, effects: MapEffect[]): string {
  const { pattern, bootstrap } = request, polynomial = polynomialClause(request, inference);
  const clauses = [
    ...effects.toSorted((a, b) => a.poissonPValue - b.poissonPValue).toSorted((a, b) => a.pValue - b.pValue || 0).map(
      effectClause,
    ),
    ...polynomial ? [polynomial] : [],
  ];
  if (clauses.length === 0) {
    return `An even density of ${evenDensity(pattern, inference)}: with the degree 0 and no map, there is no trend ` +
      "to fit.";
  }
  const sentence = (kept: number) =>
    capitalise(clauses.slice(0, kept).join("; ")) +
    (kept < clauses.length ? `; ${formatNumber(clauses.length - kept)} more below.` : ".") +
    (bootstrap === 0 && inference.coefficients.length > 1 ? " Not tested." : "");
  return shortEnough(...clauses.map((_, dropped) => sentence(clauses.length - dropped)));
}

function evenDensity({ unit }: Pattern, { coefficients }: TrendInference): string {
  return `${formatNumber(Math.exp(coefficients[0].estimate))} points per ${unit ? `${unit}²` : "unit of area"}`;
}
