import { z } from "zod";
import { findRoot } from "../../../numeric/optimise.ts";
import { defineKernel, type DispersalKernel, type KernelFamily, type ShapeAxis } from "./kernel.ts";

/** Beyond this, products of a few parameters overflow. */
export function isComputable(value: number): boolean {
  return value === 0 || Math.abs(Math.log10(value)) <= 50;
}

export const COMPUTABLE = "expected a number between 1e-50 and 1e50";

export function positive(title: string, description: string): z.ZodNumber {
  return z.number().positive().refine(isComputable, COMPUTABLE).meta({ title, description, basic: true });
}

export function gaussianKernel(sigma: number): DispersalKernel & Required<Pick<DispersalKernel, "draw" | "sibling">> {
  const rate = 1 / (4 * sigma * sigma);
  return {
    scale: sigma,
    density: (r) => 4 * rate * r * Math.exp(-2 * rate * r * r),
    quantile: (share) => sigma * Math.sqrt(-2 * Math.log1p(-share)),
    draw(random, dimension) {
      let squared = dimension % 2 === 1 ? random.normal() ** 2 : 0;
      for (let axis = 2; axis <= dimension; axis += 2) squared += 2 * random.exponential();
      return sigma * Math.sqrt(squared);
    },
    sibling: (r) => rate / Math.PI * Math.exp(-rate * r * r),
  };
}

/** The log odds of the first of two scales of clustering. */
export const shareAxis: ShapeAxis = {
  min: -7,
  max: 7,
  starts: [-1.5, 1.5],
  limits: ["one of the two scales has vanished", "one of the two scales has vanished"],
};

/** Reads two lengths and the log odds of the first, and puts the shorter first. */
export function twoScalesAt([first, second, odds]: number[]): { a: number; sigma1: number; sigma2: number } {
  const a = 1 / (1 + Math.exp(first <= second ? -odds : odds));
  return { a, sigma1: Math.min(first, second), sigma2: Math.max(first, second) };
}

const thomas = defineKernel({
  name: "thomas",
  title: "Thomas",
  description: "Each cluster is a round Gaussian cloud.",
  example: { sigma: 0.03 },
  params: z.object({ sigma: positive("Spread σ", "The standard deviation of a cluster along each axis.") }),
  powers: { sigma: 1 },
  axes: ["length"],
  paramsAt: ([sigma]) => ({ sigma }),
  create: ({ sigma }) => gaussianKernel(sigma),
});

const matern = defineKernel({
  name: "matern",
  title: "Matérn",
  description: "Each cluster fills a disc evenly, and has a sharp edge.",
  example: { rho: 0.06 },
  params: z.object({ rho: positive("Radius ρ", "The radius of the disc that a cluster fills.") }),
  powers: { rho: 1 },
  axes: ["length"],
  paramsAt: ([rho]) => ({ rho }),
  create: ({ rho }) => ({
    scale: rho,
    reach: rho,
    density: (r) => r <= rho ? 2 * r / (rho * rho) : 0,
    quantile: (share) => rho * Math.sqrt(share),
    draw: (random, dimension) => rho * random.uniform() ** (1 / dimension),
    sibling(r) {
      const half = r / (2 * rho);
      return half < 1 ? 2 * (Math.acos(half) - half * Math.sqrt(1 - half * half)) / (Math.PI * rho) ** 2 : 0;
    },
  }),
});

const exponential = defineKernel({
  name: "exponential",
  title: "Exponential",
  description: "Each cluster has a dense core: the distance from its centre is exponential.",
  example: { beta: 40 },
  params: z.object({ beta: positive("Decay rate β", "One over the mean distance from a cluster's centre.") }),
  powers: { beta: -1 },
  axes: ["length"],
  paramsAt: ([mean]) => ({ beta: 1 / mean }),
  create: ({ beta }) => ({
    scale: 1 / beta,
    density: (r) => beta * Math.exp(-beta * r),
    quantile: (share) => -Math.log1p(-share) / beta,
  }),
});

const inversePower = defineKernel({
  name: "inverse-power",
  title: "Inverse-power",
  description: "Each cluster has a dense core and a heavy tail of far-flung points.",
  example: { p: 3, c: 0.02 },
  params: z.object({
    p: z.number().gt(1).max(1e6).meta({
      title: "Power p",
      description: "The nearer to 1, the heavier the tail.",
      basic: true,
    }),
    c: positive("Core size c", "The distance from a cluster's centre at which the power law sets in."),
  }),
  powers: { c: 1 },
  axes: ["length", {
    min: -2.9,
    max: 4.9,
    starts: [-0.5, 1.5],
    limits: ["p is next to 1, so that most of a cluster is out of range", "p is so large that the tail is exponential"],
  }],
  // The length is 1/q(0), which unlike c stays finite as the kernel tends to the exponential.
  paramsAt: ([length, shape]) => ({ p: 1 + Math.exp(shape), c: length * Math.exp(shape) }),
  create: ({ p, c }) => ({
    scale: c / p,
    density: (r) => (p - 1) / c * Math.exp(-p * Math.log(1 + r / c)),
    quantile: (share) => c * Math.expm1(-Math.log1p(-share) / (p - 1)),
  }),
});

const gaussianMixture = defineKernel({
  name: "gaussian-mixture",
  title: "Gaussian mixture",
  description: "Each cluster has a tight Gaussian core inside a wide Gaussian halo.",
  example: { a: 0.4, sigma1: 0.008, sigma2: 0.04 },
  params: z.object({
    a: z.number().gt(0).lt(1).meta({
      title: "Core share a",
      description: "The share of a cluster in its core.",
      basic: true,
    }),
    sigma1: positive("Core spread σ₁", "The standard deviation of the core along each axis."),
    sigma2: positive("Halo spread σ₂", "The standard deviation of the halo along each axis."),
  }),
  powers: { sigma1: 1, sigma2: 1 },
  axes: ["length", "length", shareAxis],
  paramsAt: twoScalesAt,
  create({ a, sigma1, sigma2 }) {
    const [core, halo, between] = [sigma1, sigma2, Math.hypot(sigma1, sigma2) / Math.SQRT2].map(gaussianKernel);
    const beyond = (r: number) => a * Math.exp(-0.5 * (r / sigma1) ** 2) + (1 - a) * Math.exp(-0.5 * (r / sigma2) ** 2);
    const widest = Math.max(sigma1, sigma2);
    return {
      scale: Math.min(sigma1, sigma2),
      density: (r) => a * core.density(r) + (1 - a) * halo.density(r),
      quantile: (share) => widest * findRoot((r) => 1 - share - beyond(r * widest), 0, 10),
      draw: (random, dimension) => (random.uniform() < a ? core : halo).draw(random, dimension),
      sibling: (r) => a * a * core.sibling(r) + 2 * a * (1 - a) * between.sibling(r) + (1 - a) ** 2 * halo.sibling(r),
    };
  },
});

export const kernelFamilies: KernelFamily[] = [thomas, matern, exponential, inversePower, gaussianMixture];
