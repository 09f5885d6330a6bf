import { formatNumber, formatPValue, formatQuantity, listWords } from "../text/format.ts";
import { DISPLAY } from "./curve-display.ts";
import { familyOf } from "./curve-plan.ts";
import { type Departure, type Direction, strongestDeparture } from "./departures.ts";
import type { CurveTest, EnvelopeReport } from "./envelope-report.ts";

export function verdictOf({ isRejected, curves }: CurveTest): "random" | Direction {
  return isRejected ? strongestDeparture(curves).direction : "random";
}

/** The span of distances over which curves depart in one direction; "" where only the AG-curve does. */
function distancesOf(departures: Departure[], direction: Direction, unit?: string): string {
  const matching = departures.filter((departure) => departure.direction === direction && departure.statistic !== "ag");
  if (matching.length === 0) return "";
  const from = Math.min(...matching.map(({ from }) => from)), to = Math.max(...matching.map(({ to }) => to));
  if (formatNumber(from) === formatNumber(to)) return ` at the distance ${formatQuantity(to, unit)}`;
  return ` at distances from ${formatNumber(from)} to ${formatQuantity(to, unit)}`;
}

export function verdictHeadline(report: EnvelopeReport, unit?: string): string {
  const verdict = verdictOf(report), p = formatPValue(report.pValue);
  if (verdict === "random") {
    const names = listWords(report.curves.map(({ plan }) => DISPLAY[plan.statistic].name), "or");
    return `Random, as far as the test can tell (${p}): there is no significant departure in ${names}.`;
  }
  const [title, wording, opposite] = verdict === "clustered"
    ? ["Clustered", "closer together", "regular"] as const
    : ["Regular", "more evenly spaced", "clustered"] as const;
  // Only the pairs tell of a second scale: G's far end, for one, also sinks for the loners of a clustered pattern.
  const elsewhere = distancesOf(
    report.departures.filter(({ statistic }) => familyOf(statistic) === "pairs"),
    opposite,
    unit,
  );
  return `${title} (${p}): the points are ${wording} than in a random pattern` +
    `${distancesOf(report.departures, verdict, unit)}${elsewhere && `, but ${opposite}${elsewhere}`}.`;
}
