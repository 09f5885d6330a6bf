import { checkFit, type FitCheck } from "../../../curves/check-fit.ts";
import { fitStanding } from "../../../curves/fit-standing.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import { defineNullModel } from "../../../simulation/null-model.ts";
import { Context } from "../../../tasks/context.ts";
import { formatPValue } from "../../../text/format.ts";
import { equilibriumSampler } from "../model/equilibrium.ts";
import type { Potential } from "../model/potential.ts";
import { createSetting, type GibbsSetting } from "../model/setting.ts";
import type { PotentialFit } from "./fit-candidate.ts";
import type { SimulationBudget } from "./ratio-tests.ts";

interface GibbsDraws {
  potential: Potential;
  setting: GibbsSetting;
  start?: Float64Array;
}

const gibbsNull = defineNullModel<GibbsDraws>({
  name: "gibbs",
  source: "the fitted model",
  sampler: ({ potential, setting, start }) => equilibriumSampler(potential, setting, start),
});

/** The setting is a torus about the window, and what falls in the window is kept. */
const cutOutNull = defineNullModel<GibbsDraws>({
  name: "gibbs-cut-out",
  source: "the fitted model, with no walls",
  sampler({ potential, setting, start }, window) {
    const draw = equilibriumSampler(potential, setting, start), { dimension } = setting;
    return (random) => {
      const { coordinates } = draw(random),
        inside = Uint8Array.from({ length: setting.count }, (_, i) => Number(window.contains(coordinates, i)));
      return { coordinates: coordinates.filter((_, at) => inside[Math.floor(at / dimension)]) };
    };
  },
});

/** A window that fills less of its bounding box would take too many points outside it. */
const MIN_FILL = 0.2;

/**
 * With free edges the model's points press against the boundary as against a wall, which those of a field plot do not.
 * So a potential that fails as it was fitted is tried again on patterns cut from a wider one, and the better check stands.
 */
export async function checkPotential(
  pattern: Pattern,
  { potential, monteCarlo }: PotentialFit,
  setting: GibbsSetting,
  budget: SimulationBudget,
  context: Context,
): Promise<FitCheck> {
  const options = { ...budget, periodic: setting.periodic };
  const asFitted = await checkFit(
    pattern,
    gibbsNull({ potential, setting, start: monteCarlo?.state }),
    options,
    context,
  );
  const { min, max } = createWindow(setting.window),
    box = createWindow({ kind: "box", min: [...min], max: [...max] }),
    fill = setting.volume / box.volume;
  if (setting.periodic || fill < MIN_FILL || ["fits", "unchecked"].includes(fitStanding(asFitted))) return asFitted;
  const torus = createSetting(box, Math.round(setting.count / fill), true);
  const start = equilibriumSampler(potential, torus)(context.random("cut-out")).coordinates;
  const cutOut = await checkFit(pattern, cutOutNull({ potential, setting: torus, start }), options, context);
  if (cutOut.pValue <= asFitted.pValue) return asFitted;
  const method = `${cutOut.method} These were simulated on a torus and cut to the window, as those with free edges ` +
    `differed more from the data (${formatPValue(asFitted.pValue)}).`;
  return { ...cutOut, method };
}
