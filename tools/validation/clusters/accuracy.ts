import { quantile } from "../../../core/numeric/summaries.ts";
import type { Result } from "../../../core/results/result.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { fitSetting, isUsable, percent, type Setting } from "./trials.ts";

const METHODS = {
  "Palm likelihood": {},
  "Palm, `range` 0.15": { range: 0.15 },
  "Palm, `fixIntensity`": { fixIntensity: true },
  "Contrast on K": { method: "contrast", statistic: "K" },
  "Contrast on L": { method: "contrast", statistic: "L" },
  "Contrast on pcf": { method: "contrast", statistic: "pcf" },
};

const THOMAS = { mu: 50, nu: 30, sigma: 0.03 };

/** The parameters of the paper's Figures 1, 3 and 2. */
const SETTINGS: Record<string, Setting> = {
  thomas: { model: "thomas", truth: THOMAS, edge: "torus" },
  matern: { model: "matern", truth: { mu: 50, nu: 30, rho: 0.05 }, edge: "torus" },
  "two-thomas": {
    model: "two-thomas",
    truth: { mu1: 5, nu1: 30, sigma1: 0.01, mu2: 9, nu2: 150, sigma2: 0.05 },
    edge: "torus",
  },
  window: { model: "thomas", truth: THOMAS, edge: "window" },
};

/** From quantiles, since a few fits are out by a large factor. A normal law's quartiles are 1.349 deviations apart. */
function biasAndSpread(fits: Result[], name: string, truth: number): string {
  const ratios = fits.map(({ summary }) => summary[name] as number / truth);
  const bias = Math.round(100 * (quantile(ratios, 0.5) - 1));
  const spread = (quantile(ratios, 0.75) - quantile(ratios, 0.25)) / 1.349;
  return `${bias < 0 ? "−" : bias > 0 ? "+" : ""}${Math.abs(bias)}% ± ${percent(spread)}`;
}

export async function accuracy(notebook: Notebook): Promise<void> {
  for (const [block, setting] of Object.entries(SETTINGS)) {
    const results = await fitSetting(notebook, setting, 100, Object.values(METHODS));
    const rows = Object.keys(METHODS).map((method, i) => {
      const fits = results[i].filter(isUsable);
      const errors = Object.entries(setting.truth).map((
        [name, truth],
      ) => [`\`${name}\``, biasAndSpread(fits, name, truth)]);
      return { Method: method, "Usable fits": fits.length, ...Object.fromEntries(errors) };
    });
    notebook.write(`accuracy-${block}`, markdownTable(rows));
  }
}
