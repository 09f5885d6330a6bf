import type { Analysis } from "../../analysis/analysis.ts";
import { causality } from "./analyses/causality.ts";
import { fitEtas } from "./analyses/fit-etas.ts";
import { fitIntensity } from "./analyses/fit-intensity.ts";
import { fitNetwork } from "./analyses/fit-network.ts";

export const eventAnalyses: Analysis[] = [fitIntensity, causality, fitEtas, fitNetwork];
