import { z } from "zod";
import { InputError } from "../../../errors.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import type { DispersalKernel, KernelFamily } from "./kernel.ts";
import { gaussianKernel, kernelFamilies, positive } from "./kernels.ts";

/** One Neyman–Scott process: Poisson parents of intensity `mu`, each with a Poisson number of offspring of mean `nu`. */
export interface Component {
  mu: number;
  nu: number;
  kernel: DispersalKernel;
}

/** A cluster process as users write it, and the independent components that it is made of. */
export interface ClusterProcess<Params extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  params: Params;
  example: Record<string, unknown>;
  components(params: z.output<Params>): Component[];
}

function defineProcess<Params extends z.ZodObject>(process: ClusterProcess<Params>): ClusterProcess {
  return process;
}

function processOf({ name, title, description, params, example, create }: KernelFamily): ClusterProcess {
  return {
    name,
    title: `${title} clusters`,
    description,
    example: { mu: 20, nu: 15, ...example },
    params: z.object({
      mu: positive("Cluster intensity μ", "The mean number of cluster centres in a unit of area."),
      nu: positive("Points per cluster ν", "The mean number of points in a cluster."),
      ...params.shape,
    }),
    components: (given) => [{ mu: given.mu as number, nu: given.nu as number, kernel: create(given) }],
  };
}

/** What the Palm intensity of two Thomas processes fixes, and the share `a` of the points in the first. */
export type ThomasPair = Record<"lambda" | "c1" | "c2" | "a", number>;

export function splitThomasPair({ lambda, c1, c2, a }: ThomasPair): Record<"mu1" | "nu1" | "mu2" | "nu2", number> {
  const nu1 = c1 / a, nu2 = c2 / (1 - a);
  return { mu1: a * lambda / nu1, nu1, mu2: (1 - a) * lambda / nu2, nu2 };
}

const twoThomas = defineProcess({
  name: "two-thomas",
  title: "Two Thomas processes",
  description: "Tight Gaussian clusters and wide ones, independent of each other. Give both spreads, and either " +
    "mu1, nu1, mu2 and nu2, or lambda, c1, c2 and a.",
  example: { mu1: 15, nu1: 10, sigma1: 0.008, mu2: 10, nu2: 20, sigma2: 0.05 },
  params: z.object({
    sigma1: positive("Tight spread σ₁", "The standard deviation of a tight cluster along each axis."),
    sigma2: positive("Wide spread σ₂", "The standard deviation of a wide cluster along each axis."),
    mu1: positive("Tight cluster intensity μ₁", "The mean number of tight clusters in a unit of area.").optional(),
    nu1: positive("Points per tight cluster ν₁", "The mean number of points in a tight cluster.").optional(),
    mu2: positive("Wide cluster intensity μ₂", "The mean number of wide clusters in a unit of area.").optional(),
    nu2: positive("Points per wide cluster ν₂", "The mean number of points in a wide cluster.").optional(),
    lambda: positive("Intensity λ", "The mean number of points in a unit of area.").optional(),
    c1: positive("Tight siblings c₁", "a ν₁: the weight of the tight clusters in the Palm intensity.").optional(),
    c2: positive("Wide siblings c₂", "(1 − a) ν₂: the weight of the wide clusters in the Palm intensity.").optional(),
    a: z.number().gt(0).lt(1).meta({ title: "Tight share a", description: "The share of points in tight clusters." })
      .optional(),
  }),
  components({ sigma1, sigma2, lambda, c1, c2, a, ...sizes }) {
    const given = [[sizes.mu1, sizes.nu1, sizes.mu2, sizes.nu2], [lambda, c1, c2, a]];
    if (given.flat().filter(Boolean).length !== 4 || !given.some((form) => form.every(Boolean))) {
      throw new InputError("two-thomas needs either mu1, nu1, mu2 and nu2, or lambda, c1, c2 and a.", "model");
    }
    const { mu1, nu1, mu2, nu2 } = a
      ? splitThomasPair({ lambda, c1, c2, a } as ThomasPair)
      : sizes as Required<typeof sizes>;
    return [{ mu: mu1, nu: nu1, kernel: gaussianKernel(sigma1) }, { mu: mu2, nu: nu2, kernel: gaussianKernel(sigma2) }];
  },
});

/** The schema of any one of these processes, with its name beside its parameters. */
export function processSchema(processes: ClusterProcess[]): z.ZodType<ModelSpec> {
  const [first, ...rest] = processes.map(({ name, title, description, params }) =>
    z.strictObject({ name: z.literal(name), ...params.shape }).meta({ title, description })
  );
  return z.discriminatedUnion("name", [first, ...rest]);
}

const parts = [...kernelFamilies.map(processOf), twoThomas];

const superposition = defineProcess({
  name: "superposition",
  title: "Superposed cluster processes",
  description: "Any number of cluster processes, independent of each other and laid one over another.",
  example: {
    components: [{ name: "thomas", mu: 20, nu: 15, sigma: 0.03 }, { name: "matern", mu: 5, nu: 30, rho: 0.15 }],
  },
  params: z.object({
    components: z.array(processSchema(parts)).min(1).max(20).meta({
      title: "Components",
      description: "The cluster processes, each with its name beside its parameters.",
    }),
  }),
  components: ({ components }) => components.flatMap(componentsOf),
});

export const clusterProcesses: ClusterProcess[] = [...parts, superposition];

/** The components of a model that has passed `processSchema`. */
export function componentsOf(spec: ModelSpec): Component[] {
  return clusterProcesses.find(({ name }) => name === spec.name)!.components(spec);
}

export function totalIntensity(components: Component[]): number {
  return components.reduce((sum, { mu, nu }) => sum + mu * nu, 0);
}
