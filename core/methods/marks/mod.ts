import type { Analysis } from "../../analysis/analysis.ts";
import { compareTypes } from "./analyses/compare-types.ts";
import { markDependence } from "./analyses/mark-dependence.ts";
import { spaceTime } from "./analyses/space-time.ts";

export const markAnalyses: Analysis[] = [compareTypes, markDependence, spaceTime];
