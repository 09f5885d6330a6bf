import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { formatNumber } from "../../../text/format.ts";
import { type Powers, USUAL_POWERS } from "./families.ts";
import { MAX_WELL_DEPTH, type Potential, wellOf } from "./potential.ts";

/** A steeper core overflows. */
export const exponentParam = z.number().gt(2).max(100);

export const powerParams = {
  repulsivePower: exponentParam.default(USUAL_POWERS[0]).meta({
    title: "Repulsive power",
    description: "For Lennard-Jones: n in (σ/r)ⁿ − α(σ/r)ᵐ. The higher, the harder the core.",
  }),
  attractivePower: exponentParam.default(USUAL_POWERS[1]).meta({
    title: "Attractive power",
    description: "For Lennard-Jones: m, which lies between the dimension and n. The lower, the longer the tail.",
  }),
};

/** At the dimension or below, the energy of the far points has no finite sum. */
export function checkTailPower(title: string, power: number, dimension: number, field: string): void {
  if (power > dimension) return;
  throw new InputError(`The ${title} is ${formatNumber(power)}, but must be above the dimension, ${dimension}.`, field);
}

/** Undefined where they are the usual ones. `prefix` leads the names of the fields that an error points at. */
export function choosePowers(
  { repulsivePower = USUAL_POWERS[0], attractivePower = USUAL_POWERS[1] },
  dimension: number,
  prefix = "",
): Powers | undefined {
  if (repulsivePower === USUAL_POWERS[0] && attractivePower === USUAL_POWERS[1]) return undefined;
  checkTailPower("attractive power", attractivePower, dimension, `${prefix}attractivePower`);
  if (repulsivePower >= attractivePower + 1) return [repulsivePower, attractivePower];
  throw new InputError(
    `The repulsive power is ${repulsivePower}, but must be at least 1 above the attractive power, ${attractivePower}.`,
    `${prefix}repulsivePower`,
  );
}

export function checkWellDepth(potential: Potential, field: string): void {
  const depth = wellOf(potential)?.depth ?? 0;
  if (depth <= MAX_WELL_DEPTH) return;
  throw new InputError(`With these powers α makes a well ${formatNumber(depth)} deep, and the limit is 100.`, field);
}
