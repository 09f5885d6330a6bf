import type { Source } from "../../../core/data/types.ts";
import type { FamilyName } from "../../../core/methods/potentials/model/families.ts";
import type { PotentialParameters } from "../../../core/methods/potentials/model/potential.ts";
import type { Cell, Result } from "../../../core/results/result.ts";
import { formatNumber } from "../../../core/text/format.ts";
import { type Bound, bounded } from "../../bounds.ts";
import { type Notebook, tableFile } from "../notebook.ts";

export type Summary = Record<string, Cell>;

export const PAPER_NAMES: Record<string, string> = {
  "linear-gaussian": "PF I",
  "gaussian": "PF II",
  "lennard-jones": "PF III",
};

export const PAPER_FAMILIES: FamilyName[] = ["linear-gaussian", "gaussian", "lennard-jones"];

export const REPULSIVE = { alpha: 0 };

/** The paper's three parameters of PF III as our two. */
export function fromPaper(alpha: number, beta: number, sigma: number): PotentialParameters {
  return { alpha: alpha / Math.sqrt(beta), sigma: sigma * beta ** (1 / 12) };
}

/** "α, β" or "α, σ". */
export function describeParameters({ alpha, beta, sigma }: Summary | PotentialParameters): string {
  return [alpha, beta ?? sigma].map((value) => formatNumber(value as number)).join(", ");
}

export function oneDecimal(value: Cell): string {
  return (value as number).toFixed(1);
}

export function boundedAic(value: Cell, bound: Bound): string {
  return bounded(value as number, bound, oneDecimal);
}

export async function simulate(
  notebook: Notebook,
  model: Record<string, unknown>,
  window: number[],
  seed: number,
): Promise<Source> {
  const { x, y } = (await notebook.run("simulate", { model, window, seed })).tables.points;
  return tableFile({ x, y });
}

/** The paper's procedure: the virial estimate alone. */
export function fitVirial(notebook: Notebook, data: Source, params: Record<string, unknown>): Promise<Result> {
  return notebook.run("fit-potential", { likelihood: "virial", bootstrap: 0, ...params }, data);
}
