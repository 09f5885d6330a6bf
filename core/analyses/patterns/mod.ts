import type { Analysis } from "../analysis.ts";

export const patternAnalyses: Analysis[] = [];
