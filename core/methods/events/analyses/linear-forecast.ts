import { joinSections, type Report } from "../../../results/section.ts";
import type { Context } from "../../../tasks/context.ts";
import { forecastEvents } from "../fit/forecast.ts";
import type { FittedSeries } from "../fit/linear/fit-series.ts";
import { linearFamily } from "../fit/linear/linear-family.ts";
import { forecastInWords, forecastSection, joinForecast } from "../report/forecast-report.ts";
import { causeInWords, explanationsOf } from "../report/linear/explained-by.ts";
import { quoted } from "../report/names.ts";

function assumptionsOf({ plan: { names, space }, effects }: FittedSeries): string[] {
  const inputs = effects.slice(1).filter(({ terms }) => terms > 0).map(({ source, isSampled }) =>
    `The forecast assumes that ${quoted(names[source])} ` +
    `${isSampled ? "stays at its mean" : "goes on at random, at its mean rate so far"}.`
  );
  return [...inputs, ...space.trend > 0 ? ["The forecast assumes that the trend stays at its last level."] : []];
}

/** A fit's report, led by its forecast. */
export async function withLinearForecast(
  report: Report,
  fitted: FittedSeries,
  horizon: number,
  context: Context,
): Promise<Report> {
  const { plan, model, uncertainty, problem: { observations: record, space } } = fitted, [start, end] = record.period;
  const forecast = await forecastEvents(
    {
      family: linearFamily,
      record,
      space,
      model,
      plausibleModels: (count, random) => Array.from({ length: count }, () => uncertainty.plausibleModel(random)),
    },
    horizon,
    context,
  );
  const setting = { ...plan, horizon, duration: end - start, assumptions: assumptionsOf(fitted) };
  const unallowed = explanationsOf(fitted).map((check) =>
    `The forecast does not allow for ${causeInWords(check, plan.unit)}, which explains a response. Allow for it, and ` +
    "forecast again."
  );
  // The forecast takes the place of the last key number.
  const spare = Object.entries(report.values ?? {}).filter(([, { key }]) => key).slice(3);
  const values = {
    ...report.values,
    ...Object.fromEntries(spare.map(([name, value]) => [name, { ...value, key: false }])),
  };
  const fit = joinSections({ findings: [report.headline], warnings: unallowed }, { ...report, values });
  return {
    ...joinForecast(forecastSection(forecast, setting), fit),
    headline: `Expect ${forecastInWords(forecast, setting)}: a statistical forecast under the fitted model.`,
    resolved: report.resolved,
  };
}
