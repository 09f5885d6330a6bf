import type { Analysis } from "../analysis/analysis.ts";
import type { ReadingOffer } from "../data/reading.ts";
import type { NextStep } from "../results/result.ts";

/** What the reading of the files offered, as next steps of this analysis, less those that its report has already. */
export function offeredSteps(
  { name, needs, params: { shape } }: Analysis,
  given: Record<string, unknown>,
  offers: ReadingOffer[],
  own: NextStep[] = [],
): NextStep[] {
  const settings = Object.fromEntries(Object.entries(given).filter(([key]) => key in shape));
  const steps = offers.flatMap(({ title, options, ask, groupBy }): NextStep[] => {
    if (groupBy === undefined) return [{ title, analysis: name, params: options, ask }];
    if (needs.inputs?.includes("dataset")) return [];
    return [{ title, analysis: "batch", params: { analysis: name, groupBy, params: settings } }];
  });
  const keyOf = ({ analysis, params, ask }: NextStep): string => JSON.stringify([analysis, params, ask]);
  return steps.filter((step, i) => ![...own, ...steps.slice(0, i)].some((other) => keyOf(other) === keyOf(step)));
}
