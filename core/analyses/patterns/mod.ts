import type { Analysis } from "../analysis.ts";
import { agSweep } from "./ag-sweep.ts";
import { agTheory } from "./ag-theory.ts";
import { classify } from "./classify.ts";
import { curve } from "./curve.ts";
import { dendrogram } from "./dendrogram.ts";
import { edgeTheory } from "./edge-theory.ts";
import { graph } from "./graph.ts";
import { power } from "./power.ts";
import { simulate } from "./simulate.ts";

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
