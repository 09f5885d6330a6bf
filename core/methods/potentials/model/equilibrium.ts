import type { Random } from "../../../numeric/random.ts";
import { mean, standardDeviation } from "../../../numeric/summaries.ts";
import { crowdingOf } from "./cluster-integral.ts";
import { hasClumped } from "./collapse.ts";
import { MetropolisChain } from "./metropolis.ts";
import { type Potential, wellOf } from "./potential.ts";
import type { GibbsSetting } from "./setting.ts";

/** How many times a run that is still drifting is doubled. */
const MAX_DOUBLINGS = 4;
const READINGS = 12;

/** About how many sweeps a uniform start takes to be forgotten: more where points are crowded or stick together. */
export function settlingSweeps(potential: Potential, setting: GibbsSetting): number {
  const hindrance = Math.exp((wellOf(potential)?.depth ?? 0) + crowdingOf(potential, setting));
  return Math.ceil(Math.min(240, 24 * hindrance));
}

export interface EquilibriumDraw {
  coordinates: Float64Array;
  /** `drifting` where the energy was still falling when the run was given up. */
  state: "settled" | "drifting" | "clumped";
}

function isFalling(energies: number[]): boolean {
  const early = energies.slice(0, READINGS / 2), late = energies.slice(READINGS / 2);
  return mean(early) - mean(late) > 2.5 * standardDeviation(late) + 1;
}

/**
 * Draws patterns from the Gibbs distribution, each by a run of its own that goes on until its energy stops falling.
 * Given a `start` that is at equilibrium already, a run need only be long enough to forget it.
 */
export function equilibriumSampler(
  potential: Potential,
  setting: GibbsSetting,
  start?: Float64Array,
): (random: Random) => EquilibriumDraw {
  const chain = new MetropolisChain(potential, setting), sweeps = settlingSweeps(potential, setting);
  return (random) => {
    chain.start(random, start);
    if (start) {
      chain.burnIn(12, random);
      chain.run(Math.ceil(12 + sweeps / 6), random);
      return {
        coordinates: chain.coordinates(),
        state: hasClumped(potential, setting, chain.energy()) ? "clumped" : "settled",
      };
    }
    chain.burnIn(Math.ceil(sweeps / 2), random);
    let state: EquilibriumDraw["state"] = "drifting";
    for (let doubling = 0; doubling <= MAX_DOUBLINGS && state === "drifting"; doubling++) {
      const energies = Array.from({ length: READINGS }, () => {
        chain.run(Math.ceil(sweeps * 2 ** doubling / (2 * READINGS)), random);
        return chain.energy();
      });
      if (hasClumped(potential, setting, energies.at(-1)!)) state = "clumped";
      else if (!isFalling(energies)) state = "settled";
    }
    return { coordinates: chain.coordinates(), state };
  };
}
