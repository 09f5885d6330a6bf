import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Cost } from "../../../tasks/cost.ts";
import { formatNumber, formatQuantity } from "../../../text/format.ts";
import { futureCap, MAX_FUTURES, meanRate } from "../fit/forecast.ts";
import type { EventRecord } from "../model/event-family.ts";

export const horizonParam = z.number().positive().optional().meta({
  title: "Forecast horizon",
  description: "How far beyond the end of the period to forecast, in the unit of time: days, where the times are " +
    "dates. No forecast is made when left out.",
  basic: true,
});

/** In one future, with the inputs' events, at the mean rates so far. */
const MAX_FUTURE_EVENTS = 200_000;

export function checkHorizon(record: EventRecord, horizon: number | undefined, unit?: string): void {
  if (horizon === undefined) return;
  const refuse = (message: string) => new InputError(message, "horizon"), [start, end] = record.period;
  if (record.trialCount !== undefined) {
    throw refuse(
      "Repeated trials have no future to forecast. Leave out the forecast horizon, or filter for one trial.",
    );
  }
  const rate = sum(record.sources.map((source) => meanRate(source, record)));
  const longest = Math.min(MAX_FUTURE_EVENTS / rate, 1000 * (end - start));
  if (horizon > longest) {
    throw refuse(
      `The forecast horizon is ${formatQuantity(horizon, unit)}, which at the rate so far would hold about ` +
        `${formatNumber(Math.round(rate * horizon))} events. It can be at most ${formatQuantity(longest, unit)}.`,
    );
  }
  if (horizon < 1e-9 * Math.max(Math.abs(start), Math.abs(end))) {
    throw refuse(`The forecast horizon, ${formatQuantity(horizon, unit)}, is too short to tell from the period's end.`);
  }
}

/** A fit's cost, with that of its forecast. */
export function withForecastCost(cost: Cost, record: EventRecord, horizon: number | undefined): Cost {
  if (horizon === undefined) return cost;
  const history = 16 * (2 + record.sources.length) * sum(record.sources.map(({ times }) => times.length));
  return {
    ...cost,
    bytes: cost.bytes + history + 1000 * MAX_FUTURES,
    bytesPerWorker: Math.max(cost.bytesPerWorker, history + 50 * futureCap(record, horizon)),
    simulations: cost.simulations + 2 * MAX_FUTURES,
  };
}
