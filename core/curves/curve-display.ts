import type { StudyWindow } from "../geometry/window.ts";
import { unitBallVolume } from "../numeric/special.ts";
import type { Axis } from "../results/plot.ts";
import { unitPower } from "../text/units.ts";
import { AgLaw } from "./ag-law.ts";
import type { CurvePlan, Statistic } from "./curve-plan.ts";
import { EdgeLaw } from "./edge-laws.ts";

interface Display {
  /** As it reads inside a sentence. */
  name: string;
  title: string;
  axis: string;
  /** How regular and clustered patterns show. */
  reading: string;
}

const ABOVE_IS_CLUSTERED = "Higher is more clustered, lower more regular.";
const ABOVE_IS_REGULAR = "Higher is more regular, lower more clustered.";

export const DISPLAY: Record<Statistic, Display> = {
  ag: {
    name: "the AG-curve",
    title: "AG-curve",
    axis: "Merge height h(k)",
    reading:
      "The distance at which the points merge into k clusters: flat for regular patterns, L-shaped for clustered ones.",
  },
  mu: {
    name: "μ",
    title: "Spanning-tree edges, μ",
    axis: "μ(r)",
    reading:
      "The share of the minimum spanning tree's edges no longer than r. It rises more steeply for regular patterns.",
  },
  G: {
    name: "G",
    title: "Nearest neighbours, G",
    axis: "G(r)",
    reading: `The share of points with a neighbour within r. ${ABOVE_IS_CLUSTERED}`,
  },
  F: {
    name: "F",
    title: "Empty space, F",
    axis: "F(r)",
    reading: `The share of the window within r of a point. ${ABOVE_IS_REGULAR}`,
  },
  J: { name: "J", title: "J function", axis: "J(r)", reading: `(1 − G) / (1 − F). ${ABOVE_IS_REGULAR}` },
  K: {
    name: "K",
    title: "Ripley's K",
    axis: "K(r)",
    reading: `The mean number of neighbours within r, over the intensity. ${ABOVE_IS_CLUSTERED}`,
  },
  L: {
    name: "L",
    title: "Besag's L",
    axis: "L(r)",
    reading: `How many neighbours lie within r, on a scale of distance. ${ABOVE_IS_CLUSTERED}`,
  },
  pcf: {
    name: "the pair correlation function",
    title: "Pair correlation",
    axis: "g(r)",
    reading: `How common pairs r apart are, against a random pattern. ${ABOVE_IS_CLUSTERED}`,
  },
};

/** The column that holds a curve's argument. */
export function argumentOf(statistic: Statistic): "k" | "r" {
  return statistic === "ag" ? "k" : "r";
}

export function curveAxes(
  { statistic, at }: Pick<CurvePlan, "statistic" | "at">,
  dimension: number,
  unit?: string,
): { x: Axis; y: Axis } {
  const x = statistic === "ag" ? { label: "Clusters k", log: at.at(-1)! > 2000 } : { label: "Distance r", unit };
  const units: Partial<Record<Statistic, string>> = { ag: unit, L: unit, K: unitPower(unit, dimension) };
  return { x, y: { label: DISPLAY[statistic].axis, unit: units[statistic] } };
}

/** The axis of K or L less its value for a random pattern. */
export function centredAxis(statistic: Statistic, dimension: number, y: Axis): Axis {
  return { ...y, label: `${y.label} − ${statistic === "L" ? "r" : dimension === 2 ? "πr²" : "V(r)"}` };
}

/** "L (isotropic edge correction)" */
export function describeCurve({ statistic, linkage, correction }: CurvePlan): string {
  const { name } = DISPLAY[statistic];
  if (statistic === "ag") return `${name} (${linkage} linkage)`;
  return `${name} (${correction === "none" ? "no" : correction} edge correction)`;
}

export const THEORY_LABELS: Record<string, string> = {
  theory: "Random pattern",
  roberts: "Random, by Roberts's law",
  watanabe: "Random, by Watanabe's law",
};

/** A random pattern's curve, as columns. Spanning trees have two approximate laws, and the other linkages none. */
export function theoryColumns(
  { statistic, linkage, at }: CurvePlan,
  { dimension, volume }: StudyWindow,
  count: number,
): Record<string, Float64Array> {
  const law = (name: "nearest" | "roberts" | "watanabe") => new EdgeLaw(name, dimension, count / volume);
  const bothLaws = (value: (law: EdgeLaw, argument: number) => number) => {
    const [roberts, watanabe] = [law("roberts"), law("watanabe")].map((edges) =>
      at.map((argument) => value(edges, argument))
    );
    return { roberts, watanabe };
  };
  switch (statistic) {
    case "ag": {
      if (linkage !== "single") return {};
      const { means } = new AgLaw(count, dimension).moments();
      return bothLaws(({ scale }, k) => scale * means[k - 1]);
    }
    case "mu":
      return bothLaws((edges, r) => edges.cdf(r));
    case "G":
    case "F":
      return { theory: at.map((r) => law("nearest").cdf(r)) };
    case "K":
      return { theory: at.map((r) => unitBallVolume(dimension) * r ** dimension) };
    case "L":
      return { theory: at };
    default:
      return { theory: at.map(() => 1) };
  }
}
