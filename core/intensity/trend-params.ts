import { z } from "zod";
import { keepPoints } from "../data/keep-points.ts";
import type { Data, Pattern } from "../data/types.ts";
import { InputError } from "../errors.ts";
import { createWindow } from "../geometry/window.ts";
import { formatNumber, plural } from "../text/format.ts";
import { quote } from "../text/quote.ts";
import { covariateSurface } from "./covariates.ts";
import { planTrend, type TrendDegree, type TrendPlan } from "./trend-plan.ts";
import { quadratureOf } from "./trend-quadrature.ts";

export const trendParams = {
  trend: z.union([z.literal([0, 1, 2, 3, 4]), z.literal("auto")], { error: 'expected a degree from 0 to 4, or "auto"' })
    .optional().meta({
      title: "Trend",
      description: "Allows for an uneven density: the degree of a smooth surface in x and y, from 0 to 4, or auto to " +
        "choose it from the data. 1 is a steady slope, and 2 allows one hill or hollow. Input maps are part of the trend.",
      labels: {
        0: "Degree 0: the maps alone",
        1: "Degree 1: a steady slope",
        2: "Degree 2: one hill or hollow",
        3: "Degree 3",
        4: "Degree 4",
        auto: "Chosen from the data",
      },
      blank: "None",
    }),
  leaveOutBlank: z.boolean().default(false).meta({
    title: "Leave out blank parts",
    description: "Where an input map has no value, leave out that part of the window and the points in it.",
  }),
};

export interface PatternWithTrend {
  pattern: Pattern;
  /** Left out where neither a trend nor a map was given. */
  trendPlan?: TrendPlan;
}

/** A map whose least or greatest value lies under every point would get an infinite effect. */
function refuseOneSided({ terms }: TrendPlan, index: number, values: Float64Array): void {
  const value = values.find(Number.isFinite)!;
  if (values.some((other) => Math.abs(other - value) > 0)) return;
  const { terms: atNodes, stride, weights } = quadratureOf(terms), { centre, scale } = terms.mapScalings[index];
  const signs = weights.map((_, node) => Math.sign(atNodes[node * stride + 1 + index] - (value - centre) / scale));
  if (signs.includes(1) && signs.includes(-1)) return;
  throw new InputError(
    `Every point lies where the map ${quote(terms.maps[index].name)} gives ${formatNumber(value)}, its ` +
      `${signs.includes(1) ? "least" : "greatest"} value, so its effect has no finite size. Leave it out, or take ` +
      "that part as the window.",
    "inputs",
  );
}

/** The pattern, and the plan of its trend. Points that are left out with a map's blank parts are counted in a warning. */
export function patternWithTrend(
  data: Data,
  { trend, leaveOutBlank = false }: { trend?: TrendDegree; leaveOutBlank?: boolean },
  needs?: Parameters<Data["pattern"]>[0],
  whole: Pattern = data.pattern(needs),
): PatternWithTrend {
  const maps = data.maps();
  if (trend === undefined && maps.length === 0) return { pattern: whole };
  const trendPlan = planTrend(whole, trend ?? 0, maps), { terms } = trendPlan, { coordinates } = whole;
  const values = terms.maps.map(covariateSurface).map((surface) =>
    new Float64Array(whole.count).map((_, i) => surface(coordinates[2 * i], coordinates[2 * i + 1]))
  );
  const blanks = blankParts(trendPlan, whole, values);
  if (blanks.length > 0 && !leaveOutBlank) {
    throw new InputError(
      `${blanks[0]} Give a window that it covers, or choose to leave out the blank parts.`,
      "leaveOutBlank",
    );
  }
  const pattern = blanks.length > 0 ? keepPoints(whole, (i) => values.every((own) => Number.isFinite(own[i]))) : whole;
  if (pattern.count < Math.max(needs?.minimum ?? 2, 3 * maps.length)) {
    throw new InputError(`${blanks[0]} That leaves ${plural(pattern.count, "point")}, too few to analyse.`, "inputs");
  }
  values.forEach((own, index) => refuseOneSided(trendPlan, index, own));
  const warnings = blanks.map((blank) => `${blank} That part was left out.`);
  return { pattern, trendPlan: { ...trendPlan, remarks: { ...trendPlan.remarks, warnings } } };
}

/** A sentence for each map that lacks a value somewhere in the window. */
function blankParts({ terms }: TrendPlan, { window, lines }: Pattern, values: Float64Array[]): string[] {
  const { volume } = createWindow(window);
  return terms.maps.flatMap(({ name }, k) => {
    const share = quadratureOf(terms).blankAreas[k] / volume, isBlank = (value: number) => !Number.isFinite(value);
    const count = values[k].filter(isBlank).length, line = lines?.[values[k].findIndex(isBlank)];
    if (share < 1e-9 && count === 0) return [];
    const under = count > 0 ? `, under ${plural(count, "point")}${line ? ` (the first on line ${line})` : ""}` : "";
    return [`The map ${quote(name)} has no value in ${formatNumber(100 * share, 2)}% of the window${under}.`];
  });
}

/** The memory that fitting a trend takes, or drawing from one. */
export function trendBytes(plan: TrendPlan | undefined): number {
  return plan ? 2 * quadratureOf(plan.terms).terms.byteLength + 100 * quadratureOf(plan.terms).weights.length : 0;
}

/** Whether the trend leaves out part of the window. */
export function hasBlankParts(plan: TrendPlan): boolean {
  return plan.remarks.warnings !== undefined && plan.remarks.warnings.length > 0;
}

/** What gives another analysis the same trend. */
export function trendSettings(plan: TrendPlan): Record<string, unknown> {
  return { trend: plan.degree, ...hasBlankParts(plan) && { leaveOutBlank: true } };
}
