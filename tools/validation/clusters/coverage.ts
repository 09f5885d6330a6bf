import { formatNumber } from "../../../core/text/format.ts";
import { quantile } from "../../../core/numeric/summaries.ts";
import type { Result } from "../../../core/results/result.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { fitSetting, isUsable, type Params, percent, type Setting } from "./trials.ts";

type Case = [title: string, patterns: number, setting: Setting, way?: Params];

const inWindow = (model: string, truth: Setting["truth"]): Setting => ({ model, truth, edge: "window" });
const THOMAS = inWindow("thomas", { mu: 50, nu: 10, sigma: 0.03 });

const CASES: Case[] = [
  ["Thomas, the paper's, on a torus", 100, { model: "thomas", truth: { mu: 50, nu: 30, sigma: 0.03 }, edge: "torus" }],
  ["Thomas", 100, THOMAS],
  ["Thomas, `fixIntensity`", 100, THOMAS, { fixIntensity: true }],
  ["Thomas, contrast on K", 100, THOMAS, { method: "contrast" }],
  ["Thomas, 100 points", 100, inWindow("thomas", { mu: 25, nu: 4, sigma: 0.04 })],
  // Many refits run to a limit here, and 19 would leave too few.
  ["Thomas, few clusters, 79 refits", 100, inWindow("thomas", { mu: 6, nu: 25, sigma: 0.04 }), { bootstrap: 79 }],
  ["Matérn", 100, inWindow("matern", { mu: 40, nu: 10, rho: 0.05 })],
  ["Exponential", 100, inWindow("exponential", { mu: 40, nu: 10, beta: 40 })],
  ["Inverse-power", 100, inWindow("inverse-power", { mu: 40, nu: 12, p: 2, c: 0.01 })],
  ["Gaussian mixture", 50, inWindow("gaussian-mixture", { mu: 40, nu: 12, a: 0.4, sigma1: 0.008, sigma2: 0.04 })],
  ["Two-Thomas", 50, inWindow("two-thomas", { mu1: 25, nu1: 8, sigma1: 0.008, mu2: 15, nu2: 20, sigma2: 0.04 })],
];

function intervalOf({ tables: { parameters } }: Result, name: string): number[] {
  const row = parameters.parameter.indexOf(name);
  return [parameters.lower[row], parameters.upper[row]] as number[];
}

export async function coverage(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const [title, patterns, setting, way] of CASES) {
    const [results] = await fitSetting(notebook, setting, patterns, [{ bootstrap: 19, ...way }]);
    const fits = results.filter(isUsable);
    const covered = Object.entries(setting.truth).map(([name, truth]) => {
      const hits = fits.map((fit) => intervalOf(fit, name)).filter(([lower, upper]) =>
        lower <= truth && truth <= upper
      );
      return `\`${name}\` = ${truth}: ${percent(hits.length / fits.length)}`;
    });
    const widths = fits.map((fit) => intervalOf(fit, Object.keys(setting.truth)[0])).map(([lower, upper]) =>
      upper / lower
    );
    rows.push({
      Model: title,
      "Usable fits": `${fits.length} of ${patterns}`,
      "Intervals that cover the truth": covered.join(", "),
      Width: formatNumber(quantile(widths.filter(Number.isFinite), 0.5), 2),
    });
  }
  notebook.write("coverage", markdownTable(rows));
}
