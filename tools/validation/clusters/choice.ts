import type { Result } from "../../../core/results/result.ts";
import { mean } from "../../../core/numeric/summaries.ts";
import { percent } from "../../bounds.ts";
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

const OTHERS: (Params & { name: string })[] = [
  { name: "matern", ...SIZES, rho: 0.04 },
  { name: "exponential", ...SIZES, beta: 40 },
  { name: "inverse-power", ...SIZES, p: 2, c: 0.01 },
  { name: "gaussian-mixture", ...SIZES, a: 0.4, sigma1: 0.005, sigma2: 0.035 },
  { name: "two-thomas", mu1: 15, nu1: 8, sigma1: 0.005, mu2: 12, nu2: 15, sigma2: 0.035 },
];

/** The shapes with one scale and no long tail, which a few hundred points cannot tell apart. */
const isCompact = (name: unknown) => name === "thomas" || name === "matern";

/** How often a test rejects the Thomas model, or for larger models whichever of its size is in hand. */
function rejections(fits: Result[], column: string): boolean[] {
  return fits.map(({ tables: { models } }) =>
    models[column].slice(0, 3).some((pValue) => pValue !== null && pValue as number <= 0.05)
  );
}

export async function modelChoice(notebook: Notebook): Promise<void> {
  const row = (model: Params & { name: string }) => [`\`${model.name}\``, async (): Promise<Cells> => {
    const isNull = model.name === "thomas";
    const fits = await fitSimulated(notebook, { model }, isNull ? 100 : 40, isNull ? USUAL_TESTS : { bootstrap: 19 });
    const named = fits.map(({ summary }) => summary.model === model.name);
    const rejected = (column: string) =>
      isNull ? rate(rejections(fits, column), { max: 0.1 }) : percent(mean(rejections(fits, column).map(Number)));
    return {
      "Named": isNull ? rate(named, { min: 0.85 }) : percent(mean(named.map(Number))),
      "Right class": rate(fits.map(({ summary }) => isCompact(summary.model) === isCompact(model.name)), { min: 0.85 }),
      "Chosen": tally(fits.map(({ summary }) => summary.model)),
      "Other shapes win": rejected("pValueOfRival"),
      "Larger models win": rejected("pValueOfLarger"),
      "Least Palm AIC": tally(fits.map(leastAic)),
    };
  }];
  const rows = [row({ name: "thomas", ...SIZES, sigma: 0.02 }), ...OTHERS.map(row)];
  await notebook.table("choice", "True model", Object.fromEntries(rows));
}
