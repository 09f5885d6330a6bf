import { quantile } from "../../../core/numeric/summaries.ts";
import type { Result } from "../../../core/results/result.ts";
import { bounded } from "../../bounds.ts";
import { type Notebook, rate } from "../notebook.ts";
import { fitSetting, isSound, type Params, type Setting } from "./trials.ts";

function methods({ edge }: Setting): Record<string, Params> {
  return {
    "Palm likelihood": {},
    "Palm, `range` 0.15": { range: 0.15 },
    ...edge === "torus"
      ? { "Palm, λ held": { fixIntensity: true } }
      : { "Palm, λ from the pairs": { fixIntensity: false } },
    "Contrast on K": { method: "contrast", statistic: "K" },
    "Contrast on L": { method: "contrast", statistic: "L" },
    "Contrast on pcf": { method: "contrast", statistic: "pcf" },
  };
}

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

const wholePercent = (share: number) => `${Math.round(100 * share)}%`.replace("-", "−");

/** From quantiles, since a few fits are out by a large factor. A normal law's quartiles are 1.349 deviations apart. */
function biasAndSpread(fits: Result[], name: string, truth: number): [number, number] {
  const ratios = fits.map(({ summary }) => summary[name] as number / truth);
  return [quantile(ratios, 0.5) - 1, (quantile(ratios, 0.75) - quantile(ratios, 0.25)) / 1.349];
}

export async function accuracy(notebook: Notebook): Promise<void> {
  for (const [block, setting] of Object.entries(SETTINGS)) {
    const isHard = block === "two-thomas";
    const rows = Object.entries(methods(setting)).map(([method, way]) => [method, async () => {
      const results = await fitSetting(notebook, setting, 100, way), fits = results.filter(isSound);
      const errors = Object.entries(setting.truth).map(([name, truth]) =>
        [name, biasAndSpread(fits, name, truth)] as const
      );
      // Fourteen clusters cannot be counted, so only their widths are held to a bound.
      const held = errors.filter(([name]) => !isHard || name.startsWith("sigma")).map(([, [bias]]) => Math.abs(bias));
      return {
        "Sound fits": rate(results.map(isSound), { min: isHard ? 0.5 : 0.95 }),
        ...Object.fromEntries(
          errors.map((
            [name, [bias, spread]],
          ) => [`\`${name}\``, `${bias >= 0.005 ? "+" : ""}${wholePercent(bias)} ± ${wholePercent(spread)}`]),
        ),
        [isHard ? "Worst bias of a width" : "Worst bias"]: bounded(
          Math.max(...held),
          { max: isHard ? 0.4 : 0.2 },
          wholePercent,
        ),
      };
    }]);
    await notebook.table(`accuracy-${block}`, "Method", Object.fromEntries(rows));
  }
}
