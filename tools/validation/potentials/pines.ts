import type { FamilyName } from "../../../core/methods/potentials/model/families.ts";
import type { PotentialParameters } from "../../../core/methods/potentials/model/potential.ts";
import type { Cell } from "../../../core/results/result.ts";
import { dataFile, markdownTable, type Notebook } from "../notebook.ts";
import { bounded } from "../../bounds.ts";
import { boundedAic, describeParameters, fitVirial, fromPaper, oneDecimal, PAPER_NAMES, REPULSIVE } from "./shared.ts";

/** A row of the paper: the family, whether α is fixed, the estimates in units of 0.1 m, and the AIC. */
type Published = [FamilyName, boolean, PotentialParameters, number];

const softRows = (beta: number, aic: number) =>
  (["linear-gaussian", "gaussian"] as const).flatMap((family): Published[] => [
    [family, false, { alpha: 0, beta }, aic + 2],
    [family, true, { alpha: 0, beta }, aic],
  ]);

const TABLE_6: Published[] = [...softRows(0.59, 0.8), ["lennard-jones", false, fromPaper(1.71, 0.89, 1.73), 2.1]];
const TABLE_7: Published[] = [
  ...softRows(0.42, -13.9),
  ["lennard-jones", false, fromPaper(0.24, 3.42, 1.22), -15.9],
  ["lennard-jones", true, fromPaper(0, 2.2, 1.25), -17.9],
];

/** `unit` is 0.1 m in the file's coordinates. */
async function besidePaper(notebook: Notebook, file: string, side: number, unit: number, published: Published[]) {
  const rows: Record<string, Cell>[] = [];
  for (const [potential, isFixed, estimates, aic] of published) {
    const params = { window: [0, side, 0, side], potential, fixed: isFixed ? REPULSIVE : {} };
    const { summary } = await fitVirial(notebook, dataFile(file), params);
    const { alpha, beta, sigma } = summary as Record<string, number>;
    const ours = potential === "lennard-jones"
      ? { alpha, sigma: sigma / unit }
      : { alpha: potential === "gaussian" ? alpha : alpha * unit, beta: beta * unit ** 2 };
    rows.push({
      "Model": PAPER_NAMES[potential] + (isFixed ? ", α = 0" : ""),
      "Paper's estimates": describeParameters(estimates),
      "Stipple's estimates": describeParameters(ours),
      "Paper's AIC": oneDecimal(aic),
      "Less the redundant parameter": potential === "lennard-jones" ? oneDecimal(aic - 2) : null,
      "Stipple's AIC": boundedAic(
        summary.aic,
        aic > 0
          ? { min: 0 }
          : potential === "lennard-jones"
          ? { min: aic - 3, max: aic - 2 }
          : { min: aic - 0.1, max: aic + 0.1 },
      ),
    });
  }
  return markdownTable(rows);
}

async function compareLikelihoods(notebook: Notebook): Promise<string> {
  const rows: Record<string, Cell>[] = [];
  for (const [name, file, side] of [["204 pines", "japanese-pines-204.csv", 10], ["Cells", "cells.csv", 1]] as const) {
    for (const potential of ["gaussian", "lennard-jones"] as const) {
      const params = { window: [0, side, 0, side], edge: "torus", potential, fixed: REPULSIVE };
      const { summary: virial } = await fitVirial(notebook, dataFile(file), params);
      const { summary: full } = await fitVirial(notebook, dataFile(file), { ...params, likelihood: "monte-carlo" });
      const twoDecimals = (value: Cell) => (value as number).toFixed(2);
      rows.push({
        "Data": name,
        "Model": `${PAPER_NAMES[potential]}, α = 0`,
        "Virial crowding": virial.crowding,
        "Virial β or σ": virial.beta ?? virial.sigma,
        "Full β or σ": full.beta ?? full.sigma,
        "Virial log L": twoDecimals(virial.logLikelihood),
        "Full log L": twoDecimals(full.logLikelihood),
        "Its error": bounded(full.logLikelihoodError as number, { max: 0.05 }, twoDecimals),
        "By (8)": twoDecimals(full.harmonicLogLikelihood),
      });
    }
  }
  return markdownTable(rows);
}

export async function fitPines(notebook: Notebook): Promise<void> {
  if (notebook.wants("table-6")) {
    notebook.write("table-6", await besidePaper(notebook, "japanese-pines.csv", 1, 0.02, TABLE_6));
  }
  if (notebook.wants("table-7")) {
    notebook.write("table-7", await besidePaper(notebook, "japanese-pines-204.csv", 10, 0.1, TABLE_7));
    const params = {
      window: [0, 10, 0, 10],
      lengthUnit: "m",
      likelihood: "virial",
      bootstrap: 0,
      posteriorDraws: 4000,
    };
    const { plots, tables } = await notebook.run("fit-potential", params, dataFile("japanese-pines-204.csv"));
    notebook.draw("pines", plots[0], tables);
  }
  if (notebook.wants("likelihoods")) notebook.write("likelihoods", await compareLikelihoods(notebook));
}
