import { commonCauses } from "./events/common-causes.ts";
import { levelOfTest } from "./events/level.ts";
import { matsushiro } from "./events/matsushiro.ts";
import { compareWithSlowFit } from "./events/maximum.ts";
import { recovery } from "./events/recovery.ts";
import { roundedTimes } from "./events/rounded-times.ts";
import type { Notebook } from "./notebook.ts";

export async function validate(notebook: Notebook): Promise<void> {
  await matsushiro(notebook);
  await recovery(notebook);
  await levelOfTest(notebook);
  await commonCauses(notebook);
  await roundedTimes(notebook);
  await compareWithSlowFit(notebook);
}
