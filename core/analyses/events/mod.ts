import type { Analysis } from "../analysis.ts";

export const eventAnalyses: Analysis[] = [];
