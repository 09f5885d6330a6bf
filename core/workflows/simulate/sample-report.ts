import type { StudyWindow } from "../../geometry/window.ts";
import { patternMap, pointsTable } from "../../data/pattern-map.ts";
import type { Report } from "../../results/section.ts";
import type { TypedSample } from "../../methods/marks/model/simulated-marks.ts";
import { plural } from "../../text/format.ts";

export function sampleReport(
  sample: TypedSample,
  { dimension, shape, volume }: StudyWindow,
  model: string,
): Report {
  const { coordinates, origins, warnings = [] } = sample, count = coordinates.length / dimension;
  const names = { typeColumn: sample.types && "Type", markColumn: sample.marks && "Mark" };
  const pattern = { ...sample, ...names, dimension, count, window: shape, windowEstimated: false };
  const columns = { ...pointsTable(pattern), ...origins && { origin: origins } };
  const note = origins && "Points of one origin share a cluster or a component.";
  return {
    headline: `Simulated ${plural(count, "point")} from the model ` +
      `${model.split(" ").length > 24 ? model.replace(/ \(.*\)/, "") : model}.`,
    values: {
      points: { title: "Points", value: count, key: true, note: "How many were drawn." },
      intensity: {
        title: "Intensity",
        key: true,
        note: "Points for each unit of area or volume.",
        value: count / volume,
      },
    },
    tables: { points: { title: "Points", note, columns } },
    plots: [{
      ...patternMap(pattern, "Simulated pattern"),
      rank: "lead",
      caption: "One draw from the model. Another seed gives another.",
    }],
    warnings: count === 0 ? [...warnings, "No point fell in the window."] : warnings,
    methods: [`A point pattern was simulated from the model ${model}.`],
  };
}
