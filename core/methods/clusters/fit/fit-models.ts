import type { KernelFamily, SearchAxis } from "../model/kernel.ts";
import { gaussianKernel, kernelFamilies, shareAxis, twoScalesAt } from "../model/kernels.ts";
import type { SiblingDensity } from "../model/sibling-density.ts";
import { tabulateSiblingDensity } from "../model/sibling-table.ts";

export type ClusterQuantities = Record<string, number>;

/** A model as a fit sees it: the Palm intensity is `lambda` + `siblings` × the sibling density at a point of the search. */
export interface FitModel {
  name: string;
  title: string;
  axes: SearchAxis[];
  /** Whether the sibling density ends in a corner, which leaves small bumps in the likelihood. */
  kinked: boolean;
  sibling(point: number[]): SiblingDensity;
  estimates(point: number[], lambda: number, siblings: number): ClusterQuantities;
}

function modelOf(family: KernelFamily): FitModel {
  const { name, title, axes, paramsAt, create } = family;
  const example = create(paramsAt(axes.map(() => 1)));
  return {
    name,
    title,
    axes,
    kinked: example.reach !== undefined,
    sibling: example.sibling ? (point) => create(paramsAt(point)).sibling! : tabulateSiblingDensity(family),
    estimates: (point, lambda, nu) => ({ mu: lambda / nu, nu, ...paramsAt(point) }),
  };
}

const twoThomas: FitModel = {
  name: "two-thomas",
  title: "Two-Thomas",
  axes: ["length", "length", shareAxis],
  kinked: false,
  sibling(point) {
    const { a: weight, sigma1, sigma2 } = twoScalesAt(point);
    const tight = gaussianKernel(sigma1).sibling, wide = gaussianKernel(sigma2).sibling;
    return (r) => weight * tight(r) + (1 - weight) * wide(r);
  },
  estimates(point, lambda, siblings) {
    const { a: weight, sigma1, sigma2 } = twoScalesAt(point);
    return { lambda, c1: weight * siblings, c2: (1 - weight) * siblings, sigma1, sigma2 };
  },
};

export const fitModels: FitModel[] = [...kernelFamilies.map(modelOf), twoThomas];

export function findFitModel(name: string): FitModel {
  return fitModels.find((model) => model.name === name)!;
}

/** How many parameters the Palm intensity has. */
export function palmParameterCount({ axes }: FitModel): number {
  return axes.length + 2;
}
