import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { logSteps } from "../../../numeric/summaries.ts";
import { REFERENCES } from "../../../results/references.ts";
import { tableOfRows } from "../../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber } from "../../../text/format.ts";
import { COMPUTABLE, isComputable } from "../model/kernels.ts";
import { clusterProcesses, type Component, componentsOf, processSchema, totalIntensity } from "../model/processes.ts";
import { correlationRange, hasPole, palmBounds, palmExcess, practicalRange, siblingsWithin } from "../model/theory.ts";
import { chartSection, palmAxes } from "../report/figures.ts";

const params = z.object({
  model: processSchema(clusterProcesses).meta({
    title: "Model",
    description: "A cluster process or a superposition of them, with its parameters.",
    basic: true,
  }),
  r: z.array(z.number().min(0).refine(isComputable, COMPUTABLE)).min(1).max(10_000).optional().meta({
    title: "Distances",
    description: "Where to evaluate the curve. Left out, 128 distances span the clusters on a log scale.",
  }),
  tolerance: z.number().min(1e-6).max(1).default(0.01).meta({
    title: "Tolerance",
    description: "The practical range is where the Palm intensity comes within this share of the mean intensity.",
  }),
});

function curveFigure(components: Component[], r: Float64Array): Section {
  const lambda = totalIntensity(components), palm = r.map((distance) => lambda + palmExcess(components, distance));
  const siblings = siblingsWithin(components, r), { x, y } = palmAxes();
  return chartSection(
    {
      name: "curve",
      title: "Palm intensity",
      caption:
        "How dense the other points are at each distance from a typical point. Where the curve meets the mean, a point's own cluster has ended.",
      rank: "lead",
      x: { ...x, log: r[0] > 0 },
      y,
      layers: [
        { mark: "rule", y: lambda, label: "Mean intensity λ", role: "theory" },
        { mark: "line", table: "curve", x: "r", y: "palmIntensity", label: "Model", role: "fitted" },
      ],
    },
    {
      r,
      palmIntensity: palm,
      pcf: palm.map((value) => value / lambda),
      K: siblings.map((count, i) => Math.PI * r[i] ** 2 + count / lambda),
      siblings,
    },
    { title: "Palm intensity", note: "siblings is the mean number of points from a point's own cluster within r." },
  );
}

export const palmTheory = defineAnalysis({
  name: "palm-theory",
  title: "Palm intensity of a cluster process",
  description: "The intensity of neighbours at each distance under a cluster model: its value or pole at 0, and how " +
    "far the correlation reaches.",
  needs: { data: "none" },
  params,
  example: { params: { model: { name: "thomas", mu: 20, nu: 15, sigma: 0.03 } } },
  prepare: (_, { model }) => componentsOf(model),
  cost: () => ({ bytes: 2e7, bytesPerWorker: 0, simulations: 0, reduce: "fewer distances" }),

  run(components, { model, r, tolerance }) {
    const lambda = totalIntensity(components),
      pole = hasPole(components),
      palmAtZero = lambda + palmExcess(components, 0);
    const range = correlationRange(components), practical = practicalRange(components, tolerance);
    const scales = components.map(({ kernel }) => kernel.scale);
    const usual = () => logSteps(Math.min(...scales) / 30, Math.max(2 * practical, 4 * Math.max(...scales)), 128);
    const figure = curveFigure(components, r ? Float64Array.from(new Set(r)).sort() : usual());
    const start = pole ? "has a pole" : `is ${formatNumber(palmAtZero)}`;
    const reach = range === Infinity ? "is unbounded" : `is ${formatNumber(range)}`;
    return {
      headline:
        `The Palm intensity ${start} at distance 0, and is within ${formatNumber(100 * tolerance)}% of the mean ` +
        `intensity, ${formatNumber(lambda)}, beyond ${formatNumber(practical)}; the range of correlation ${reach}.`,
      ...joinSections(
        figure,
        tableSection("bounds", { title: "Tanaka and Ogata's bounds" }, tableOfRows(palmBounds(components))),
      ),
      values: {
        lambda: {
          title: "Intensity λ",
          value: lambda,
          note: "The mean number of points in a unit of area.",
          key: true,
        },
        pole: {
          title: "Pole at distance 0",
          value: pole,
          note: "Whether the Palm intensity grows without bound as the distance falls to 0.",
          key: pole,
        },
        palmAtZero: {
          title: "Palm intensity at distance 0",
          value: palmAtZero,
          note: "Empty where there is a pole.",
          key: !pole,
        },
        correlationRange: {
          title: "Range of correlation",
          value: range,
          note: "Beyond it λ₀ is exactly λ. Empty where it is unbounded.",
          key: range < Infinity,
        },
        practicalRange: {
          title: "Practical range",
          value: practical,
          note: "Beyond it λ₀ is within the tolerance of λ.",
          key: true,
        },
      },
      methods: [
        "The Palm intensity was computed from equations 3.1, 3.2 and 3.5 of Tanaka and Ogata (2012), in closed " +
        "form where the kernel has one and by quadrature otherwise.",
      ],
      nextSteps: [{ title: "Simulate this model", analysis: "simulate", params: { model } }],
      references: [REFERENCES.tanakaOgata],
    };
  },
});
