import { countTo, mean, wilsonInterval } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { joinSections, type Section, tableSection, withLead } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import type { Forecast, ForecastScore } from "../fit/forecast.ts";
import type { MagnitudeLaw } from "../model/etas/etas-model.ts";
import { momentInWords, spanInWords, type TimeLabels } from "./moments.ts";

export interface ForecastSetting extends TimeLabels {
  horizon: number;
  /** Of the record that is continued. */
  duration: number;
  periodEstimated: boolean;
  /** Where events have magnitudes. */
  law?: MagnitudeLaw;
  /** Sentences on what else the futures take for granted. */
  assumptions?: string[];
}

const QUANTILES = { lower95: 0.025, lower50: 0.25, median: 0.5, upper50: 0.75, upper95: 0.975 };

/** "12%", with no claim that simulation has shown anything impossible or certain. */
function chanceInWords(chance: number, futures: number): string {
  const finest = futures >= 3000 ? 0.1 : 1;
  if (100 * chance < finest) return `under ${finest}%`;
  return 100 * chance > 100 - finest
    ? `over ${100 - finest}%`
    : `${formatNumber(100 * chance, chance > 0.99 ? 3 : 2)}%`;
}

/** The counts at one of the forecast's times that these shares of the futures do not pass. */
function quantilesAt({ futures }: Forecast, step: number, shares: number[]): number[] {
  const sorted = new Int32Array(futures.length).map((_, i) => futures[i].counts[step]).sort();
  return shares.map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
}

function fanOf(forecast: Forecast): Record<string, number[]> {
  const rows = Array.from(forecast.times, (_, step) => quantilesAt(forecast, step, Object.values(QUANTILES)));
  return Object.fromEntries(Object.keys(QUANTILES).map((name, column) => [name, rows.map((row) => row[column])]));
}

/** The range that holds the count at the horizon 19 times in 20. */
function rangeOf(forecast: Forecast): [number, number] {
  const [lower, upper] = quantilesAt(forecast, forecast.times.length - 1, [QUANTILES.lower95, QUANTILES.upper95]);
  return [lower, upper];
}

/** For a headline: "about 12 events (3 to 40) in the next 7 days". */
export function forecastInWords(forecast: Forecast, { horizon, unit }: ForecastSetting, noun = "event"): string {
  const [lower, upper] = rangeOf(forecast), expected = Number(forecast.expected.at(-1)!.toPrecision(2));
  const range = `${formatNumber(lower)} to ${formatNumber(upper)}${upper >= forecast.cap ? "+" : ""}`;
  return `${forecast.cappedShare > 0.01 ? "over" : "about"} ${plural(expected, noun)} (${range}) in the next ` +
    `${spanInWords(horizon, unit)}`;
}

function fanSection(forecast: Forecast, setting: ForecastSetting): Section {
  const { times, expected, futures } = forecast, table = "forecast", x = "ahead";
  const chanceOfAny = times.map((_, step) => mean(futures.map(({ counts }) => Number(counts[step] > 0))));
  const columns = {
    ahead: times.map((time) => time - times[0]),
    time: times,
    expected,
    ...fanOf(forecast),
    chanceOfAny,
  };
  const band = (share: number, role: Layer["role"]): Layer => ({
    mark: "band",
    label: `${share}% of futures`,
    role,
    table,
    x,
    lower: `lower${share}`,
    upper: `upper${share}`,
  });
  const note = "Events from the end of the period up to each time: their mean at the estimate, and their quantiles.";
  return tableSection(table, { title: "Forecast", note }, columns, {
    kind: "chart",
    name: table,
    title: "Forecast",
    caption: "How many events may come, counted from the end of the period. The bands hold the middle 50% and 95% of " +
      "simulated futures. It is a statistical forecast under a fitted model, and no prediction of any one event.",
    x: { label: `Time after ${momentInWords(times[0], setting)}`, unit: setting.unit, min: 0, max: setting.horizon },
    y: { label: "Further events", min: 0 },
    layers: [
      band(95, "simulated"),
      band(50, "fitted"),
      { mark: "line", label: "Expected", role: "fitted", table, x, y: "expected" },
      { mark: "steps", label: "Median", role: "observed", table, x, y: "median" },
    ],
  });
}

function magnitudeSection({ futures }: Forecast, { range: [least, greatest] }: MagnitudeLaw): Section {
  const first = Math.floor(10 * least + 1e-6), table = "forecast-magnitudes";
  const magnitude = [least, ...Array.from(countTo(Math.floor(10 * greatest + 1e-6) - first), (k) => (first + k) / 10)];
  const hits = magnitude.map((bar) => futures.filter(({ largest }) => largest >= bar - 1e-6).length);
  const chance = hits.map((count) => count / futures.length),
    limits = hits.map((count) => wilsonInterval(count, futures.length));
  const whole = [...magnitude.keys()].filter((row) =>
    row > 0 && Number.isInteger(magnitude[row]) && magnitude[row] < greatest
  );
  const chances = whole.slice(0, 4).map((row) => `${chanceInWords(chance[row], futures.length)} for ${magnitude[row]}`);
  const capped = `No simulated shock is above magnitude ${formatNumber(greatest)}.`;
  const columns = { magnitude, chance, lower: limits.map(([lower]) => lower), upper: limits.map(([, upper]) => upper) };
  return {
    findings: chances.length > 0
      ? [`The chance of a shock of at least each magnitude: ${chances.join(", ")}. ${capped}`]
      : [capped],
    ...tableSection(
      table,
      {
        title: "Chance of a shock by magnitude",
        note:
          `Of at least one shock this large within the horizon; lower and upper bound the simulation's error. ${capped}`,
      },
      columns,
      {
        kind: "chart",
        name: table,
        title: "Chance of a shock by magnitude",
        caption: `The chance of at least one shock of each magnitude or more within the horizon. ${capped}`,
        x: { label: "Magnitude" },
        y: { label: "Chance", min: 0, max: 1 },
        layers: [{ mark: "line", label: "Chance of this or more", role: "fitted", table, x: "magnitude", y: "chance" }],
      },
    ),
  };
}

