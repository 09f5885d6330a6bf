import type { Analysis } from "../analysis.ts";
import { classify } from "./classify.ts";
import { curve } from "./curve.ts";
import { simulate } from "./simulate.ts";

export const patternAnalyses: Analysis[] = [classify, curve, simulate];
