import type { StudyWindow } from "../../geometry/window.ts";
import { patternMap } from "../../data/pattern-map.ts";
import { pointTable } from "../../results/point-table.ts";
import type { Report } from "../../results/section.ts";
import type { SimulatedPoints } from "../../simulation/model.ts";
import { plural } from "../../text/format.ts";

export function sampleReport(
  sample: SimulatedPoints,
  { dimension, shape, volume }: StudyWindow,
  model: string,
): Report {
  const { coordinates, origins, warnings = [] } = sample, count = coordinates.length / dimension;
  const columns = { ...pointTable(coordinates, dimension), ...origins && { origin: origins } };
  const note = origins && "Points of one origin share a cluster or a component.";
  return {
    headline: `Simulated ${plural(count, "point")} from the model ${model}.`,
    values: { points: { title: "Points", value: count }, intensity: { title: "Intensity", value: count / volume } },
    tables: { points: { title: "Points", note, columns } },
    plots: [patternMap({ dimension, window: shape }, "Simulated pattern")],
    warnings: count === 0 ? [...warnings, "No point fell in the window."] : warnings,
    methods: [`A point pattern was simulated from the model ${model}.`],
  };
}
