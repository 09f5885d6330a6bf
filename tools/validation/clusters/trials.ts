import type { Result } from "../../../core/results/result.ts";
import { type Notebook, tableFile } from "../notebook.ts";

export type Params = Record<string, unknown>;

/** A model and its true parameters, in the unit square. */
export interface Setting {
  model: string;
  truth: Record<string, number>;
  edge?: "window" | "torus";
  /** The trend that thins it, as `simulate` takes one. */
  trend?: Params;
}

const window = [0, 1, 0, 1];

/** About three times as dense at one side as at the other. */
export const SLOPE = { polynomial: [{ coefficient: 1.1, powers: [1, 0] }] };

/** Simulates `count` patterns, with seeds from 1, and fits each: with no simulations, unless `way` asks for them. */
export function fitSimulated(notebook: Notebook, simulation: Params, count: number, way: Params): Promise<Result[]> {
  return notebook.trials(count, async (seed) => {
    const { x, y } = (await notebook.run("simulate", { ...simulation, window, seed })).tables.points;
    return notebook.run("fit-cluster", { window, seed, bootstrap: 0, simulations: 0, ...way }, tableFile({ x, y }));
  });
}

/** Fits the true model to patterns simulated from it. */
export function fitSetting(
  notebook: Notebook,
  { model, truth, edge, trend }: Setting,
  count: number,
  way: Params = {},
): Promise<Result[]> {
  return fitSimulated(notebook, { model: { name: model, ...truth, edge }, trend }, count, { model, edge, ...way });
}

export function isSound({ summary }: Result): boolean {
  return summary.clustered === true && summary.atLimit === false;
}
