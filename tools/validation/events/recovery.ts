import {
  delaysOf,
  responseAt,
  type ResponseFunction,
  responseOfPowers,
  totalMass,
} from "../../../core/methods/events/model/linear/response.ts";
import { mean, standardDeviation } from "../../../core/numeric/summaries.ts";
import type { Chart } from "../../../core/results/plot.ts";
import type { Result, Table } from "../../../core/results/result.ts";
import { bounded } from "../../bounds.ts";
import { markdownTable, type Notebook, rate, tableFile } from "../notebook.ts";

const PERIOD = [0, 2000], REPEATS = 100;

const MODEL = {
  name: "mutual-intensity",
  first: { mu: 0.2, decay: 1, selfCoefficients: [0.3], otherCoefficients: [0, 0.4] },
  second: { mu: 0.2, decay: 2, selfCoefficients: [0, 1.2], otherCoefficients: [1, -2, 1.6] },
};

/** Each true response, and where a result of `causality` holds its estimate. */
const RESPONSES = ([["first", "second", "to-main"], ["second", "first", "to-input"]] as const).flatMap(
  ([own, other, prefix]) => {
    const { decay, selfCoefficients, otherCoefficients } = MODEL[own];
    return [
      { name: `${own}-to-${own}`, prefix, row: 0, truth: responseOfPowers(decay, selfCoefficients) },
      { name: `${other}-to-${own}`, prefix, row: 1, truth: responseOfPowers(decay, otherCoefficients) },
    ];
  },
);

const titleOf = (name: string): string => name[0].toUpperCase() + name.slice(1).replace("-to-", " → ");

async function fitSimulation(notebook: Notebook, seed: number, params: object): Promise<Result> {
  const file = tableFile((await notebook.run("simulate", { model: MODEL, period: PERIOD, seed })).tables.events);
  const only = (equals: string) => ({ filter: [{ column: "series", equals }] });
  const data = { period: PERIOD, ...only("first"), inputOptions: [only("second")] };
  return notebook.run("causality", { ...data, bootstrap: 0, ...params }, file, [file]);
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;
const curveName = (prefix: string, row: number): string => `${prefix}-response-${["self", "input-1"][row]}`;

/** The share of lags at which a fitted response's band holds the truth. A response that was left out has none. */
function shareInside(curve: Table | undefined, truth: ResponseFunction): number {
  if (!curve) return 0;
  const { lag, lower, upper } = curve as Record<string, number[]>;
  return mean(lag.map((at) => responseAt(truth, at)).map((value, i) => Number(value >= lower[i] && value <= upper[i])));
}

function drawAgainstTruth(notebook: Notebook, name: string, { plots, tables }: Result, table: string, truth: number[]) {
  const plot = plots.find(({ name }) => name === table) as Chart;
  const line = { mark: "line", label: "True response", role: "observed", table, x: "lag", y: "truth" } as const;
  const titled = { ...plot, title: titleOf(name), y: { ...plot.y, label: titleOf(name) } };
  notebook.draw(name, { ...titled, layers: [...plot.layers, line] }, { [table]: { ...tables[table], truth } });
}

async function oneSimulation(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const maxTerms of [3, 10]) {
    const result = await fitSimulation(notebook, 1, { maxTerms });
    for (const { name, prefix, row, truth } of RESPONSES) {
      const table = curveName(prefix, row);
      const { terms, mass, massSe } = result.tables[`${prefix}-responses`];
      const values = result.tables[table].lag.map((at) => responseAt(truth, at as number));
      if (maxTerms === 3) drawAgainstTruth(notebook, name, result, table, values);
      rows.push({
        "Most terms": maxTerms,
        Response: titleOf(name),
        "Terms: true, chosen": `${truth.masses.length}, ${terms[row]}`,
        "True mass": totalMass(truth),
        "Fitted mass": bounded(Number(mass[row]), { min: totalMass(truth) - 0.12, max: totalMass(truth) + 0.12 }),
        "Standard error": massSe[row],
        "Lags inside the band": percent(shareInside(result.tables[table], truth)),
      });
    }
  }
  notebook.write("recovery", markdownTable(rows));
}

async function manySimulations(notebook: Notebook): Promise<void> {
  const results = await notebook.trials(REPEATS, async (seed) => (await fitSimulation(notebook, seed, {})).tables);
  const rows = RESPONSES.map(({ name, prefix, row, truth }) => {
    const column = (key: string) => results.map((tables) => tables[`${prefix}-responses`][key][row] as number);
    const covers = (quantity: string, value: number) => {
      const upper = column(`${quantity}Upper`);
      return rate(column(`${quantity}Lower`).map((lower, i) => lower <= value && value <= upper[i]), { min: 0.9 });
    };
    return {
      Response: titleOf(name),
      "True mass": totalMass(truth),
      "Mean fitted mass": mean(column("mass")),
      "Standard deviation": standardDeviation(column("mass")),
      "Mean standard error": mean(column("massSe")),
      "The mass's interval covers": covers("mass", totalMass(truth)),
      "The delay's interval covers": covers("delay", delaysOf(truth).median),
      "Lags inside the band": percent(
        mean(results.map((tables) => shareInside(tables[curveName(prefix, row)], truth))),
      ),
    };
  });
  notebook.write("coverage", markdownTable(rows));
}

export async function recovery(notebook: Notebook): Promise<void> {
  if (notebook.wants("recovery")) await oneSimulation(notebook);
  if (notebook.wants("coverage")) await manySimulations(notebook);
}
