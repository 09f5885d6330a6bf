import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { createWindow } from "../../../geometry/window.ts";
import { MAX_DIMENSION } from "../../../geometry/window-option.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { histogram } from "../../../numeric/histogram.ts";
import { evenSteps, mean } from "../../../numeric/summaries.ts";
import { cube } from "../model/cube.ts";
import { EdgeLaw, LAW_TITLES, LAWS } from "../../../curves/edge-laws.ts";
import { buildGraph, type GraphKind } from "../../../geometry/graphs.ts";
import type { Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { uniformModel } from "../../../simulation/uniform-models.ts";
import { defineTask } from "../../../tasks/task.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { dimension, neighbourRank } from "../../../curves/params.ts";

const PROBABILITIES = [0.001, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99, 0.999];

interface Experiment {
  graph: GraphKind;
  k: number;
  n: number;
  box: BoxShape;
}

const simulateEdges = defineTask("simulate-edges", ({ graph, k, n, box }: Experiment) => {
  const window = createWindow(box), sample = uniformModel.sampler({ n }, window);
  return (random) => buildGraph(graph, sample(random).coordinates, window.dimension, { k, torus: box }).edges.lengths();
});

export const edgeTheory = defineAnalysis({
  name: "edge-theory",
  title: "Law of an edge's length",
  description:
    "The density, quantiles and moments of the distance between neighbours in a random pattern, beside simulation.",
  needs: { data: "none" },
  params: z.strictObject({
    law: z.enum(LAWS).default("nearest").meta({
      title: "Law",
      description: "Roberts's and Watanabe's laws approximate the edges of the minimum spanning tree.",
      labels: LAW_TITLES,
      basic: true,
    }),
    k: neighbourRank,
    dimension,
    intensity: z.number().positive().default(1).meta({
      title: "Intensity",
      description: "Points per unit of volume.",
      basic: true,
    }),
    simulations: z.int().min(0).max(1000).optional().meta({
      title: "Simulations",
      description:
        `Random patterns to set beside the law. When left out, 10; or none past ${MAX_DIMENSION} dimensions.`,
    }),
  }),

  prepare(_, { law, k, dimension, intensity, simulations = dimension > MAX_DIMENSION ? 0 : 10 }) {
    if (k > 1 && law !== "nearest") throw new InputError(`k is ${k}, but only the law "nearest" has a k.`, "k");
    const n = Math.max(500, 5 * k), graph: GraphKind = law === "nearest" || law === "reciprocal" ? law : "mst";
    return {
      simulations,
      experiment: simulations > 0 ? { graph, k, n, box: cube(dimension, n / intensity) } : undefined,
    };
  },

  cost({ simulations, experiment }) {
    const n = experiment?.n ?? 0;
    return { bytes: 30 * n * simulations, bytesPerWorker: 1000 * n, simulations, reduce: "fewer simulations" };
  },

  async run({ simulations, experiment }, { law: name, k, dimension, intensity }, context) {
    const law = new EdgeLaw(name, dimension, intensity, k), title = LAW_TITLES[name] + (k > 1 ? ` (k = ${k})` : "");
    const samples = experiment
      ? await context.map(simulateEdges, experiment, simulations, { stage: "Simulating random patterns" })
      : [];
    const lengths = samples.flatMap((sample) => [...sample]);
    const longest = lengths.reduce((most, length) => Math.max(most, length), law.quantile(0.9995));
    const r = evenSteps(0, longest, 256), { centres, density } = histogram(lengths, 0, longest);
    const bars: Layer = {
      mark: "bars",
      table: "simulated",
      x: "r",
      y: "density",
      label: "Simulated",
      role: "simulated",
    };
    const setting = experiment?.graph === "mst" ? "in a cube, whose boundary lengthens the edges" : "on a torus";
    const simulated = experiment &&
      `${plural(simulations, "pattern")} of ${formatNumber(experiment.n)} uniform points ${setting}`;
    return {
      headline: `${title} in ${plural(dimension, "dimension")} at the intensity ${formatNumber(intensity)}: the mean ` +
        `length is ${formatNumber(law.mean, 4)}, with standard deviation ${formatNumber(law.sd, 4)}.`,
      summary: { mean: law.mean, sd: law.sd, median: law.quantile(0.5), simulatedMean: experiment && mean(lengths) },
      tables: {
        density: { r, density: r.map((length) => law.density(length)), cdf: r.map((length) => law.cdf(length)) },
        quantiles: { probability: PROBABILITIES, r: PROBABILITIES.map((probability) => law.quantile(probability)) },
        ...experiment && { simulated: { r: centres, density } },
      },
      plots: [{
        kind: "chart",
        name: "density",
        title,
        caption: simulated && `The bars are the edges of ${simulated}.`,
        x: { label: "Length r" },
        y: { label: "Density" },
        layers: [...experiment ? [bars] : [], {
          mark: "line",
          table: "density",
          x: "r",
          y: "density",
          label: "Law",
          role: "fitted",
        }],
      }],
      warnings: [],
      labels: {
        summary: {
          mean: { title: "Mean" },
          sd: { title: "Standard deviation" },
          median: { title: "Median" },
          simulatedMean: { title: "Simulated mean" },
        },
        tables: {
          density: { title: "Density and distribution function" },
          quantiles: { title: "Quantiles" },
          simulated: { title: "Histogram of simulated edges" },
        },
      },
      methods: {
        text: `The law of an edge's length in a Poisson process follows Takai (2017)${
          simulated ? `; it was compared with ${simulated}` : ""
        }.`,
        references: [REFERENCES.takai],
      },
      resolved: { simulations },
    };
  },
});
