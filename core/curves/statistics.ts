import { agCurve } from "./functions/ag.ts";
import { fFunction } from "./functions/f.ts";
import { gFunction } from "./functions/g.ts";
import { jFunction } from "./functions/j.ts";
import { kFunction } from "./functions/k.ts";
import { lFunction } from "./functions/l.ts";
import { muFunction } from "./functions/mu.ts";
import { pairCorrelation } from "./functions/pcf.ts";

/** The curves that need nothing but places, in the order in which forms offer them. */
export const STATISTICS = [agCurve, muFunction, gFunction, fFunction, jFunction, kFunction, lFunction, pairCorrelation]
  .map(({ name }) => name);
