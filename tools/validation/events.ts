import { compareWithSlowFit } from "./events/maximum.ts";
import { levelOfTest } from "./events/level.ts";
import { matsushiro } from "./events/matsushiro.ts";
import { recovery } from "./events/recovery.ts";
import type { Notebook } from "./notebook.ts";

export async function validate(notebook: Notebook): Promise<void> {
  await matsushiro(notebook);
  await recovery(notebook);
  await levelOfTest(notebook);
  await compareWithSlowFit(notebook);
}
