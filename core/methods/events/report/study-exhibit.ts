import { type Exhibit, joinExhibits } from "./exhibit.ts";
import { intensityFigures } from "./intensity-figures.ts";
import { responseFigures } from "./response-figures.ts";
import { searchFigure, testFigure } from "./selection-figures.ts";
import type { Study } from "../analyses/study.ts";

/** Every table and plot of one fitted series. */
export function studyExhibit(study: Study): Exhibit {
  const { plan, effects, fits } = study;
  const tests = effects.flatMap(({ source, test }) =>
    test ? [testFigure(plan, source, test.observed, test.simulated)] : []
  );
  return joinExhibits([responseFigures(study), intensityFigures(study), searchFigure(plan, fits), ...tests]);
}
