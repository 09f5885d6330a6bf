import type { Analysis } from "../analysis.ts";

export const workflows: Analysis[] = [];
