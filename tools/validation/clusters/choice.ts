import type { Result } from "../../../core/results/result.ts";
import type { Cells } from "../../measured-page.ts";
import { type Notebook, rate } from "../notebook.ts";
import { fitSimulated, type Params, SLOPE } from "./trials.ts";

export async function falseAlarms(notebook: Notebook): Promise<void> {
  const alarms = (n: number, way: Params, trend?: Params) => async () => {
    // Clusters of next to no points are independent points, which a trend can thin.
    const model = trend ? { name: "thomas", mu: n * 1e6, nu: 1e-6, sigma: 1 } : { name: "uniform", n };
    const results = await fitSimulated(notebook, { model, trend }, 300, { model: "thomas", ...way });
    return { "Given a fit": rate(results.map(({ summary }) => summary.clustered === true), { max: 0.03 }) };
  };
  await notebook.table("alarms", "Pattern", {
    "50 points": alarms(50, {}),
    "500 points": alarms(500, {}),
    "50 points on a torus": alarms(50, { edge: "torus" }),
    "500 points on a torus": alarms(500, { edge: "torus" }),
    "200 points on a 3:1 slope, `trend` auto": alarms(200, { trend: "auto" }, SLOPE),
  });
}

function tally(names: unknown[]): string {
  const groups = [...Map.groupBy(names, String)].sort(([, a], [, b]) => b.length - a.length);
  return groups.map(([name, { length }]) => `\`${name}\` ${length}`).join(", ");
}

const leastAic = ({ tables: { models } }: Result) => models.model[models.deltaAic.indexOf(0)];

/** The tests between models as they are by default, with fewer refits for the intervals. */
const USUAL_TESTS = { bootstrap: 59, maxSimulations: 799 };

const SIZES = { mu: 25, nu: 12 };

const OTHERS: [Params & { name: string }, least: number][] = [
  [{ name: "matern", ...SIZES, rho: 0.04 }, 0.25],
  [{ name: "exponential", ...SIZES, beta: 40 }, 0.7],
  [{ name: "inverse-power", ...SIZES, p: 2, c: 0.01 }, 0.25],
  [{ name: "gaussian-mixture", ...SIZES, a: 0.4, sigma1: 0.005, sigma2: 0.035 }, 0.5],
  [{ name: "two-thomas", mu1: 15, nu1: 8, sigma1: 0.005, mu2: 12, nu2: 15, sigma2: 0.035 }, 0.5],
];

export async function modelChoice(notebook: Notebook): Promise<void> {
  const row = (name: string, fits: Result[], min: number): Cells => ({
    "Named": rate(fits.map(({ summary }) => summary.model === name), { min }),
    "Chosen": tally(fits.map(({ summary }) => summary.model)),
    "Least Palm AIC": tally(fits.map(leastAic)),
  });
  let thomas: Promise<Result[]> | undefined;
  const fitThomas = () =>
    thomas ??= fitSimulated(notebook, { model: { name: "thomas", ...SIZES, sigma: 0.02 } }, 100, USUAL_TESTS);
  const others = OTHERS.map(([model, min]) => [
    `\`${model.name}\``,
    async () => row(model.name, await fitSimulated(notebook, { model }, 20, { bootstrap: 19 }), min),
  ]);
  await notebook.table("choice", "True model", {
    "`thomas`": async () => row("thomas", await fitThomas(), 0.85),
    ...Object.fromEntries(others),
  });
  const level = (column: string) => async () => {
    const rejections = (await fitThomas()).map(({ tables: { models } }) => (models[column][0] as number ?? 1) <= 0.05);
    return { "p ≤ 0.05": rate(rejections, { max: 0.1 }) };
  };
  await notebook.table("choice-levels", "Thomas against", {
    "Other shapes": level("pValueOfRival"),
    "Larger models": level("pValueOfLarger"),
  });
}
