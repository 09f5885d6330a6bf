import type { Analysis } from "../analysis.ts";
import { batch } from "./batch.ts";
import { compareGroups } from "./compare-groups.ts";

export const workflows: Analysis[] = [batch, compareGroups];
