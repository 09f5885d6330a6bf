import type { Result } from "../../../core/results/result.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { fitSimulated } from "./trials.ts";

export async function falseAlarms(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const n of [50, 500]) {
    const ways = ["window", "torus"].map((edge) => ({ model: "thomas", edge }));
    const [inWindow, onTorus] = (await fitSimulated(notebook, { name: "uniform", n }, 300, ways))
      .map((results) => results.filter(({ summary }) => summary.clustered).length);
    rows.push({ Points: n, "Plain window": inWindow, Torus: onTorus });
  }
  notebook.write("alarms", markdownTable(rows));
}

function tally(names: unknown[]): string {
  const groups = [...Map.groupBy(names, String)].sort(([, a], [, b]) => b.length - a.length);
  return groups.map(([name, { length }]) => `\`${name}\` ${length}`).join(", ");
}

const leastAic = ({ tables: { models } }: Result) => models.model[models.deltaAic.indexOf(0)];

export async function modelChoice(notebook: Notebook): Promise<void> {
  const truths = [
    { name: "thomas", mu: 40, nu: 15, sigma: 0.025 },
    { name: "two-thomas", mu1: 25, nu1: 8, sigma1: 0.005, mu2: 20, nu2: 20, sigma2: 0.035 },
  ];
  const rows = [];
  for (const truth of truths) {
    const [fits] = await fitSimulated(notebook, truth, 12, [{ bootstrap: 19 }]);
    rows.push({
      "True model": `\`${truth.name}\``,
      "Chosen by Stipple": tally(fits.map(({ summary }) => summary.model)),
      "Least Palm AIC": tally(fits.map(leastAic)),
    });
  }
  notebook.write("choice", markdownTable(rows));
}
