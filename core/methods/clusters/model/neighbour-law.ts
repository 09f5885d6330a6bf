import { scaledBessel } from "../../../numeric/scaled-bessel.ts";
import { splitThomasPair, type ThomasPair } from "./processes.ts";

/** One Thomas process's part in the nearest-neighbour law at one distance r. Slopes are derivatives in r. */
interface Terms {
  /** −log(1 − F) */
  void: number;
  voidSlope: number;
  /** J: the chance that a point has no sibling within r. */
  alone: number;
  aloneSlope: number;
}

const STEPS = 96;
/** A parent this many σ inside or outside the circle has all its offspring, or none, within it. */
const MARGIN = 7;

/** Tabulates P(x, r), the chance that an offspring of a parent at distance x falls within r, which has no μ or ν in it. */
function thomasTerms(distance: number, sigma: number): (mu: number, nu: number) => Terms {
  const r = distance / sigma, near = Math.max(0, r - MARGIN), far = r + MARGIN, step = (far - near) / STEPS;
  const rice = (order: 0 | 1, x: number) => r * Math.exp(-0.5 * (x - r) ** 2) * scaledBessel(order, x * r);
  const [within, slope, area, parents] = [0, 1, 2, 3].map(() => new Float64Array(STEPS + 1));
  for (let i = STEPS, before = 0; i >= 0; i--) {
    // P falls with x at the rate rice(1, x), and rises with r at the rate rice(0, x). Both sums are Simpson's.
    const x = near + i * step, fall = rice(1, x);
    if (i < STEPS) within[i] = within[i + 1] + step * (before + 4 * rice(1, x + step / 2) + fall) / 6;
    before = fall;
    slope[i] = rice(0, x) / sigma;
    const weight = x * step / 3 * (i === 0 || i === STEPS ? 1 : i % 2 === 1 ? 4 : 2);
    area[i] = 2 * Math.PI * weight;
    parents[i] = weight * Math.exp(-x * x / 2);
  }
  const nearParents = -Math.expm1(-near * near / 2), farParents = Math.exp(-far * far / 2);
  return (mu, nu) => {
    const fertile = -Math.expm1(-nu);
    let covered = Math.PI * near * near * fertile, coveredSlope = 0;
    let alone = nearParents * Math.exp(-nu) + farParents, joined = nearParents * fertile, joinedSlope = 0;
    for (let i = 0; i <= STEPS; i++) {
      const expected = nu * within[i], none = Math.exp(-expected), rate = nu * none * slope[i];
      const some = expected < 1e-5 ? expected * (1 - expected / 2) : 1 - none;
      covered += area[i] * some;
      coveredSlope += area[i] * rate;
      alone += parents[i] * none;
      joined += parents[i] * some;
      joinedSlope += parents[i] * rate;
    }
    const perArea = mu * sigma * sigma;
    // Whichever of J and 1 − J is small is the one that the sums give accurately.
    alone = joined < 0.5 ? 1 - joined : alone;
    return { void: perArea * covered, voidSlope: perArea * coveredSlope, alone, aloneSlope: -joinedSlope };
  };
}

/** The law of the nearest-neighbour distance at r under two Thomas processes: log(1 − G), and g/(1 − G). */
export function neighbourLaw(
  r: number,
  sigma1: number,
  sigma2: number,
): (pair: ThomasPair) => { logSurvival: number; hazard: number } {
  const tightTerms = thomasTerms(r, sigma1), wideTerms = thomasTerms(r, sigma2);
  return (pair) => {
    const { a } = pair, { mu1, nu1, mu2, nu2 } = splitThomasPair(pair);
    const tight = tightTerms(mu1, nu1), wide = wideTerms(mu2, nu2);
    const alone = Math.max(1e-300, a * tight.alone + (1 - a) * wide.alone);
    return {
      logSurvival: Math.log(alone) - tight.void - wide.void,
      hazard: tight.voidSlope + wide.voidSlope - (a * tight.aloneSlope + (1 - a) * wide.aloneSlope) / alone,
    };
  };
}
