import type { Analysis } from "../../analysis/analysis.ts";
import { agSweep } from "./analyses/ag-sweep.ts";
import { agTheory } from "./analyses/ag-theory.ts";
import { classify } from "./analyses/classify.ts";
import { curve } from "./analyses/curve.ts";
import { dendrogram } from "./analyses/dendrogram.ts";
import { density } from "./analyses/density.ts";
import { edgeTheory } from "./analyses/edge-theory.ts";
import { findClusters } from "./analyses/find-clusters.ts";
import { graph } from "./analyses/graph.ts";

export const patternAnalyses: Analysis[] = [classify, curve, density, graph, dendrogram, findClusters];

/** These take no data. */
export const patternTheories: Analysis[] = [edgeTheory, agTheory, agSweep];
