import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { findFitModel } from "../../core/methods/clusters/fit/fit-models.ts";
import { kernelFamilies } from "../../core/methods/clusters/model/kernels.ts";
import {
  integrateSiblingDensity,
  siblingDensityOf,
  siblingDistribution,
} from "../../core/methods/clusters/model/sibling-density.ts";
import { integrate } from "../../core/numeric/quadrature.ts";
import { Random } from "../../core/numeric/random.ts";
import { assertNear } from "../support/assertions.js";

const family = (name) => kernelFamilies.find((candidate) => candidate.name === name);
const EXAMPLES = {
  thomas: { sigma: 0.7 },
  matern: { rho: 1.5 },
  exponential: { beta: 2 },
  "inverse-power": { p: 1.5, c: 0.3 },
  "gaussian-mixture": { a: 0.3, sigma1: 0.1, sigma2: 1 },
};
const example = (name) => family(name).create(EXAMPLES[name]);

/** The convolution of the kernel with itself in polar coordinates, over parents nearer to the first sibling. */
function polarConvolution({ density }, r) {
  const around = (near) =>
    integrate(
      (angle) => {
        const far = Math.sqrt(r * r + near * near - 2 * r * near * Math.cos(angle));
        return density(far) / (2 * Math.PI * far);
      },
      Math.acos(Math.min(1, r / (2 * near))),
      Math.PI,
      1e-10,
    );
  const along = (logNear) => Math.exp(logNear) * density(Math.exp(logNear)) * around(Math.exp(logNear));
  const middle = Math.log(r / 2);
  return 2 / Math.PI * (integrate(along, middle - 35, middle, 1e-10) + integrate(along, middle, middle + 25, 1e-10));
}

describe("the numerical sibling density", () => {
  for (const name of ["thomas", "matern", "gaussian-mixture"]) {
    it(`agrees with the closed form of ${name}`, () => {
      const kernel = example(name), radii = [1e-4, 0.01, 0.3, 1, 1.4, 1.6, 2.5, 2.99, 3.5];
      const tolerance = { rel: name === "matern" ? 2e-5 : 1e-5, abs: 1e-9 };
      assertNear(radii.map((r) => integrateSiblingDensity(kernel, r)), radii.map(kernel.sibling), tolerance);
    });
  }

  it("gives β² K₀(βr)/2π for the exponential kernel", () => {
    // K₀ at 0.1, 1 and 5, from R's besselK.
    const bessel = [2.427069024702017, 0.4210244382407083, 0.003691098334042594];
    const found = [0.05, 0.5, 2.5].map((r) => integrateSiblingDensity(example("exponential"), r));
    assertNear(found, bessel.map((value) => 4 * value / (2 * Math.PI)), { rel: 1e-8 });
  });

  it("agrees with a plain convolution for heavy tails", () => {
    for (const [p, r] of [[1.1, 1e-3], [1.1, 300], [1.5, 1], [3, 0.2], [3, 40], [40, 0.1]]) {
      const kernel = family("inverse-power").create({ p, c: 1 });
      assertNear(integrateSiblingDensity(kernel, r), polarConvolution(kernel, r), { rel: 1e-8 }, `p = ${p} at ${r}`);
    }
  });

  it("is tabulated without loss", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const names = fc.constantFrom("exponential", "inverse-power");
    await fc.assert(
      fc.property(names, between(-9, 9), between(-2.9, 4.9), between(-9, 2), (name, logLength, shape, logRatio) => {
        const { axes, create, paramsAt } = family(name), point = [Math.exp(logLength), shape].slice(0, axes.length);
        const r = Math.exp(logLength + logRatio), direct = integrateSiblingDensity(create(paramsAt(point)), r);
        assertNear(findFitModel(name).sibling(point)(r), direct, { rel: 1e-7 });
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("integrates to the closed form of (3.2) for thomas", () => {
    const radii = [0, 0.01, 1, 2, 9], kernel = example("thomas");
    const expected = radii.map((r) => -Math.expm1(-r * r / (4 * 0.49)));
    assertNear(siblingDistribution(radii, kernel.scale)(kernel.sibling), expected, { rel: 1e-7 });
  });

  for (const name of Object.keys(EXAMPLES)) {
    it(`matches the distances between simulated siblings of ${name}`, () => {
      const kernel = example(name), random = new Random(3, name), count = 40000, radii = [0.05, 0.3, 1, 2.5, 20];
      const draw = () => kernel.draw?.(random, 2) ?? kernel.quantile(random.uniform());
      const distances = Array.from({ length: count }, () => {
        const first = draw(), second = draw(), angle = Math.PI * random.uniform();
        return Math.hypot(first - second * Math.cos(angle), second * Math.sin(angle));
      });
      const expected = siblingDistribution(radii, kernel.scale)(siblingDensityOf(kernel));
      assertNear(radii.map((r) => distances.filter((d) => d <= r).length / count), expected, { abs: 0.008 });
      assertNear(integrate(kernel.density, 0, kernel.quantile(0.8)), 0.8, { rel: 1e-9 }, "the quantile");
    });
  }

  it("has an example here of every kernel", () => {
    assert.deepEqual(kernelFamilies.map(({ name }) => name), Object.keys(EXAMPLES));
  });
});
