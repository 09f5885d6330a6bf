const THOMAS = { mu: 20, nu: 15, sigma: 0.03 };
const PARTNER = { mu: 0.3, decay: 1, selfCoefficients: [0.3] };

/** Parameters that show each model's character in the unit square, or over a period of 500. Forms start from them. */
export const MODEL_EXAMPLES: Record<string, Record<string, unknown>> = {
  "uniform": { n: 100 },
  "poisson": { intensity: 100 },
  "inhomogeneous": { polynomial: [{ coefficient: 600, powers: [2, 0] }] },
  "inhibition": { n: 100, radius: 0.06 },
  "thomas": THOMAS,
  "matern": { mu: 20, nu: 15, rho: 0.06 },
  "exponential": { mu: 20, nu: 15, beta: 40 },
  "inverse-power": { mu: 20, nu: 15, p: 3, c: 0.02 },
  "gaussian-mixture": { mu: 20, nu: 15, a: 0.4, sigma1: 0.008, sigma2: 0.04 },
  "two-thomas": { mu1: 15, nu1: 10, sigma1: 0.008, mu2: 10, nu2: 20, sigma2: 0.05 },
  "superposition": { components: [{ name: "thomas", ...THOMAS }, { name: "matern", mu: 5, nu: 30, rho: 0.15 }] },
  "linear-gaussian": { beta: 300 },
  "gaussian": { beta: 300 },
  "lennard-jones": { alpha: 1, sigma: 0.05 },
  "hawkes": { mu: 0.3, selfMass: 0.5 },
  "linear-intensity": { mu: 0.3, decay: 1, selfCoefficients: [0.3, 0.2] },
  "mutual-intensity": { first: PARTNER, second: { ...PARTNER, otherCoefficients: [0.4] } },
};
