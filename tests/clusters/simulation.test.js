import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { componentsOf } from "../../core/methods/clusters/model/processes.ts";
import { clusterModels } from "../../core/methods/clusters/model/simulation-models.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { mean, standardDeviation } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { square } from "./support.js";

const holed = createWindow({ kind: "polygon", rings: [[0, 0, 2, 0, 0, 2], [0.2, 0.2, 0.2, 0.6, 0.6, 0.6, 0.6, 0.2]] });
const cube = createWindow({ kind: "box", min: [0, 0, 0], max: [1, 1, 1] });
const thomas = { name: "thomas", mu: 10, nu: 5, sigma: 0.2 };
const heavy = { name: "inverse-power", mu: 10, nu: 5, p: 1.1, c: 0.01 };
const specs = [
  thomas,
  heavy,
  { name: "matern", mu: 10, nu: 5, rho: 0.3 },
  { name: "exponential", mu: 500, nu: 0.1, beta: 4 },
  { name: "gaussian-mixture", mu: 10, nu: 5, a: 0.3, sigma1: 0.01, sigma2: 0.4 },
  { name: "two-thomas", lambda: 50, c1: 1, c2: 4, a: 0.3, sigma1: 0.01, sigma2: 0.2 },
  { name: "superposition", components: [thomas, heavy, { name: "matern", mu: 2, nu: 9, rho: 0.1 }] },
];

function open({ name, ...given }, window) {
  const model = clusterModels.find((other) => other.name === name), params = model.params.parse(given);
  return { expected: model.expectedCount(params, window), draw: model.sampler(params, window) };
}

function samples(spec, window, count) {
  const { draw } = open(spec, window);
  return Array.from({ length: count }, (_, i) => draw(new Random(1, spec.name, i)));
}

describe("simulating cluster processes", () => {
  for (const spec of specs) {
    it(`gives ${spec.name} its intensity, with every point inside`, () => {
      for (const [window, edge] of [[square, "torus"], [square, "window"], [holed, "window"], [cube, "window"]]) {
        const drawn = samples({ ...spec, edge }, window, 200), counts = drawn.map(({ origins }) => origins.length);
        const abs = 4 * standardDeviation(counts) / Math.sqrt(200);
        assertNear(mean(counts), open(spec, window).expected, { abs }, `the count on a ${edge}`);
        assert.ok(drawn.every(({ coordinates, origins }) => origins.every((_, i) => window.contains(coordinates, i))));
      }
    });
  }

  it("lets clusters centred outside reach in, however heavy the tail", () => {
    // Ordered pairs of siblings in W number μν² E[|W ∩ (W + d)|], where d joins two siblings.
    for (const spec of [thomas, heavy]) {
      const [{ kernel }] = componentsOf(spec), random = new Random(2);
      const step = () => {
        const distance = kernel.quantile(random.uniform()), angle = 2 * Math.PI * random.uniform();
        return [distance * Math.cos(angle), distance * Math.sin(angle)];
      };
      const overlaps = Array.from({ length: 100000 }, () => {
        const [from, to] = [step(), step()];
        return square.overlap([to[0] - from[0], to[1] - from[1]]);
      });
      const pairs = samples(spec, square, 2000).map(({ origins }) =>
        Object.values(Object.groupBy(origins, String)).reduce((sum, { length }) => sum + length * (length - 1), 0)
      );
      assertNear(mean(pairs), spec.mu * spec.nu ** 2 * mean(overlaps), { rel: 0.05 }, spec.name);
    }
  });

  it("reads both forms of two-thomas alike, and refuses a mixture of them", () => {
    const spreads = { name: "two-thomas", sigma1: 0.01, sigma2: 0.05 };
    const sizes = (spec) => componentsOf({ ...spreads, ...spec }).flatMap(({ mu, nu }) => [mu, nu]);
    assertNear(sizes({ lambda: 1500, c1: 8, c2: 18, a: 0.4 }), [30, 20, 30, 30], { rel: 1e-12 });
    assert.deepEqual(sizes({ mu1: 30, nu1: 20, mu2: 30, nu2: 30 }), [30, 20, 30, 30]);
    assert.throws(() => sizes({ mu1: 30, nu1: 20, c2: 18, a: 0.4 }), /either mu1/);
  });

  it("refuses a torus that is not a rectangle, and a cluster too large to hold", () => {
    assert.throws(() => open({ ...thomas, edge: "torus" }, holed), { name: "InputError", field: "model.edge" });
    assert.throws(() => open({ ...thomas, mu: 1e-9, nu: 1e10 }, square), /the limit is 1,000,000/);
  });
});
