import type { Analysis } from "../analysis.ts";
import { simulate } from "./simulate.ts";

export const patternAnalyses: Analysis[] = [simulate];
