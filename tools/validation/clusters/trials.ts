import type { Result } from "../../../core/results/result.ts";
import { type Notebook, tableFile } from "../notebook.ts";

export type Params = Record<string, unknown>;

/** A model and its true parameters, in the unit square. */
export interface Setting {
  model: string;
  truth: Record<string, number>;
  edge: "window" | "torus";
}

export const window = [0, 1, 0, 1];

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Simulates `count` patterns, with seeds from 1, and fits each in every one of the ways. Indexed by way, then seed. */
export async function fitSimulated(notebook: Notebook, model: Params, count: number, ways: Params[]) {
  const results = ways.map((): Result[] => []);
  for (let seed = 1; seed <= count; seed++) {
    const { x, y } = (await notebook.run("simulate", { model, window, seed })).tables.points,
      file = tableFile({ x, y });
    const usual = { window, seed, bootstrap: 0, simulations: 0 };
    const fits = await Promise.all(ways.map((way) => notebook.run("fit-cluster", { ...usual, ...way }, file)));
    fits.forEach((fit, way) => results[way].push(fit));
  }
  return results;
}

/** Fits the true model to patterns simulated from it. */
export function fitSetting(notebook: Notebook, { model, truth, edge }: Setting, count: number, ways: Params[] = [{}]) {
  return fitSimulated(notebook, { name: model, ...truth, edge }, count, ways.map((way) => ({ model, edge, ...way })));
}

export function isUsable({ summary }: Result): boolean {
  return summary.clustered === true && summary.atLimit === false;
}
