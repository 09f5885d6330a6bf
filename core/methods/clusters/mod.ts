import type { Analysis } from "../../analysis/analysis.ts";
import { fitCluster } from "./analyses/fit-cluster.ts";
import { palmTheory } from "./analyses/palm-theory.ts";

export const clusterAnalyses: Analysis[] = [fitCluster, palmTheory];
