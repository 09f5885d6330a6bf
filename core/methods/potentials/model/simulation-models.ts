import { z } from "zod";
import { InputError } from "../../../errors.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import type { Random } from "../../../numeric/random.ts";
import { definePointModel, type PointModel, type SimulatedPoints } from "../../../simulation/model.ts";
import { pointCount } from "../../../simulation/uniform-models.ts";
import { capitalise, formatNumber, plural } from "../../../text/format.ts";
import { collapses } from "./collapse.ts";
import { chooseSetting, edgeParam } from "./edges.ts";
import { equilibriumSampler } from "./equilibrium.ts";
import { families, type FamilyName } from "./families.ts";
import { MetropolisChain } from "./metropolis.ts";
import { MAX_HARD_CORE_ALPHA, type Potential, potentialOf, type PotentialParameters, reachOf } from "./potential.ts";
import { checkTailPower, checkWellDepth, choosePowers, exponentParam, powerParams } from "./power-params.ts";
import type { GibbsSetting } from "./setting.ts";

const MAX_STEPS = 1e10;

const runParams = {
  n: pointCount.default(100),
  edge: edgeParam.meta({
    ...edgeParam.meta(),
    description: "Whether opposite sides are joined. When left out, a box is wrapped and any other window is not.",
  }),
  sweeps: z.int().min(1).optional().meta({
    title: "Sweeps",
    description:
      "Stop after offering each point this many moves from a uniform start. Left out, it runs to equilibrium.",
  }),
};

type Params =
  & PotentialParameters
  & z.output<z.ZodObject<typeof runParams>>
  & Partial<Record<keyof typeof powerParams, number>>;

const COLLAPSE =
  "This potential attracts without a hard core, so at equilibrium nearly all points collapse into one clump.";

const STATE_WARNINGS = {
  settled: [],
  drifting: ["The energy was still falling when the run ended, so this pattern may be short of equilibrium."],
  clumped: [COLLAPSE],
};

function plan(
  family: FamilyName,
  params: Params,
  window: StudyWindow,
): { potential: Potential; setting: GibbsSetting } {
  const setting = chooseSetting(window, params.n, params.edge, "model."), { dimension } = setting;
  if (params.exponent) checkTailPower("exponent", params.exponent, dimension, "model.exponent");
  const potential = potentialOf(family, params, choosePowers(params, dimension, "model."));
  if (potential.powers) checkWellDepth(potential, "model.alpha");
  const reach = reachOf(potential);
  if (setting.periodic && reach >= setting.reachLimit) {
    throw new InputError(
      `The potential reaches ${formatNumber(reach)}, but on a torus it must reach less than half the short side, ` +
        `${formatNumber(setting.reachLimit)}. Use a shorter range, a larger window, or free edges (edge "window").`,
      `model.${families[family].scaleName}`,
    );
  }
  if (params.n * (params.sweeps ?? 0) > MAX_STEPS) {
    throw new InputError(`Points times sweeps must be at most ${formatNumber(MAX_STEPS)}.`, "model.sweeps");
  }
  return { potential, setting };
}

function shortRunSampler(
  potential: Potential,
  setting: GibbsSetting,
  sweeps: number,
): (random: Random) => SimulatedPoints {
  const chain = new MetropolisChain(potential, setting), tuning = Math.min(100, Math.floor(sweeps / 2));
  const warnings = [
    `This is the state after ${plural(sweeps, "sweep")} from a uniform start, not a draw from equilibrium.`,
  ];
  if (collapses(potential, setting)) warnings.push(COLLAPSE);
  return (random) => {
    chain.start(random);
    chain.burnIn(tuning, random);
    chain.run(sweeps - tuning, random);
    return { coordinates: chain.coordinates(), warnings };
  };
}

function gibbsModel(
  family: FamilyName,
  description: string,
  parameters: z.ZodRawShape,
  example: Record<string, number>,
): PointModel {
  const { title, formula } = families[family];
  return definePointModel({
    name: family,
    example,
    title: `${capitalise(title)} potential`,
    description: `${description} ${formula}.`,
    params: z.strictObject({ ...parameters, ...runParams }) as z.ZodObject as z.ZodObject & z.ZodType<Params>,
    expectedCount(params: Params, window) {
      const { potential, setting } = plan(family, params, window);
      if (params.sweeps === undefined && collapses(potential, setting)) {
        const remedy = "Give a number of sweeps for a short run from a uniform start, or use a cluster model.";
        throw new InputError(`${COLLAPSE} ${remedy}`, "model.sweeps");
      }
      return params.n;
    },
    sampler(params: Params, window) {
      const { potential, setting } = plan(family, params, window);
      if (params.sweeps !== undefined) return shortRunSampler(potential, setting, params.sweeps);
      const draw = equilibriumSampler(potential, setting);
      return (random) => {
        const { coordinates, state } = draw(random);
        return { coordinates, warnings: STATE_WARNINGS[state] };
      };
    },
  });
}

const alpha = (range: z.ZodNumber, description: string) =>
  range.default(0).meta({ title: "α", description, basic: true });

const beta = z.number().positive().meta({
  title: "β",
  description: "Sets the range: the interaction fades by a distance of about 2/√β.",
  basic: true,
});

const sigma = z.number().positive().meta({
  title: "σ",
  description: "About the least distance between points.",
  basic: true,
});

export const potentialModels: PointModel[] = [
  gibbsModel("linear-gaussian", "Points repel close up, and may attract further out:", {
    alpha: alpha(z.number().min(0), "0 only repels. Otherwise points attract beyond a distance of 1/α."),
    beta,
  }, { beta: 300 }),
  gibbsModel("gaussian", "Points repel softly, or attract:", {
    alpha: alpha(
      z.number().min(0),
      "How likely two points are at one place, beside chance: under 1 repels, over 1 attracts.",
    ),
    beta,
  }, { beta: 300 }),
  gibbsModel("lennard-jones", "Points keep out of a hard core, and may attract just outside it:", {
    alpha: alpha(
      z.number().min(-MAX_HARD_CORE_ALPHA).max(MAX_HARD_CORE_ALPHA),
      "0 or less only repels. Above 0 there is an attractive well, of depth α²/4 at the usual powers.",
    ),
    sigma,
    ...powerParams,
  }, { alpha: 1, sigma: 0.05 }),
  gibbsModel("soft-core", "Points keep out of a core whose edge is as soft or as hard as the exponent makes it:", {
    sigma,
    exponent: exponentParam.default(12).meta({
      title: "Exponent n",
      description: "Above the dimension. The higher, the harder the core.",
      basic: true,
    }),
  }, { sigma: 0.05, exponent: 8 }),
];
