import type { Analysis } from "../analysis.ts";
import { fitCluster } from "./fit-cluster.ts";
import { palmTheory } from "./palm-theory.ts";

export const clusterAnalyses: Analysis[] = [fitCluster, palmTheory];
