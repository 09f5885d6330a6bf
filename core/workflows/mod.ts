import type { Analysis } from "../analysis/analysis.ts";
import { batch } from "./batch/batch.ts";
import { compareGroups } from "./compare-groups/compare-groups.ts";
import { explore } from "./explore/explore.ts";

export const workflows: Analysis[] = [explore, batch, compareGroups];
