import { factorise, solveUpper } from "../../../../numeric/cholesky.ts";
import type { Random } from "../../../../numeric/random.ts";
import type { ModelSpace } from "./candidates.ts";
import type { LinearDesign } from "./design.ts";
import type { Expansion } from "./event-sum.ts";
import type { LinearFit } from "./fit-form.ts";
import { Likelihood } from "./likelihood.ts";
import type { IntensityModel } from "../../model/linear/response.ts";

export interface Uncertainty {
  /** Of any smooth function of the model, by the delta method; NaN if the data do not determine the coefficients. */
  standardError(quantity: (model: IntensityModel) => number): number;
  /** Draws from the estimates' normal law, with the decays kept within their range. */
  plausibleModel(random: Random): IntensityModel;
  isDetermined: boolean;
  /** For each source, whether the errors allow for its decay being estimated. */
  decayIsFree: boolean[];
  /** Whether the fitted intensity is anywhere clipped. */
  isClipped: boolean;
}

/** The step in the logarithm of a decay, for derivatives. */
const STEP = 1e-4;

export function isAtLimit(decay: number, limit: number): boolean {
  return Math.abs(Math.log(decay / limit)) < 1e-3;
}

/** The sets of sources that move together, one for each decay that was estimated inside its range. */
function freeDecays({ terms, decays }: LinearFit, { sharedDecay, decayRange }: ModelSpace): number[][] {
  const isFree = (source: number) => terms[source] > 0 && !decayRange.some((limit) => isAtLimit(decays[source], limit));
  const sources = [...terms.keys()].filter(isFree);
  return sharedDecay && sources.length > 0 ? [sources] : sources.map((source) => [source]);
}

function movedDecays({ decays }: LinearFit, groups: number[][], steps: ArrayLike<number>): number[] {
  return decays.map((decay, source) =>
    decay * Math.exp(steps[groups.findIndex((group) => group.includes(source))] ?? 0)
  );
}

/** Minus the Hessian in the coefficients and then the log decays: exact in the first, by differences in the second. */
function observedInformation(
  design: LinearDesign,
  fit: LinearFit,
  groups: number[][],
  centre: Expansion,
): Float64Array {
  const count = fit.coefficients.length, size = count + groups.length, matrix = new Float64Array(size * size);
  for (let row = 0; row < count; row++) {
    matrix.set(centre.curvature.subarray(row * count, (row + 1) * count), row * size);
  }
  const bothWays = (...moving: number[]) =>
    [STEP, -STEP].map((step) => {
      const decays = movedDecays(fit, groups, groups.map((_, group) => moving.includes(group) ? step : 0));
      return new Likelihood(design, { terms: fit.terms, decays }).expand(Float64Array.from(fit.coefficients));
    });
  const bend = ([up, down]: Expansion[]) => (2 * centre.value - up.value - down.value) / STEP ** 2;
  const diagonal = (group: number) => (count + group) * (size + 1);
  for (let group = 0; group < groups.length; group++) {
    const [up, down] = bothWays(group), row = (count + group) * size;
    for (let j = 0; j < count; j++) matrix[row + j] = (down.gradient[j] - up.gradient[j]) / (2 * STEP);
    matrix[diagonal(group)] = bend([up, down]);
    for (let other = 0; other < group; other++) {
      matrix[row + count + other] = (bend(bothWays(group, other)) - matrix[diagonal(group)] - matrix[diagonal(other)]) /
        2;
    }
  }
  return matrix;
}

/** From the observed information. Where that has no inverse with the decays in it, they are taken as known. */
export function uncertaintyOf(design: LinearDesign, fit: LinearFit, space: ModelSpace): Uncertainty {
  const likelihood = new Likelihood(design, fit), centre = likelihood.expand(Float64Array.from(fit.coefficients));
  const { isClipped } = likelihood.integral, count = fit.coefficients.length;
  for (const groups of [freeDecays(fit, space), []]) {
    const size = count + groups.length, factor = observedInformation(design, fit, groups, centre);
    if (!factorise(factor, size)) continue;
    // The columns of L⁻ᵀ are independent directions, each one standard error long.
    const probes = Array.from({ length: size }, (_, axis) => {
      const direction = solveUpper(factor, new Float64Array(size).with(axis, 1));
      const step = 1e-4 / Math.max(1, ...direction.subarray(count).map(Math.abs));
      const [up, down] = [step, -step].map((length) => {
        const decays = movedDecays(fit, groups, direction.subarray(count).map((part) => length * part));
        return design.modelOf(
          { terms: fit.terms, decays },
          fit.coefficients.map((at, j) => at + length * direction[j]),
        );
      });
      return { up, down, step };
    });
    return {
      standardError: (quantity) =>
        Math.hypot(...probes.map(({ up, down, step }) => (quantity(up) - quantity(down)) / (2 * step))),
      plausibleModel(random) {
        const shift = solveUpper(factor, new Float64Array(size).map(() => random.normal())),
          [low, high] = space.decayRange;
        const decays = movedDecays(fit, groups, shift.subarray(count)).map((decay) =>
          Math.min(high, Math.max(low, decay))
        );
        return design.modelOf({ terms: fit.terms, decays }, fit.coefficients.map((at, j) => at + shift[j]));
      },
      isDetermined: true,
      decayIsFree: fit.terms.map((_, source) => groups.flat().includes(source)),
      isClipped,
    };
  }
  return {
    standardError: () => NaN,
    plausibleModel: () => design.modelOf(fit, fit.coefficients),
    isDetermined: false,
    decayIsFree: fit.terms.map(() => false),
    isClipped,
  };
}
