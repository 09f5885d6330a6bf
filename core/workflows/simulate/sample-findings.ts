import { formatNumber, plural } from "../../text/format.ts";
import type { StudyWindow } from "../../geometry/window.ts";
import { axisNames, pointTable } from "../../results/point-table.ts";
import type { Findings } from "../../results/result.ts";
import type { Sample } from "../../simulation/model.ts";

/** "Thomas (mu = 50, nu = 30, sigma = 0.03)": the plain parameters only. */
export function describeModel(title: string, params: Record<string, unknown>): string {
  const settings = Object.entries(params).flatMap(([name, value]) =>
    typeof value === "number"
      ? `${name} = ${formatNumber(value, 4)}`
      : typeof value === "string"
      ? `${name} = ${value}`
      : []
  );
  return settings.length > 0 ? `${title} (${settings.join(", ")})` : title;
}

export function sampleFindings(
  { coordinates, origins, warnings = [] }: Sample,
  window: StudyWindow,
  model: string,
): Findings {
  const { dimension, shape, volume } = window, count = coordinates.length / dimension;
  return {
    headline: `Simulated ${plural(count, "point")} from the model ${model}.`,
    summary: { points: count, intensity: count / volume },
    tables: { points: { ...pointTable(coordinates, dimension), ...origins && { origin: origins } } },
    plots: [{
      kind: "map",
      name: "points",
      title: "Simulated pattern",
      table: "points",
      coordinates: axisNames(dimension),
      window: shape,
    }],
    warnings: count === 0 ? [...warnings, "No point fell in the window."] : warnings,
    labels: {
      summary: { points: { title: "Points" }, intensity: { title: "Intensity" } },
      tables: { points: { title: "Points", note: origins && "Points of one origin share a cluster or a component." } },
    },
    methods: { text: `A point pattern was simulated from the model ${model}.`, references: [] },
  };
}
