import type { Notebook } from "./notebook.ts";
import { measureCalibration } from "./potentials/calibration.ts";
import { repeatExperiments } from "./potentials/experiments.ts";
import { fitPines } from "./potentials/pines.ts";

export async function validate(notebook: Notebook): Promise<void> {
  await fitPines(notebook);
  await repeatExperiments(notebook);
  await measureCalibration(notebook);
}
