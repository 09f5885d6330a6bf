import { mean } from "../../core/numeric/summaries.ts";
import type { Result } from "../../core/results/result.ts";
import { formatNumber } from "../../core/text/format.ts";
import { bounded, percent } from "../bounds.ts";
import {
  branchingCatalogue,
  catalogueFile,
  type EtasTruth,
  type Shock,
  TYPICAL_ETAS,
} from "./aftershocks/catalogues.ts";
import { networkFile } from "./networks/simulated-network.ts";
import { type Notebook, rate, tableFile } from "./notebook.ts";

const TRIALS = 200;
const SEQUENCE = { truth: { mu: 1, K: 0.008, c: 0.02, alpha: 2, p: 1.15 }, given: [{ time: 0, magnitude: 7 }] };

function share(happened: boolean[]): string {
  return percent(mean(happened.map(Number)));
}

async function coverage(notebook: Notebook, truth: EtasTruth, end: number, given?: Shock[]) {
  const results = await notebook.trials(TRIALS, (seed) => {
    const data = catalogueFile(branchingCatalogue(truth, end, seed, given));
    return notebook.run("fit-etas", { period: [0, end], seed }, data);
  });
  const isWarned = ({ warnings }: Result) => warnings.some((warning) => /intervals|standard errors/.test(warning));
  const trusted = results.filter((result) => !isWarned(result));
  const covers = (name: string, atThree: number) => ({ intervals, summary }: Result) => {
    // A higher threshold keeps fewer events, and changes what mu and K stand for.
    if (summary.minMagnitude !== 3 && /mu|K/.test(name)) return [];
    const [lower, upper] = intervals?.[name] ?? [NaN, NaN];
    return [lower! <= atThree && atThree <= (upper ?? Infinity)];
  };
  const cells = Object.entries({ ...truth, bValue: 1 }).map(([name, value]) => {
    const covered = trusted.flatMap(covers(name, value));
    return [name, covered.length >= 50 ? rate(covered, { min: 0.88 }) : "too few"];
  });
  const events = formatNumber(mean(results.map(({ summary }) => Number(summary.events))));
  return { Events: events, Warned: share(results.map(isWarned)), ...Object.fromEntries(cells) };
}

async function triggering(notebook: Notebook, truth: EtasTruth, bound: { min?: number; max?: number }) {
  const results = await notebook.trials(
    TRIALS,
    (seed) => notebook.run("fit-etas", { period: [0, 120], seed }, catalogueFile(branchingCatalogue(truth, 120, seed))),
  );
  const ratios = results.map(({ tables: { models } }) =>
    Number(models.logLikelihood[0]) - Number(models.logLikelihood[3])
  );
  return {
    "Triggering found": rate(results.map(({ summary: { pValue = 0 } }) => Number(pValue) <= 0.05), bound),
    "Greatest log-likelihood ratio": truth.K === 0
      ? bounded(Math.max(...ratios), { max: 12.5 })
      : formatNumber(Math.max(...ratios)),
  };
}

interface ForecastTrial {
  result: Result;
  /** The events that really came. */
  future: Shock[];
}

/** Counts are whole numbers, so a range that holds its ends covers more than it says, and one without them less. */
function forecastCells(trials: ForecastTrial[]) {
  const inside = (level: number, margin: number) =>
    trials.map(({ result: { tables: { forecast } }, future: { length } }) =>
      length >= Number(forecast[`lower${level}`].at(-1)) + margin &&
      length <= Number(forecast[`upper${level}`].at(-1)) - margin
    );
  const large = trials.flatMap(({ result: { tables }, future }) => {
    const chances = tables["forecast-magnitudes"], chance = chances?.chance[chances.magnitude.indexOf(4.5)];
    return chances ? [{ chance: Number(chance ?? 0), came: future.some(({ magnitude }) => magnitude >= 4.5) }] : [];
  });
  const said = mean(large.map(({ chance }) => chance));
  return {
    "In the 95% band": rate(inside(95, 0), { min: 0.92 }),
    "In the 50% band": rate(inside(50, 0), { min: 0.44 }),
    "Strictly inside it": rate(inside(50, 1), { max: 0.56 }),
    "Chance of magnitude 4.5": large.length > 0 ? percent(said) : "",
    "It came": large.length > 0 ? rate(large.map(({ came }) => came), { min: said - 0.08, max: said + 0.08 }) : "",
  };
}

async function etasForecasts(notebook: Notebook, truth: EtasTruth, end: number, horizon: number, given?: Shock[]) {
  return forecastCells(
    await notebook.trials(given ? 3 * TRIALS : TRIALS, async (seed) => {
      const shocks = branchingCatalogue(truth, end + horizon, seed, given),
        past = shocks.filter(({ time }) => time <= end);
      const result = await notebook.run("fit-etas", { period: [0, end], horizon, seed }, catalogueFile(past));
      const future = shocks.filter(({ time, magnitude }) =>
        time > end && magnitude >= Number(result.summary.minMagnitude)
      );
      return { result, future };
    }),
  );
}

async function linearForecasts(notebook: Notebook, end: number, horizon: number) {
  const truth = { series: 1, mu: 1, decay: 2, selfMass: 0.5, links: [], end: end + horizon };
  return forecastCells(
    await notebook.trials(TRIALS, async (seed) => {
      const times = new TextDecoder().decode(networkFile(truth, seed).bytes).split("\n").slice(1).map(parseFloat);
      const data = tableFile({ time: times.filter((time) => time <= end) });
      const result = await notebook.run("fit-intensity", { period: [0, end], horizon, bootstrap: 0, seed }, data);
      return { result, future: times.filter((time) => time > end).map((time) => ({ time, magnitude: 0 })) };
    }),
  );
}

export async function validate(notebook: Notebook): Promise<void> {
  await notebook.table("coverage", "Catalogue", {
    "150 days": () => coverage(notebook, TYPICAL_ETAS, 150),
    "400 days": () => coverage(notebook, TYPICAL_ETAS, 400),
    "1,500 days": () => coverage(notebook, TYPICAL_ETAS, 1500),
    "One sequence": () => coverage(notebook, SEQUENCE.truth, 30, SEQUENCE.given),
  });
  await notebook.table("triggering", "Truth", {
    "Constant rate": () => triggering(notebook, { ...TYPICAL_ETAS, K: 0 }, { max: 0.08 }),
    "ETAS": () => triggering(notebook, TYPICAL_ETAS, { min: 0.9 }),
  });
  await notebook.table("forecasts", "Fit and horizon", {
    "ETAS, 300 days, then 20": () => etasForecasts(notebook, TYPICAL_ETAS, 300, 20),
    "One sequence, 7 days, then 7": () => etasForecasts(notebook, SEQUENCE.truth, 7, 7, SEQUENCE.given),
    "Linear, 100 days, then 10": () => linearForecasts(notebook, 100, 10),
  });
}
