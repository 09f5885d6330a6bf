import type { Analysis } from "../analysis.ts";
import { causality } from "./causality.ts";
import { fitIntensity } from "./fit-intensity.ts";

export const eventAnalyses: Analysis[] = [fitIntensity, causality];
