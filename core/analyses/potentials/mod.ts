import type { Analysis } from "../analysis.ts";
import { fitPotential } from "./fit-potential.ts";

export const potentialAnalyses: Analysis[] = [fitPotential];
