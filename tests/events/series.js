import { dataFile, run, tableFile } from "../support/analysis.js";

export const SMALL = dataFile("matsushiro-small.csv"), LARGE = dataFile("matsushiro-large.csv");

/** One term in each response and no tests, over the paper's period. */
export const QUICK = { period: [0, 710], selfTerms: 1, bootstrap: 0 };

export function timesFile(time, name = "events.csv") {
  return tableFile({ time }, name);
}

export function timesOf({ bytes }) {
  return new TextDecoder().decode(bytes).trim().split("\n").slice(1).map(parseFloat);
}

/** The table of a simulation's events. */
export async function simulated(model, period, seed = 1, inputs = []) {
  return (await run("simulate", undefined, { model, period, seed }, inputs)).tables.events;
}

/** The two series of a mutual simulation, as files. */
export function splitPair({ time, series }) {
  return ["first", "second"].map((name) => timesFile(time.filter((_, row) => series[row] === name), `${name}.csv`));
}
