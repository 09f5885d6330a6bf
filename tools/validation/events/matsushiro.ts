import type { Result } from "../../../core/results/result.ts";
import { bounded } from "../../bounds.ts";
import { dataFile, markdownTable, type Notebook } from "../notebook.ts";

const LARGE = dataFile("matsushiro-large.csv"), SMALL = dataFile("matsushiro-small.csv");
const DATA = { period: [0, 710], timeUnit: "days", explain: false };

async function suppression(notebook: Notebook): Promise<void> {
  const fit = (params: object) => notebook.run("fit-intensity", { ...DATA, inputTerms: 1, ...params }, LARGE, [SMALL]);
  const without = (await fit({ selfTerms: 0, bootstrap: 0 })).summary.logLikelihood as number, rows = [];
  for (const selfTerms of [1, 3]) {
    const { summary, tables } = await fit({ selfTerms, bootstrap: 999 });
    rows.push({
      "Self terms": selfTerms,
      "Self mass": summary.selfMass,
      "Standard error": summary.selfMassSe,
      "Response at lag 0, per day": tables["response-self"].response[0],
      "Gain in log-likelihood": summary.logLikelihood as number - without,
      "p-value": bounded(Number(summary.selfPValue), { min: 0.1 }),
    });
  }
  notebook.write("suppression", markdownTable(rows));
}

function directionRows(terms: string, { tables: { directions } }: Result) {
  return ["Large → small", "Small → large"].map((route, row) => ({
    Terms: terms,
    Direction: route,
    "Self, input terms": `${directions.selfTerms[row]}, ${directions.inputTerms[row]}`,
    Mass: directions.mass[row],
    "Standard error": directions.massSe[row],
    "Likelihood ratio": 2 * DATA.period[1] * (directions.information[row] as number),
    "p-value": directions.pValue[row] === null
      ? null
      : bounded(Number(directions.pValue[row]), { min: 0.01, max: 0.2 }),
  }));
}

async function directions(notebook: Notebook): Promise<void> {
  const both = (params: object) => notebook.run("causality", { ...DATA, ...params }, SMALL, [LARGE]);
  const simple = await both({ selfTerms: 1, inputTerms: 1, bootstrap: 1999 });
  const chosen = await both({ bootstrap: 999 }), full = await both({ maxTerms: 10, bootstrap: 0 });
  notebook.write(
    "directions",
    markdownTable([
      ...directionRows("One each", simple),
      ...directionRows("Up to 3", chosen),
      ...directionRows("Up to 10", full),
    ]),
  );
  for (const [name, plot] of [["large-to-small", "to-main"], ["small-to-large", "to-input"]]) {
    notebook.draw(name, simple.plots.find(({ name }) => name === `${plot}-response-input-1`)!, simple.tables);
  }
}

export async function matsushiro(notebook: Notebook): Promise<void> {
  if (notebook.wants("suppression")) await suppression(notebook);
  if (notebook.wants("directions")) await directions(notebook);
}
