export const FAMILY_NAMES = ["linear-gaussian", "gaussian", "lennard-jones"] as const;

export type FamilyName = typeof FAMILY_NAMES[number];

/**
 * A potential free of units. Distance is counted in a length of the potential's own, 1/√β or σ, and `shape` is α in
 * those terms. Fitting and simulating both take Φ from here.
 */
export interface PotentialFamily {
  title: string;
  formula: string;
  /** The parameter beside α. */
  scaleName: "beta" | "sigma";
  /** α is `shape` × length^−alphaPower. */
  alphaPower: number;
  /** Whether Φ rises fast enough at zero to keep points apart, however they attract. */
  hasHardCore: boolean;
  /** Φ at a squared distance. */
  energy(shape: number, squared: number): number;
  /** A distance beyond which |Φ| stays under a small tolerance. */
  fadesBy(shape: number, tolerance: number): number;
  /** Where Φ is lowest, if it is negative anywhere. */
  well(shape: number): number | undefined;
  /** Where Φ changes sign, if it does. */
  crossing(shape: number): number | undefined;
  /** The radius of the core, or of the bell. With it held, the likelihood changes little as the shape does. */
  size(shape: number): number;
  /** In sizes: distances between which exp(−Φ) is gentle enough for one quadrature rule. */
  panels: number[];
  /** The step in log distance at which a cubic follows Φ to about a thousandth. */
  resolution: number;
}

/** −log(1 + (height − 1) exp(−squared)), without the cancellation that the formula has near zero and far out. */
function bellEnergy(height: number, squared: number): number {
  if (squared > 60) return 0;
  const bell = Math.exp(-squared);
  return squared < 1e-3 ? -Math.log(height * bell - Math.expm1(-squared)) : -Math.log1p((height - 1) * bell);
}

function bellFadesBy(height: number, tolerance: number): number {
  return Math.sqrt(Math.max(0, Math.log(height / -Math.expm1(-tolerance))));
}

const bell = {
  scaleName: "beta",
  hasHardCore: false,
  size: () => 1,
  panels: [0, 1.5, 3, 4.5, 6.5],
  resolution: 0.125,
} satisfies Partial<PotentialFamily>;

export const families: Record<FamilyName, PotentialFamily> = {
  "linear-gaussian": {
    ...bell,
    title: "linear-Gaussian",
    formula: "Φ(r) = −log(1 + (αr − 1) exp(−βr²))",
    alphaPower: 1,
    energy: (shape, squared) => bellEnergy(shape * Math.sqrt(squared), squared),
    fadesBy: (shape, tolerance) => bellFadesBy(Math.max(1, shape * bellFadesBy(1 + 8 * shape, tolerance)), tolerance),
    well: (shape) => shape > 0 ? (1 + Math.sqrt(1 + 2 * shape ** 2)) / (2 * shape) : undefined,
    crossing: (shape) => shape > 0 ? 1 / shape : undefined,
  },
  "gaussian": {
    ...bell,
    title: "Gaussian",
    formula: "Φ(r) = −log(1 + (α − 1) exp(−βr²))",
    alphaPower: 0,
    energy: bellEnergy,
    fadesBy: (shape, tolerance) => bellFadesBy(Math.abs(shape - 1), tolerance),
    well: (shape) => shape > 1 ? 0 : undefined,
    crossing: () => undefined,
  },
  "lennard-jones": {
    title: "Lennard-Jones",
    formula: "Φ(r) = (σ/r)¹² − α(σ/r)⁶",
    scaleName: "sigma",
    alphaPower: 0,
    hasHardCore: true,
    energy(shape, squared) {
      const sixth = 1 / (squared * squared * squared);
      return sixth * (sixth - shape);
    },
    fadesBy: (shape, tolerance) =>
      ((Math.abs(shape) + Math.sqrt(shape ** 2 + 4 * tolerance)) / (2 * tolerance)) ** (1 / 6),
    well: (shape) => shape > 0 ? (2 / shape) ** (1 / 6) : undefined,
    crossing: (shape) => shape > 0 ? shape ** (-1 / 6) : undefined,
    size: (shape) => Math.exp(-Math.asinh(shape / 2) / 6),
    panels: [0, 0.6, 0.75, 0.87, 1, 1.1, 1.2, 1.4, 1.7, 2.5],
    resolution: 0.05,
  },
};
