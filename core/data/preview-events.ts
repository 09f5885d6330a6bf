import { quantile } from "../numeric/summaries.ts";
import { isoDate } from "./cells/dates.ts";
import { MILLISECONDS_IN } from "./columns/units.ts";
import type { EventsPreview } from "./inspection.ts";
import type { TimeUnit } from "./options.ts";
import { thinned } from "./thinned.ts";
import type { EventsReading } from "./time/read-events.ts";
import type { Events } from "./types.ts";

/** Only silences that leap to the eye are proposed as gaps: each this share of the period, and this many mean gaps. */
const MIN_SHARE = 0.02, MIN_MEAN_GAPS = 30, MAX_GAPS = 20;

/** The period without its long silences, as the option would state it. Aftershocks die away without any outage. */
function withoutSilences(
  { output: { times, values, magnitudes }, period, intervals, trialNames, origin, unit }: Events,
) {
  if (values || magnitudes || intervals || trialNames || times.length < 50) return undefined;
  const gaps = times.subarray(1).map((time, i) => time - times[i]),
    margin = quantile(gaps.filter((gap) => gap > 0), 0.75);
  const longest = Math.max(MIN_MEAN_GAPS * margin, MIN_SHARE * (period[1] - period[0])), ends = [period[0]];
  gaps.forEach((gap, i) => gap > longest && ends.push(times[i] + margin, times[i + 1] - margin));
  if (ends.push(period[1]) === 2 || ends.length > 2 * MAX_GAPS + 2) return undefined;
  const decimals = Math.min(100, Math.max(0, 1 - Math.floor(Math.log10(margin))));
  const written = ends.map((time, i) => {
    if (origin) return isoDate(Date.parse(origin) + time * MILLISECONDS_IN[unit as TimeUnit]);
    // Rounded outwards, so that each interval still holds its events.
    return Number(((i % 2 ? Math.ceil : Math.floor)(time * 10 ** decimals) / 10 ** decimals).toFixed(decimals));
  });
  return Array.from(
    { length: ends.length / 2 },
    (_, i): [string | number, string | number] => [written[2 * i], written[2 * i + 1]],
  );
}

export function previewEvents({ events, lacksZone }: EventsReading): EventsPreview {
  const { output: { times, values, trials, typeNames, typeColumn, magnitudeColumn }, inputs: _, ...clock } = events;
  return {
    ...clock,
    typeNames,
    typeColumn,
    magnitudeColumn,
    count: times.length,
    times: thinned(times),
    values: values && thinned(values),
    trials: trials && thinned(trials),
    lacksZone: lacksZone || undefined,
    proposedPeriod: withoutSilences(events),
  };
}
