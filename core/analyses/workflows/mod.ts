import type { Analysis } from "../analysis.ts";
import { batch } from "./batch.ts";
import { compareGroups } from "./compare-groups.ts";
import { explore } from "./explore.ts";

export const workflows: Analysis[] = [explore, batch, compareGroups];
