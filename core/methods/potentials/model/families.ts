export const FAMILY_NAMES = ["linear-gaussian", "gaussian", "lennard-jones", "soft-core"] as const;

export type FamilyName = typeof FAMILY_NAMES[number];

/** Lennard-Jones's powers: the repulsive one, then the lesser, attractive one. */
export type Powers = readonly [number, number];

/** The scale on which a shape is searched. */
export interface ShapeScale {
  shapeAt(position: number): number;
  positionOf(shape: number): number;
  /** The positions between which it is searched. */
  range(dimension: number): [number, number];
  /** The positions from which searches start. */
  grid: number[];
  /** Whether −c is the same shape as c, which turns a bound at 0 into a smooth fold. */
  folds: boolean;
  /** The position in symbols. */
  formula: string;
}

/**
 * A potential free of units. Distance is counted in a length of the potential's own, 1/√β or σ, and `shape` is α in
 * those terms, or the exponent. Fitting and simulating both take Φ from here.
 */
export interface PotentialFamily {
  title: string;
  formula: string;
  shapeName: "alpha" | "exponent";
  scaleName: "beta" | "sigma";
  shapeScale: ShapeScale;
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
  /** The powers of 1/r as which Φ rises in the core and fades in the tail. Left out, the shape is any that is searched. */
  powers?(shape?: number): Powers;
}

/** A free exponent stops here, where the core is all but hard: Φ falls from 1 to 0.01 within an eighth of σ. */
export const MAX_SEARCHED_EXPONENT = 40;

/** −log(1 + (height − 1) exp(−squared)), without the cancellation that the formula has near zero and far out. */
function bellEnergy(height: number, squared: number): number {
  if (squared > 60) return 0;
  const bell = Math.exp(-squared);
  return squared < 1e-3 ? -Math.log(height * bell - Math.expm1(-squared)) : -Math.log1p((height - 1) * bell);
}

function bellFadesBy(height: number, tolerance: number): number {
  return Math.sqrt(Math.max(0, Math.log(height / -Math.expm1(-tolerance))));
}

/** Closer together about 1, where a Gaussian potential turns from repelling to attracting. */
const BELL_SHAPES = [
  [0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97],
  [1.03, 1.1, 1.25, 1.5, 2, 2.6, 3.4, 4.5, 6, 8, 12, 20, 35, 70, 150, 400, 1e3, 1e4, 1e5],
].flat();

/** α up to 300,000. */
function bellScale(formula: string): ShapeScale {
  const positionOf = (shape: number) => Math.asinh(Math.sqrt(shape));
  const grid = BELL_SHAPES.map(positionOf);
  return {
    shapeAt: (position) => Math.sinh(position) ** 2,
    positionOf,
    range: () => [-7, 7],
    grid,
    folds: true,
    formula,
  };
}

const bell = { shapeName: "alpha", scaleName: "beta", hasHardCore: false, size: () => 1 } satisfies Partial<
  PotentialFamily
>;

