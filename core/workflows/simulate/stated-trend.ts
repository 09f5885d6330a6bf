import { z } from "zod";
import { MAX_INPUTS } from "../../data/options.ts";
import type { InputMap } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import type { StudyWindow } from "../../geometry/window.ts";
import { mapInWindow } from "../../intensity/covariates.ts";
import { trendIntensity, trendOf } from "../../intensity/trend.ts";
import { quadratureOf } from "../../intensity/trend-quadrature.ts";
import { MAX_DEGREE, monomials, type Scaling, trendTerms, unscaleCoefficients } from "../../intensity/trend-terms.ts";
import { sum } from "../../numeric/summaries.ts";
import { polynomialTerms } from "../../simulation/inhomogeneous-model.ts";
import type { RelativeIntensity } from "../../simulation/model.ts";
import { formatNumber, plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";

export const statedTrend = z.strictObject({
  polynomial: polynomialTerms.optional().meta({
    title: "Polynomial",
    description:
      "Terms in x and y, up to the degree 4. The coefficient 1.1 with the powers 1, 0 makes the points three times as dense for each unit of x.",
  }),
  maps: z.array(z.number()).max(MAX_INPUTS).optional().meta({
    title: "Effects of the maps",
    description: "A coefficient for each input map, in order.",
  }),
}).optional().meta({
  title: "Trend",
  description:
    "Makes the density uneven, and keeps its mean. The log of the density is the sum of these terms, as fit-trend gives them.",
  onlyFor: "points",
});

/** The same variable seen from the other side: the plain value, as a scaling of the scaled one. */
function inverse({ centre, scale }: Scaling): Scaling {
  return { centre: -centre / scale, scale: 1 / scale };
}

/** A trend that the user states, over its mean in the window. */
export function relativeTrend(
  { polynomial = [], maps: effects = [] }: NonNullable<z.output<typeof statedTrend>>,
  maps: InputMap[],
  window: StudyWindow,
): RelativeIntensity {
  if (window.dimension !== 2) throw new InputError("A trend needs a window in the plane.", "trend");
  if (effects.length !== maps.length) {
    throw new InputError(
      `The trend has ${plural(effects.length, "effect")} for ${plural(maps.length, "input map")}. Give one for each.`,
      "trend.maps",
    );
  }
  const degree = Math.max(0, ...polynomial.map(({ powers }) => sum(powers)));
  if (degree > MAX_DEGREE || polynomial.some(({ powers }) => powers.length > 2)) {
    throw new InputError(
      `Each term of a trend has powers of x and y that add up to ${MAX_DEGREE} or less.`,
      "trend.polynomial",
    );
  }
  const terms = trendTerms(window, maps.map((map) => mapInWindow(map, window).map), degree),
    quadrature = quadratureOf(terms);
  const blank = quadrature.blankAreas.findIndex((area) => area > 1e-9 * window.volume);
  if (blank >= 0) {
    const share = formatNumber(100 * quadrature.blankAreas[blank] / window.volume, 2);
    throw new InputError(
      `The map ${quote(maps[blank].name)} has no value in ${share}% of the window. Give a window that it covers.`,
      "window",
    );
  }
  const stated = monomials(degree).slice(1).map(([i, j]) =>
    sum(polynomial.filter(({ powers: [x = 0, y = 0] }) => x === i && y === j).map(({ coefficient }) => coefficient))
  );
  const coefficients = unscaleCoefficients(
    Float64Array.of(0, ...effects, ...stated),
    degree,
    terms.mapScalings.map(inverse),
    terms.axes.map(inverse),
  );
  coefficients[0] -= quadrature.combine(coefficients).reduce((most, value) => Math.max(most, value));
  coefficients[0] += Math.log(window.volume / sum(quadrature.masses(coefficients)));
  const trend = trendOf(terms, degree, coefficients, window.volume);
  return { at: trendIntensity(trend), max: trend.ceiling };
}
