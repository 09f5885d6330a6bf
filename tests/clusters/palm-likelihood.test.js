import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { compressPairs } from "../../core/clusters/compress-pairs.ts";
import { findFitModel, fitModels } from "../../core/clusters/fit-models.ts";
import { fitPattern, observer } from "../../core/clusters/fit-pattern.ts";
import { poissonLogLikelihood } from "../../core/clusters/palm-likelihood.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { integrate } from "../../core/numeric/quadrature.ts";
import { sum } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { simulate, square } from "./support.js";

const disc = createWindow({ kind: "disc", centre: [0.5, 0.5], radius: 0.5 });
const polygon = createWindow({
  kind: "polygon",
  rings: [[0, 0, 1, 0, 1, 0.5, 0.55, 0.45, 0.6, 1, 0, 0.9], [0.2, 0.2, 0.2, 0.4, 0.3, 0.4, 0.35, 0.2]],
});
const mixture = { name: "gaussian-mixture", mu: 20, nu: 12, a: 0.4, sigma1: 0.01, sigma2: 0.05 };

/** Returns the log-likelihood of any Palm intensity, pair by pair and point by point. */
function directSum(coordinates, { window, range, periodic }) {
  const points = Array.from({ length: coordinates.length / 2 }, (_, i) => [coordinates[2 * i], coordinates[2 * i + 1]]);
  const gap = (from, to) => periodic ? Math.min(Math.abs(from - to), 1 - Math.abs(from - to)) : from - to;
  const distances = points.flatMap(([x, y]) => points.map(([u, v]) => Math.hypot(gap(x, u), gap(y, v))))
    .filter((r) => r > 0 && r < range);
  const shares = points.map(([x, y]) => periodic ? () => 1 : window.circleShare(x, y, range));
  return (intensity) => {
    const expected = (share) => integrate((r) => intensity(r) * share(r) * 2 * Math.PI * r, 0, range, 1e-9);
    return sum(distances.map((r) => Math.log(intensity(r)))) - sum(shares.map(expected));
  };
}

describe("the compressed Palm likelihood", () => {
  // The extra points lie on edges and corners, and one is there twice.
  const settings = [
    ["a torus", square, true, 0.5, [0, 0.5, 1, 0.25]],
    ["a rectangle", square, false, 0.25, [0, 0, 0.3, 1, 0.3, 1, 1e-9, 0.6]],
    ["a rectangle narrower than the range", square, false, 1.2, []],
    ["a disc", disc, false, 0.6, [0.5, 0.5, 1, 0.5, 0.8, 0.9]],
    ["a polygon with a hole", polygon, false, 0.3, [0.55, 0.45, 0.2, 0.3, 1, 0, 0.775, 0.475]],
  ];
  for (const [place, window, periodic, range, extra] of settings) {
    it(`equals the direct sum for every model in ${place}`, () => {
      const coordinates = Float64Array.from([...simulate(mixture, { window, periodic }), ...extra]);
      const observation = observer({ shape: window.shape, range, periodic })(coordinates);
      const direct = directSum(coordinates, { window, range, periodic });
      for (const model of fitModels) {
        const { gain, palmIntensity } = fitPattern(model, observation), abs = model.kinked ? 5e-3 : 5e-4;
        assertNear(poissonLogLikelihood(observation.pairs, range) + gain, direct(palmIntensity), { abs }, model.name);
      }
    });
  }

  it("is at a maximum of the direct sum", () => {
    const coordinates = simulate(mixture), setting = { window: square, range: 0.25, periodic: false };
    const { estimates } = fitPattern(
      findFitModel("thomas"),
      observer({ ...setting, shape: square.shape })(coordinates),
    );
    const direct = directSum(coordinates, setting);
    const at = ({ mu, nu, sigma }) =>
      direct((r) => mu * nu + nu / (4 * Math.PI * sigma ** 2) * Math.exp(-r * r / (4 * sigma ** 2)));
    for (const name of ["mu", "nu", "sigma"]) {
      for (const by of [0.999, 1.001]) {
        assert.ok(at({ ...estimates, [name]: estimates[name] * by }) < at(estimates), name);
      }
    }
  });

  it("keeps a few thousand nodes for millions of pairs", () => {
    const coordinates = simulate({ name: "thomas", mu: 300, nu: 30, sigma: 0.01 });
    const { count, fine } = compressPairs(coordinates, { window: square, range: 0.25, periodic: false });
    assert.ok(count > 1e7 && fine.pairs.weights.length < 4000 && fine.exposure.weights.length < 4000);
  });

  it("leaves out pairs at exactly the range, in whatever unit", () => {
    for (const step of [0.1, 1, 0.007, 3e5]) {
      const coordinates = Float64Array.from(
        { length: 200 },
        (_, i) => step * (i % 2 ? (i >> 1) % 10 : Math.floor(i / 20)),
      );
      const window = createWindow({ kind: "box", min: [0, 0], max: [9 * step, 9 * step] });
      // 180 pairs are one step apart and 162 are a diagonal apart; each counts twice.
      assert.equal(compressPairs(coordinates, { window, range: 2 * step, periodic: false }).count, 684);
    }
  });
});
