import type { Analysis } from "../../analysis/analysis.ts";
import { agSweep } from "./analyses/ag-sweep.ts";
import { agTheory } from "./analyses/ag-theory.ts";
import { classify } from "./analyses/classify.ts";
import { curve } from "./analyses/curve.ts";
import { dendrogram } from "./analyses/dendrogram.ts";
import { edgeTheory } from "./analyses/edge-theory.ts";
import { graph } from "./analyses/graph.ts";
import { power } from "../../workflows/power/power.ts";
import { simulate } from "../../workflows/simulate/simulate.ts";

export const patternAnalyses: Analysis[] = [
  classify,
  curve,
  graph,
  dendrogram,
  simulate,
  power,
  edgeTheory,
  agTheory,
  agSweep,
];
