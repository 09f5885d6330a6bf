import { z } from "zod";
import { maxSimulations } from "../../../analysis/shared-params.ts";
import { InputError } from "../../../errors.ts";
import { formatNumber } from "../../../text/format.ts";
import { comparedCandidates } from "../fit/compare.ts";
import { edgeParam } from "../model/edges.ts";
import { families, FAMILY_NAMES, MAX_SEARCHED_EXPONENT } from "../model/families.ts";
import { lengthOf, MAX_HARD_CORE_ALPHA, type PotentialCandidate, potentialOf, reachOf } from "../model/potential.ts";
import { checkTailPower, checkWellDepth, choosePowers, exponentParam, powerParams } from "../model/power-params.ts";
import type { GibbsSetting } from "../model/setting.ts";

export const fitPotentialParams = z.strictObject({
  potential: z.enum(FAMILY_NAMES).optional().meta({
    title: "Potential",
    description: "The family to fit. When left out, every family and its repulsive form are compared with Poisson.",
    labels: {
      "linear-gaussian": "Linear-Gaussian",
      "gaussian": "Gaussian",
      "lennard-jones": "Lennard-Jones",
      "soft-core": "Soft core",
    },
    basic: true,
  }),
  likelihood: z.enum(["auto", "virial", "monte-carlo"]).default("auto").meta({
    title: "Likelihood",
    description: "The virial form is instant but holds for sparse patterns only. Automatic goes on to the full " +
      "likelihood when the pattern is too crowded for it, or the window is not wrapped.",
    labels: { "auto": "Automatic", "virial": "Virial approximation", "monte-carlo": "Full, by Monte Carlo" },
    basic: true,
  }),
  fixed: z.strictObject({
    alpha: z.number().optional().meta({ title: "α", description: "0 gives the purely repulsive form." }),
    beta: z.number().positive().optional().meta({ title: "β", description: "For the two Gaussian families." }),
    sigma: z.number().positive().optional().meta({ title: "σ", description: "For Lennard-Jones and the soft core." }),
    exponent: exponentParam.optional().meta({ title: "Exponent", description: "For the soft core." }),
  }).default({}).meta({
    title: "Fixed parameters",
    description: "Parameters to hold at a value, in the data's units.",
  }),
  ...powerParams,
  edge: edgeParam.meta({
    ...edgeParam.meta(),
    description:
      "Field data end at the window, so the edges are free unless the likelihood is the virial one. Choose the " +
      "torus only for a box whose opposite sides join.",
  }),
  bootstrap: z.int().min(0).max(100_000).optional().meta({
    title: "Simulations",
    description:
      "Patterns to simulate for the intervals, for each test and for the check of fit. 0 gives the estimate " +
      "alone. When left out: 199, or 99 past 500 points, or 39 past 2,000.",
  }),
  maxSimulations,
  posteriorDraws: z.int().min(0).max(200_000).refine(
    (draws) => draws === 0 || draws >= 100,
    "expected 0, or at least 100",
  )
    .optional().meta({
      title: "Posterior draws",
      description:
        "Draws for the Bayesian potential and its band; 0 for none. When left out: 4,000, or 0 with no simulations.",
    }),
  effort: z.number().min(0.05).max(100).default(1).meta({
    title: "Monte Carlo effort",
    description:
      "Multiplies the length of the runs behind the full likelihood. Four times as much about halves their error.",
  }),
});

export type PotentialParams = z.output<typeof fitPotentialParams>;

function checkFixed({ family, fixed, powers }: PotentialCandidate, { reachLimit, dimension }: GibbsSetting): void {
  const { shapeName, scaleName, hasHardCore, title } = families[family],
    { alpha, exponent } = fixed,
    length = lengthOf(fixed);
  const [stranger] =
    Object.entries(fixed).find(([name, value]) => value !== undefined && name !== shapeName && name !== scaleName) ??
      [];
  if (stranger) {
    throw new InputError(
      `The ${title} potential has no ${stranger}: its parameters are ${shapeName} and ${scaleName}.`,
      `fixed.${stranger}`,
    );
  }
  if (exponent) checkTailPower("exponent", exponent, dimension, "fixed.exponent");
  if (powers && family !== "lennard-jones") {
    throw new InputError(
      `The two powers belong to the Lennard-Jones potential, and not to the ${title} one.`,
      "repulsivePower",
    );
  }
  if (powers && alpha) checkWellDepth({ family, shape: alpha, length: 1, powers }, "fixed.alpha");
  if (alpha !== undefined && (hasHardCore ? Math.abs(alpha) > MAX_HARD_CORE_ALPHA : alpha < 0)) {
    const wanted = hasHardCore ? `between −${MAX_HARD_CORE_ALPHA} and ${MAX_HARD_CORE_ALPHA}` : "0 or more";
    throw new InputError(`The fixed alpha is ${alpha}, but the ${title} potential needs ${wanted}.`, "fixed.alpha");
  }
  if (family === "gaussian" && alpha === 1 && length === undefined) {
    throw new InputError(
      "With alpha fixed at 1 the Gaussian potential is zero everywhere, so beta has no estimate.",
      "fixed.alpha",
    );
  }
  if (length === undefined) return;
  const shortest =
    { alpha: alpha ?? (family === "gaussian" ? 0.9 : 0), exponent: exponent ?? MAX_SEARCHED_EXPONENT }[shapeName];
  const reach = reachOf(potentialOf(family, { ...fixed, [shapeName]: shortest }, powers));
  if (reach >= reachLimit) {
    throw new InputError(
      `With ${scaleName} fixed at ${fixed[scaleName]} the potential reaches ${formatNumber(reach)}, but it must ` +
        `reach less than half the window's short side, ${formatNumber(reachLimit)}.`,
      `fixed.${scaleName}`,
    );
  }
}

/** What the parameters ask to have fitted. */
export function chooseCandidates(
  params: PotentialParams,
  setting: GibbsSetting,
): PotentialCandidate[] {
  const { potential: family, fixed } = params, powers = choosePowers(params, setting.dimension);
  if (family) {
    checkFixed({ family, fixed, powers }, setting);
    return [{ family, fixed, powers }];
  }
  if (fixed.alpha || fixed.exponent || lengthOf(fixed) !== undefined) {
    throw new InputError(
      "Choose a potential before fixing its parameters. Only alpha = 0 means the same in all.",
      "potential",
    );
  }
  return comparedCandidates(fixed.alpha === 0, powers);
}