function scoreSection(score: ForecastScore | undefined, setting: ForecastSetting): Section {
  if (!score) {
    return { warnings: ["There are too few events to score the forecast on a part that the fit did not see."] };
  }
  const { split, events, gain, gainOverHindsight } = score, unit = "nats per event";
  const trial = `Fitted only up to ${momentInWords(split, setting)}, the model`,
    rest = `the ${plural(events, "later event")}`;
  if (gain === -Infinity) {
    return { warnings: [`${trial} gave no chance at all to some of ${rest}. Do not rely on its forecast.`] };
  }
  const hindsight = gain > 0 && gainOverHindsight <= 0 ? ", though no better than their own mean rate" : "";
  const sentence = `${trial} foresaw ${rest} ${gain > 0 ? "better" : "no better"} than a constant rate ` +
    `(a gain in log-likelihood of ${formatNumber(gain, 2)} for each)${hindsight}.`;
  return {
    ...gain > 0 ? { findings: [sentence] } : { warnings: [sentence] },
    values: {
      forecastGain: {
        title: "Forecast score",
        unit,
        note: "Fitted to the first part of the period and tried on the rest: the gain in log-likelihood over the " +
          "first part's constant rate. Above 0, the model forecasts better.",
        value: gain,
      },
      forecastGainOverHindsight: {
        title: "Forecast score against hindsight",
        unit,
        note: "The same against the rest's own mean rate, which is the harder test where the rate has fallen or risen.",
        value: gainOverHindsight,
      },
      scoredEvents: { title: "Events in the score", note: "Those that the scored fit did not see.", value: events },
    },
  };
}

function cautions({ futures, cap, cappedShare, times }: Forecast, setting: ForecastSetting): Section {
  const share = Math.max(cappedShare, mean(futures.map(({ isCapped }) => Number(isCapped))));
  const capped =
    `${formatNumber(100 * share, 2)}% of the simulated futures grew explosively, and were stopped at the cap of ` +
    `${plural(cap, "event")}.${cappedShare > 0 ? " The expected count is therefore too low." : ""}` +
    (share > 0.025 ? " The upper end of the forecast's range is only the cap." : "");
  const isSerious = cappedShare > 0 || share > 0.025;
  return {
    warnings: [
      ...isSerious ? [capped] : [],
      ...setting.horizon > 1.5 * setting.duration
        ? [
          "The forecast reaches further ahead than the record goes back, so it rests on the model's form more than on the data.",
        ]
        : [],
    ],
    notes: [
      ...share > 0 && !isSerious ? [capped] : [],
      ...setting.periodEstimated
        ? [
          `The forecast starts at ${momentInWords(times[0], setting)}, just after the last event. If observation ` +
          "went on longer, set the period.",
        ]
        : [],
    ],
  };
}

/** The same for every family. The headline gives `forecastInWords`. */
export function forecastSection(forecast: Forecast, setting: ForecastSetting): Section {
  const { futures, expected } = forecast, { horizon, unit, law, assumptions = [] } = setting;
  const withAny = futures.filter(({ counts }) => counts[counts.length - 1] > 0).length,
    chance = withAny / futures.length;
  const span = spanInWords(horizon, unit);
  return joinSections(
    {
      findings: [
        "The count falls in that range 19 times in 20, if the model goes on holding. The chance of at least one " +
        `event is ${chanceInWords(chance, futures.length)}.`,
        ...assumptions,
      ],
      values: {
        expectedEvents: {
          title: `Events expected in ${span}`,
          note: "The mean count at the estimate. The interval is for the count itself: 95% of simulated futures, " +
            "allowing for the uncertainty of the estimates.",
          value: expected[expected.length - 1],
          interval: rangeOf(forecast),
          key: true,
        },
        chanceOfEvent: {
          title: "Chance of at least one event",
          note: `Within ${span} of the period's end, from 0 to 1.`,
          value: chance,
        },
        futures: { title: "Simulated futures", note: "Fewer where each has many events.", value: futures.length },
      },
      methods: [
        `We forecast the next ${span} by continuing the observed history ${formatNumber(futures.length)} times by ` +
        "thinning, drawing the parameters in proportion to how well they fit.",
      ],
    },
    fanSection(forecast, setting),
    law && magnitudeSection(forecast, law),
    scoreSection(forecast.score, setting),
    cautions(forecast, setting),
  );
}

/** A forecast leads its fit's result, but follows the fit in the methods. */
export function joinForecast(forecast: Section, fit: Section): Section {
  return { ...withLead(joinSections(forecast, fit), "forecast"), methods: joinSections(fit, forecast).methods };
}
