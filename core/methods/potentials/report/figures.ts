import { checkpoint } from "../../../checkpoint.ts";
import { evenSteps, mean, sortedQuantile } from "../../../numeric/summaries.ts";
import type { Axis, Chart, Layer } from "../../../results/plot.ts";
import { type LabelledTable, type Section, tableSection } from "../../../results/section.ts";
import { unitPower } from "../../../text/units.ts";
import type { EnergyTrace } from "../fit/chains.ts";
import type { PotentialPreviews, PotentialSpread } from "../fit/problem.ts";
import { INTERVAL_DROP, type LikelihoodProfile } from "../fit/profile.ts";
import { families, type FamilyName } from "../model/families.ts";
import { energyAt, parametersOf, type Potential, reachOf } from "../model/potential.ts";

export const SYMBOLS = { alpha: "α", beta: "β", sigma: "σ", exponent: "n" } as const;

export function parameterUnit(name: keyof typeof SYMBOLS, family: FamilyName, unit?: string): string | undefined {
  const power = { alpha: -families[family].alphaPower, beta: -2, sigma: 1, exponent: 0 }[name];
  return power === 0 ? undefined : unitPower(unit, power);
}

/** Above this Φ a pair is all but forbidden, and the plot is cut off. */
const HIGHEST_SHOWN = 4;

const DISTANCES = 160, MAX_DRAWS_PLOTTED = 4000;

function bandOf(potentials: Potential[], distances: Float64Array): Record<"mean" | "lower" | "upper", Float64Array> {
  const kept = potentials.filter((_, i) => i % Math.ceil(potentials.length / MAX_DRAWS_PLOTTED) === 0);
  const sorted = Array.from(distances, (r) => {
    checkpoint();
    return Float64Array.from(kept, (potential) => energyAt(potential, r)).sort();
  });
  const at = (probability: number) => Float64Array.from(sorted, (energies) => sortedQuantile(energies, probability));
  return { mean: Float64Array.from(sorted, mean), lower: at(0.025), upper: at(0.975) };
}

/** The potential with its band, in the table `potential`. */
export function potentialFigure(
  potential: Potential,
  { draws, refits }: PotentialSpread,
  unit?: string,
  title = "Interaction potential",
): Section {
  const others = draws ?? refits?.map((replicate) => replicate.potential) ?? [];
  const reaches = Float64Array.from(others.filter((_, i) => i % Math.ceil(others.length / 200) === 0), reachOf).sort();
  const reach = Math.max(reachOf(potential), potential.length);
  const end = 1.25 * Math.max(reach, Math.min(3 * reach, sortedQuantile(reaches, 0.9) || 0));
  const r = evenSteps(end / DISTANCES, end, DISTANCES), fitted = r.map((distance) => energyAt(potential, distance));
  const band = others.length > 0 ? bandOf(others, r) : undefined, on = { table: "potential", x: "r" };
  const lowest = Math.min(0, ...fitted, ...band?.lower ?? []), highest = Math.max(0, ...fitted, ...band?.upper ?? []);
  const top = Math.min(HIGHEST_SHOWN, highest), margin = 0.05 * (top - lowest) || 1;
  const label = draws ? "95% credible band" : "95% of refits";
  const layers: (Layer | undefined)[] = [
    band && { mark: "band", ...on, lower: "lower", upper: "upper", label, role: "simulated" },
    { mark: "rule", y: 0, label: "No interaction", role: "theory" },
    draws && { mark: "line", ...on, y: "posteriorMean", label: "Posterior mean" },
    { mark: "line", ...on, y: "fitted", label: "Maximum likelihood", role: "fitted" },
  ];
  const chart: Chart = {
    kind: "chart",
    name: "potential",
    title,
    caption: "The potential Φ is above zero at distances where points repel, and below it where they attract. Other " +
      "things being equal, a pair at distance r is exp(−Φ) times as likely as by chance.",
    x: { label: "Distance r", unit, min: 0, max: end },
    y: { label: "Potential Φ(r)", min: lowest - margin, max: top + margin },
    layers: layers.filter((layer) => layer !== undefined),
  };
  const spread = band && { ...draws && { posteriorMean: band.mean }, lower: band.lower, upper: band.upper };
  const note = "Φ at each distance r, with a pointwise 95% band.";
  return tableSection("potential", { title: "Potential", note }, { r, fitted, ...spread }, chart);
}

/** The last profile in the table `profile`, over the few before it. */
export function profileFigure(profiles: LikelihoodProfile[], unit?: string): Section {
  const shown = profiles.slice(-4),
    { parameter, points } = shown.at(-1)!,
    { family } = points[0].potential;
  const valuesOf = (profile: LikelihoodProfile) =>
    profile.points.map(({ potential }) => parametersOf(potential)[parameter]!);
  const values = valuesOf(shown.at(-1)!),
    tables: Record<string, LabelledTable> = {};
  const lines = shown.map((profile, i): Layer => {
    const age = shown.length - 1 - i, table = age === 0 ? "profile" : `profile-${age}`;
    tables[table] = {
      title: "Profile likelihood",
      columns: {
        [parameter]: valuesOf(profile),
        relativeLogLikelihood: profile.points.map(({ logLikelihood }) => logLikelihood),
      },
    };
    const look = age === 0
      ? { label: "Profile", role: "fitted" as const }
      : { label: "Earlier rounds", role: "simulated" as const };
    return { mark: "line", table, x: parameter, y: "relativeLogLikelihood", ...look };
  });
  const log = parameter !== "alpha" && values.at(-1)! > 5 * values[0];
  const x: Axis = { label: SYMBOLS[parameter], unit: parameterUnit(parameter, family, unit), log };
  const chart: Chart = {
    kind: "chart",
    name: "profile",
    title: "Profile likelihood",
    caption: `The best that each value of ${SYMBOLS[parameter]} can do. Values above the line are about within a 95% ` +
      "interval.",
    x,
    y: { label: "Log-likelihood, from its highest", min: -6, max: 0.3 },
    layers: [{ mark: "rule", y: -INTERVAL_DROP, label: "95% level", role: "theory" }, ...lines],
  };
  return { tables, plots: [chart] };
}

export function energyFigure({ energies, thinning, observedEnergy }: EnergyTrace): Section {
  const columns = energies.map((chain, i) => [`chain${i + 1}`, chain] as const);
  const lines = columns.map(([y], i): Layer => ({
    mark: "line",
    table: "trace",
    x: "sweep",
    y,
    label: `Chain ${i + 1}`,
  }));
  const chart: Chart = {
    kind: "chart",
    name: "trace",
    title: "Energy trace",
    caption:
      "Chains 1 and 2 start from the data, and 3 and 4 from uniform points. They should mingle, without a trend.",
    x: { label: "Sweeps after burn-in" },
    y: { label: "Total energy" },
    layers: [...lines, { mark: "rule", y: observedEnergy, label: "The data", role: "observed" }],
  };
  const sweep = energies[0].map((_, i) => (i + 1) * thinning);
  return tableSection("trace", { title: "Energy trace" }, { sweep, ...Object.fromEntries(columns) }, chart);
}

export function potentialPreviews(unit?: string): PotentialPreviews {
  return {
    profiles: (profiles) => profileFigure(profiles, unit),
    band: (potential, spread) => potentialFigure(potential, spread, unit),
    energies: energyFigure,
  };
}
