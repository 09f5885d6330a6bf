import type { Analysis } from "../analysis.ts";

export const potentialAnalyses: Analysis[] = [];
