import type { Analysis } from "../analysis.ts";

export const clusterAnalyses: Analysis[] = [];
