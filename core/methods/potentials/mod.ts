import type { Analysis } from "../../analysis/analysis.ts";
import { fitPotential } from "./analyses/fit-potential.ts";

export const potentialAnalyses: Analysis[] = [fitPotential];
