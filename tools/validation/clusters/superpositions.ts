import { formatNumber } from "../../../core/text/format.ts";
import { quantile } from "../../../core/numeric/summaries.ts";
import type { Result } from "../../../core/results/result.ts";
import { bounded } from "../../bounds.ts";
import { markdownTable, type Notebook } from "../notebook.ts";
import { fitSetting, isSound, type Setting } from "./trials.ts";

const PALM = { lambda: 1500, c1: 8, c2: 18, sigma1: 0.006, sigma2: 0.035 }, SHARES = [0.25, 0.7];

const settingAt = (a: number): Setting => ({ model: "two-thomas", truth: { ...PALM, a }, edge: "torus" });

async function manyPatterns(notebook: Notebook): Promise<void> {
  const rows = SHARES.map((a) => [String(a), async () => {
    const fits = (await fitSetting(notebook, settingAt(a), 50)).filter(isSound);
    const at = (name: string, share: number) => quantile(fits.map(({ summary }) => summary[name] as number), share);
    return {
      "Sound fits": fits.length,
      ...Object.fromEntries(Object.keys(PALM).map((name) => [`\`${name}\``, at(name, 0.5)])),
      "`a`": bounded(at("a", 0.5), { min: a - 0.05, max: a + 0.05 }),
      "All estimates of a": [0, 1].map((share) => formatNumber(at("a", share), 2)).join(" to "),
    };
  }]);
  await notebook.table("superpositions", "True a", Object.fromEntries(rows));
}

function drawProfiles(notebook: Notebook, fits: Result[]): void {
  const tables = Object.fromEntries(fits.map(({ tables: { share } }, i) => {
    const top = Math.max(...share.quadrature as number[]);
    const belowTop = (column: string) => (share[column] as number[]).map((value) => value - top);
    return [`share${i}`, { a: share.a, quadrature: belowTop("quadrature"), simulation: belowTop("simulation") }];
  }));
  notebook.draw("shares", {
    kind: "chart",
    name: "shares",
    title: "Nearest-neighbour likelihoods of two patterns with one Palm intensity",
    x: { label: "Share a of the points in tight clusters", min: 0, max: 1 },
    y: { label: "Log-likelihood, from its maximum", min: -400, max: 30 },
    layers: SHARES.flatMap((a, i) => [
      { mark: "line" as const, table: `share${i}`, x: "a", y: "quadrature", label: `True a = ${a}, by quadrature` },
      {
        mark: "points" as const,
        table: `share${i}`,
        x: "a",
        y: "simulation",
        label: "By simulation",
        role: "observed" as const,
      },
    ]),
  }, tables);
}

async function bothRoutes(notebook: Notebook): Promise<void> {
  if (!notebook.wants("routes")) return;
  const fits: Result[] = [];
  for (const a of SHARES) {
    fits.push((await fitSetting(notebook, settingAt(a), 1, { shareMethod: "simulation" }))[0]);
  }
  const rows = fits.map(({ summary }, i) => ({
    "True a": SHARES[i],
    "By quadrature": summary.aByQuadrature,
    "By simulation": bounded(Number(summary.a), {
      min: Number(summary.aByQuadrature) - 0.03,
      max: Number(summary.aByQuadrature) + 0.03,
    }),
    "Monte Carlo error": formatNumber(summary.aError as number, 1),
  }));
  notebook.write("routes", markdownTable(rows));
  drawProfiles(notebook, fits);
}

export async function superpositions(notebook: Notebook): Promise<void> {
  await manyPatterns(notebook);
  await bothRoutes(notebook);
}
