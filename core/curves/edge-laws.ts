import { findRoot } from "../numeric/optimise.ts";
import { betaCdf, gammaCdf, gammaSurvival, logGamma, logGammaRatio, unitBallVolume } from "../numeric/special.ts";

export const LAWS = ["nearest", "reciprocal", "roberts", "watanabe"] as const;
export type Law = typeof LAWS[number];

export const LAW_TITLES: Record<Law, string> = {
  nearest: "Nearest-neighbour law",
  reciprocal: "Reciprocal-pair law",
  roberts: "Roberts's law",
  watanabe: "Watanabe's law",
};

/** The share of a unit ball that lies in another, one unit away. */
function lensShare(dimension: number): number {
  return betaCdf((dimension + 1) / 2, 0.5, 0.75);
}

/** C in P(R > r) = exp(−λ C rᵘ): the volume that an edge of unit length needs empty. */
function emptyVolume(law: Law, dimension: number): number {
  const lens = lensShare(dimension);
  return unitBallVolume(dimension) * { nearest: 1, reciprocal: 2 - lens, roberts: 0.5, watanabe: 1 - lens }[law];
}

/** The share of a random pattern's points whose nearest neighbour has them as its own. */
export function reciprocalShare(dimension: number): number {
  return 1 / (2 - lensShare(dimension));
}

/** The law of an edge's length R in a Poisson pattern without boundary: λ C Rᵘ is gamma with shape k. */
export class EdgeLaw {
  /** The length at which λ C rᵘ is 1. */
  readonly scale: number;

  constructor(law: Law, private readonly dimension: number, intensity: number, private readonly k = 1) {
    this.scale = (intensity * emptyVolume(law, dimension)) ** (-1 / dimension);
  }

  get mean(): number {
    return this.scale * Math.exp(logGammaRatio(this.k, 1 / this.dimension));
  }

  get sd(): number {
    const power = 1 / this.dimension;
    return this.mean * Math.sqrt(Math.expm1(logGammaRatio(this.k, 2 * power) - 2 * logGammaRatio(this.k, power)));
  }

  cdf(r: number): number {
    return gammaCdf(this.k, (r / this.scale) ** this.dimension);
  }

  density(r: number): number {
    const { dimension, k, scale } = this, x = r / scale;
    const logPower = dimension * k === 1 ? 0 : (dimension * k - 1) * Math.log(x);
    return dimension / scale * Math.exp(logPower - x ** dimension - logGamma(k));
  }

  quantile(probability: number): number {
    const beyond = this.k + 50 * Math.sqrt(this.k);
    return this.scale * findRoot((x) => gammaCdf(this.k, x) - probability, 0, beyond) ** (1 / this.dimension);
  }
}

/** The density of an edge's length in the Delaunay triangulation of a Poisson pattern in the plane. */
export function delaunayDensity(intensity: number, r: number): number {
  const x = r * Math.sqrt(intensity), exponent = Math.PI * x * x / 4;
  return Math.PI / 3 * intensity * r * (x * Math.exp(-exponent) + gammaSurvival(0.5, exponent));
}