function superscript(power: number): string {
  return Number.isInteger(power)
    ? [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")
    : `^${power}`;
}

function lennardJones([n, m]: Powers): PotentialFamily {
  /** The distance at which r⁻ⁿ − αr⁻ᵐ comes down to `level`. With x = r⁻ᵐ the curve is convex, so Newton's steps fall to it. */
  function distanceAt(shape: number, level: number): number {
    if (n === 2 * m && shape <= 0) return ((Math.sqrt(shape ** 2 + 4 * level) - shape) / (2 * level)) ** (1 / m);
    const power = n / m;
    let x = shape < 0
      ? Math.min(level ** (1 / power), -level / shape)
      : Math.max((2 * level) ** (1 / power), (2 * shape) ** (1 / (power - 1)));
    for (let step = Infinity; step > 1e-13 * x; x -= step) {
      step = (x ** power - shape * x - level) / (power * x ** (power - 1) - shape);
    }
    return x ** (-1 / m);
  }
  const isUsual = n === 12 && m === 6;
  return {
    title: "Lennard-Jones",
    formula: `Φ(r) = (σ/r)${superscript(n)} − α(σ/r)${superscript(m)}`,
    shapeName: "alpha",
    scaleName: "sigma",
    // α from about −10 to 10.
    shapeScale: {
      shapeAt: (position) => 2 * Math.sinh(position),
      positionOf: (shape) => Math.asinh(shape / 2),
      range: () => [-2.3, 2.3],
      grid: Array.from({ length: 23 }, (_, i) => 0.208 * (i - 11)),
      folds: false,
      formula: "asinh(α/2)",
    },
    alphaPower: 0,
    hasHardCore: true,
    energy(shape, squared) {
      const tail = isUsual ? 1 / (squared * squared * squared) : squared ** (-m / 2);
      return tail * ((isUsual ? tail : squared ** ((m - n) / 2)) - shape);
    },
    fadesBy: (shape, tolerance) => distanceAt(-Math.abs(shape), tolerance),
    well: (shape) => shape > 0 ? (n / (m * shape)) ** (1 / (n - m)) : undefined,
    crossing: (shape) => shape > 0 ? shape ** (-1 / (n - m)) : undefined,
    size: (shape) => n === 2 * m ? Math.exp(-Math.asinh(shape / 2) / m) : distanceAt(shape, 1),
    powers: () => [n, m],
  };
}

export const USUAL_POWERS: Powers = [12, 6];

export const families: Record<FamilyName, PotentialFamily> = {
  "linear-gaussian": {
    ...bell,
    title: "linear-Gaussian",
    formula: "Φ(r) = −log(1 + (αr − 1) exp(−βr²))",
    shapeScale: bellScale("asinh √(α/√β)"),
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
    shapeScale: bellScale("asinh √α"),
    alphaPower: 0,
    energy: bellEnergy,
    fadesBy: (shape, tolerance) => bellFadesBy(Math.abs(shape - 1), tolerance),
    well: (shape) => shape > 1 ? 0 : undefined,
    crossing: () => undefined,
  },
  "lennard-jones": lennardJones(USUAL_POWERS),
  "soft-core": {
    title: "soft-core",
    formula: "Φ(r) = (σ/r)ⁿ",
    shapeName: "exponent",
    scaleName: "sigma",
    // Nearer to the dimension, the energy lies mostly in pairs that are further apart than the window is wide.
    shapeScale: {
      shapeAt: Math.exp,
      positionOf: Math.log,
      range: (dimension) => [Math.log(dimension + 1), Math.log(MAX_SEARCHED_EXPONENT)],
      grid: [3.1, 4.1, 5.5, 7, 9, 12, 16, 21, 28, 39].map(Math.log),
      folds: false,
      formula: "the logarithm of the exponent",
    },
    alphaPower: 0,
    hasHardCore: true,
    energy: (exponent, squared) => Math.min(1e300, squared ** (-exponent / 2)),
    fadesBy: (exponent, tolerance) => tolerance ** (-1 / exponent),
    well: () => undefined,
    crossing: () => undefined,
    size: () => 1,
    powers: (exponent = MAX_SEARCHED_EXPONENT) => [exponent, exponent],
  },
};

let lastAsked = families["lennard-jones"];

export function familyOf({ family, powers }: { family: FamilyName; powers?: Powers }): PotentialFamily {
  if (!powers) return families[family];
  const [n, m] = lastAsked.powers!();
  return n === powers[0] && m === powers[1] ? lastAsked : lastAsked = lennardJones(powers);
}

/** The step in log distance at which a cubic follows Φ to about a thousandth, or a hundredth for any exponent. */
export function resolutionOf({ powers }: PotentialFamily, shape?: number): number {
  if (!powers) return 0.125;
  const [steepest] = powers(shape);
  return Math.min(0.05, (shape === undefined && steepest === MAX_SEARCHED_EXPONENT ? 0.8 : 0.6) / steepest);
}
