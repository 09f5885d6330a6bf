import { EdgeLaw, type Law, LAW_TITLES } from "../../../curves/edge-laws.ts";
import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, mean } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { Report } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import type { EdgeExperiment } from "../fit/simulate-edges.ts";

const PROBABILITIES = [0.001, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99, 0.999];

export function edgeTheoryReport(
  { law: name, k, dimension, intensity }: { law: Law; k: number; dimension: number; intensity: number },
  experiment: EdgeExperiment | undefined,
  samples: Float64Array[],
): Report {
  const law = new EdgeLaw(name, dimension, intensity, k), title = LAW_TITLES[name] + (k > 1 ? ` (k = ${k})` : "");
  const lengths = samples.flatMap((sample) => [...sample]);
  const longest = lengths.reduce((most, length) => Math.max(most, length), law.quantile(0.9995));
  const r = evenSteps(0, longest, 256), { centres, density } = histogram(lengths, 0, longest);
  const bars: Layer = { mark: "bars", table: "simulated", x: "r", y: "density", label: "Simulated", role: "simulated" };
  const line: Layer = { mark: "line", table: "density", x: "r", y: "density", label: "Law", role: "fitted" };
  const setting = experiment?.graph === "mst" ? "in a cube, whose boundary lengthens the edges" : "on a torus";
  const simulated = experiment &&
    `${plural(samples.length, "pattern")} of ${formatNumber(experiment.n)} uniform points ${setting}`;
  return {
    headline: `${title} in ${plural(dimension, "dimension")} at the intensity ${formatNumber(intensity)}: the mean ` +
      `length is ${formatNumber(law.mean, 4)}, with standard deviation ${formatNumber(law.sd, 4)}.`,
    values: {
      mean: { title: "Mean", key: true, note: "Of an edge's length, by the law.", value: law.mean },
      sd: { title: "Standard deviation", key: true, note: "Of an edge's length, by the law.", value: law.sd },
      median: { title: "Median", key: true, note: "Half the edges are shorter.", value: law.quantile(0.5) },
      simulatedMean: {
        title: "Simulated mean",
        key: true,
        note: "Over all the edges of the simulated patterns.",
        value: experiment && mean(lengths),
      },
    },
    tables: {
      density: {
        title: "Density and distribution function",
        columns: { r, density: r.map((length) => law.density(length)), cdf: r.map((length) => law.cdf(length)) },
      },
      quantiles: {
        title: "Quantiles",
        columns: { probability: PROBABILITIES, r: PROBABILITIES.map((probability) => law.quantile(probability)) },
      },
      ...experiment && { simulated: { title: "Histogram of simulated edges", columns: { r: centres, density } } },
    },
    plots: [{
      kind: "chart",
      name: "density",
      title,
      rank: "lead",
      caption: "The curve shows how common each length " +
        `is.${simulated ? ` The bars are the edges of ${simulated}.` : ""}`,
      x: { label: "Length r" },
      y: { label: "Density" },
      layers: experiment ? [bars, line] : [line],
    }],
    methods: [
      "The law of an edge's length in a Poisson process follows Takai (2017)" +
      `${simulated ? `; it was compared with ${simulated}` : ""}.`,
    ],
    references: [REFERENCES.takai],
  };
}
