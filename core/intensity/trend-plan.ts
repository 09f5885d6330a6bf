import type { InputMap, Pattern } from "../data/types.ts";
import { InputError } from "../errors.ts";
import { createWindow } from "../geometry/window.ts";
import { factorise } from "../numeric/cholesky.ts";
import type { Section } from "../results/section.ts";
import { plural } from "../text/format.ts";
import { quote, quoteList } from "../text/quote.ts";
import { mapInWindow } from "./covariates.ts";
import { quadratureOf } from "./trend-quadrature.ts";
import { MAX_DEGREE, termCount, type TrendTerms, trendTerms } from "./trend-terms.ts";

export type TrendDegree = number | "auto";

/** What to fit. Plain data. */
export interface TrendPlan {
  terms: TrendTerms;
  degree: TrendDegree;
  /** What was done to the maps, and what was left out. A result that uses the trend joins it. */
  remarks: Section;
}

/** The fewest points for each coefficient: of a degree that was asked for, and of one that is chosen. */
const POINTS_PER_TERM = { asked: 3, chosen: 5 };

/** A term is taken to repeat those before it where they account for all but this share of its variance. */
const LEAST_NEW_VARIANCE = 1e-6;

function highestDegree(count: number, maps: number, pointsPerTerm: number): number {
  let degree = MAX_DEGREE;
  while (degree >= 0 && termCount(maps, degree) * pointsPerTerm > count) degree--;
  return degree;
}

function refuseTooManyTerms(count: number, maps: number, degree: number): void {
  const highest = highestDegree(count, maps, POINTS_PER_TERM.asked), terms = termCount(maps, degree);
  if (degree <= highest || terms === 1) return;
  throw new InputError(
    `A trend of degree ${degree}${maps > 0 ? ` with ${plural(maps, "map")}` : ""} has ${terms} coefficients, too ` +
      `many for ${plural(count, "point")}: it needs at least ${terms * POINTS_PER_TERM.asked}. ` +
      (highest < 0 && maps > 0 ? "Use fewer maps." : `Choose a degree of ${Math.max(highest, 0)} or less.`),
    highest < 0 && maps > 0 ? "inputs" : "trend",
  );
}

/** The first term that those before it all but determine within the window, if there is one. */
function firstRepeatedTerm(terms: TrendTerms): { term: number; isConstant: boolean; twin?: number } | undefined {
  const quadrature = quadratureOf(terms),
    size = quadrature.stride,
    moments = quadrature.moments(quadrature.weights, size);
  const covariance = (i: number, j: number) => moments[i * size + j] - moments[i] * moments[j] / moments[0];
  const factor = moments.slice();
  factorise(factor, size);
  for (let term = 1; term < size; term++) {
    const variance = covariance(term, term), isConstant = !(variance > 1e-10 * moments[term * size + term]);
    // Powers of the coordinates resemble one another in any narrow window, and are still worth fitting.
    const least = term <= terms.maps.length + 2 ? LEAST_NEW_VARIANCE : LEAST_NEW_VARIANCE ** 2 * 100;
    if (!isConstant && factor[term * size + term] ** 2 > least * variance) continue;
    const twin = terms.maps.findIndex((_, k) =>
      k + 1 < term && covariance(k + 1, term) ** 2 > 0.999 * variance * covariance(k + 1, k + 1)
    );
    return { term, isConstant, twin: twin < 0 ? undefined : twin };
  }
  return undefined;
}

/** The highest degree whose terms can be told apart. Throws where the maps cannot, or a degree that was asked for. */
function distinguishableDegree(terms: TrendTerms, wanted: TrendDegree): number {
  const repeated = firstRepeatedTerm(terms), names = terms.maps.map(({ name }) => name);
  if (!repeated) return terms.maxDegree;
  const { term, isConstant, twin } = repeated;
  if (term <= names.length) {
    const others = twin === undefined ? `a combination of ${quoteList(names.slice(0, term - 1))}` : quote(names[twin]);
    const fault = isConstant ? "has the same value all over the window" : `repeats ${others} within the window`;
    throw new InputError(
      `The map ${quote(names[term - 1])} ${fault}, so it can have no effect of its own. Leave it out.`,
      "inputs",
    );
  }
  let degree = 0;
  while (termCount(names.length, degree + 1) <= term) degree++;
  if (wanted === "auto") return degree;
  const cause = names.length > 0
    ? `repeats what ${twin === undefined ? "the maps hold" : `the map ${quote(names[twin])} holds`}`
    : "cannot be fitted in so narrow a window";
  throw new InputError(
    `A trend of degree ${wanted} in the coordinates ${cause}. Choose a degree of ${degree} or less.`,
    "trend",
  );
}

function refuseAllBlank(terms: TrendTerms): void {
  const { blankAreas, weights } = quadratureOf(terms), worst = blankAreas.indexOf(Math.max(...blankAreas));
  if (weights.length > 0) return;
  throw new InputError(
    "There is no part of the window in which every map has a value. " +
      `${quote(terms.maps[worst].name)} may be in other coordinates.`,
    "inputs",
  );
}

/** Throws an `InputError` for a trend that cannot be fitted. Where a map is blank the intensity will be 0. */
export function planTrend(
  { window: shape, count, dimension }: Pick<Pattern, "window" | "count" | "dimension">,
  degree: TrendDegree,
  given: InputMap[] = [],
): TrendPlan {
  if (dimension !== 2) {
    throw new InputError(
      `A trend needs points in the plane, and these have ${plural(dimension, "dimension")}.`,
      "trend",
    );
  }
  refuseTooManyTerms(count, given.length, degree === "auto" ? 0 : degree);
  const window = createWindow(shape), ready = given.map((map) => mapInWindow(map, window));
  const most = degree === "auto" ? Math.max(0, highestDegree(count, given.length, POINTS_PER_TERM.chosen)) : degree;
  const terms = trendTerms(window, ready.map(({ map }) => map), most);
  refuseAllBlank(terms);
  const maxDegree = distinguishableDegree(terms, degree);
  const notes = ready.filter(({ filled }) => filled > 0).map(({ map, filled }) =>
    `In the map ${quote(map.name)}, ${plural(filled, "blank cell")} on the window's boundary took the mean of the ` +
    "cells nearby."
  );
  if (quadratureOf(terms).isSampled) {
    notes.push("The maps are so fine that the fit sums them over a million sampled cells.");
  }
  return { terms: maxDegree === most ? terms : { ...terms, maxDegree }, degree, remarks: { notes } };
}
