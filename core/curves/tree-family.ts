import { linkageBytes } from "../geometry/linkage.ts";
import { REFERENCES } from "../results/references.ts";
import { EdgeLaw } from "./edge-laws.ts";
import type { CurveFamily, CurvePlan } from "./summary-function.ts";

/** The curves of a spanning tree's edges, or of a dendrogram's heights. */
export const treeFamily: CurveFamily = {
  name: "tree",
  corrections: () => ["none"],
  defaultCorrection: () => "none",
  bytes: ({ linkage = "single" }, count) => linkageBytes(linkage, count),
  source: { text: "Takai (2017)", references: [REFERENCES.takai] },
  warnings: () => [],
};

/** A column for each of the two approximate laws of a random spanning tree's edges. */
export function byBothLaws(
  { at, dimension, intensity }: CurvePlan,
  value: (law: EdgeLaw, argument: number) => number,
): Record<string, Float64Array> {
  const column = (law: EdgeLaw) => at.map((argument) => value(law, argument));
  return Object.fromEntries(
    (["roberts", "watanabe"] as const).map((name) => [name, column(new EdgeLaw(name, dimension, intensity))]),
  );
}
