import { quantile } from "../../../core/numeric/summaries.ts";
import { formatNumber } from "../../../core/text/format.ts";
import { bounded, percent } from "../../bounds.ts";
import type { Notebook } from "../notebook.ts";
import { fitSetting, type Params, type Setting, SLOPE } from "./trials.ts";

const THOMAS = { model: "thomas", truth: { mu: 30, nu: 8, sigma: 0.03 } };

const CASES: Record<string, [Setting, Params?]> = {
  "Gaussian mixture": [{ model: "gaussian-mixture", truth: { mu: 40, nu: 12, a: 0.4, sigma1: 0.008, sigma2: 0.04 } }],
  "Thomas": [THOMAS],
  "Thomas on a torus": [{ ...THOMAS, edge: "torus" }],
  "Thomas, λ from the pairs": [THOMAS, { fixIntensity: false }],
  "Thomas, contrast on K": [THOMAS, { method: "contrast" }],
  "Thomas on a 3:1 slope, `trend` 1": [{ ...THOMAS, trend: SLOPE }, { trend: 1 }],
  "Thomas, 100 points": [{ model: "thomas", truth: { mu: 25, nu: 4, sigma: 0.04 } }],
  "Thomas, few clusters": [{ model: "thomas", truth: { mu: 6, nu: 25, sigma: 0.04 } }],
  "Matérn": [{ model: "matern", truth: { mu: 30, nu: 8, rho: 0.05 } }],
  "Exponential": [{ model: "exponential", truth: { mu: 30, nu: 8, beta: 40 } }],
  "Inverse-power": [{ model: "inverse-power", truth: { mu: 30, nu: 10, p: 2, c: 0.01 } }],
  "Two-Thomas": [{ model: "two-thomas", truth: { mu1: 20, nu1: 8, sigma1: 0.008, mu2: 12, nu2: 15, sigma2: 0.04 } }],
};

export async function coverage(notebook: Notebook): Promise<void> {
  const rows = Object.entries(CASES).map(([title, [setting, way]]) => [title, async () => {
    const results = await fitSetting(notebook, setting, 100, { bootstrap: 39, ...way });
    const truths = Object.entries(setting.truth),
      given = results.map(({ intervals }) => intervals!).filter((all) => truths[0][0] in all);
    const shares = truths.map(([name, truth]) =>
      given.filter(({ [name]: [lower, upper] }) => lower! <= truth && truth <= (upper ?? Infinity)).length /
      given.length
    );
    const widths = given.map(({ [truths[0][0]]: [lower, upper] }) => upper! / lower!).filter(Number.isFinite);
    return {
      "Given": `${given.length} of ${results.length}`,
      "Intervals that cover the truth": truths.map(([name, truth], i) =>
        `\`${name}\` = ${truth}: ${percent(shares[i])}`
      ).join(", "),
      "Lowest": bounded(Math.min(...shares), { min: 0.9 }, percent),
      "Width": formatNumber(quantile(widths, 0.5), 2),
    };
  }]);
  await notebook.table("coverage", "Model", Object.fromEntries(rows));
}
