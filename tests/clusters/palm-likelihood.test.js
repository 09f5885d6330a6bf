import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { compressPairs } from "../../core/methods/clusters/fit/compress-pairs.ts";
import { findFitModel, fitModels } from "../../core/methods/clusters/fit/fit-models.ts";
import { fitPattern, observer } from "../../core/methods/clusters/fit/fit-pattern.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { maximiseInBox } from "../../core/numeric/maximise-in-box.ts";
import { Random } from "../../core/numeric/random.ts";
import { gaussLegendre } from "../../core/numeric/quadrature.ts";
import { logSteps, sum } from "../../core/numeric/summaries.ts";
import { assertNear } from "../support/assertions.js";
import { simulate, square } from "./support.js";

const disc = createWindow({ kind: "disc", centre: [0.5, 0.5], radius: 0.5 });
const polygon = createWindow({
  kind: "polygon",
  rings: [[0, 0, 1, 0, 1, 0.5, 0.55, 0.45, 0.6, 1, 0, 0.9], [0.2, 0.2, 0.2, 0.4, 0.3, 0.4, 0.35, 0.2]],
});
const mixture = { name: "gaussian-mixture", mu: 20, nu: 12, a: 0.4, sigma1: 0.01, sigma2: 0.05 };

/** The radii at which a circle about the point meets a corner of the window, or touches a side. */
function cornerRadii([x, y], { shape }) {
  if (shape.kind === "disc") return [-1, 1].map((side) => shape.radius + side * Math.hypot(x - 0.5, y - 0.5));
  return (shape.rings ?? [[0, 0, 1, 0, 1, 1, 0, 1]]).flatMap((ring) =>
    ring.map((_, at) => {
      const [ax, ay, bx, by] = [0, 1, 2, 3].map((i) => ring[(at - at % 2 + i) % ring.length] - (i % 2 ? y : x));
      return at % 2 ? Math.hypot(ax, ay) : Math.abs(ax * by - ay * bx) / Math.hypot(bx - ax, by - ay);
    })
  );
}

/** A quadrature rule for the part of a point's disc inside the window. An adaptive one steps over its corners. */
function ringsAbout(point, { window, range, periodic }) {
  const share = periodic ? () => 1 : window.circleShare(...point, range), { nodes, weights } = gaussLegendre(12);
  const ends = [
    0,
    ...logSteps(1e-5, 0.02, 12),
    ...logSteps(0.021, range, 70),
    ...cornerRadii(point, window).filter((r) => r < range),
  ]
    .sort((a, b) => a - b);
  return ends.slice(1).flatMap((end, i) =>
    Array.from(nodes, (t, node) => {
      // The cubic straightens the square roots with which the share meets and leaves a corner.
      const span = end - ends[i], r = ends[i] + span * t * t * (3 - 2 * t);
      return { r, area: 2 * Math.PI * r * share(r) * 6 * span * t * (1 - t) * weights[node] };
    }).filter(({ area }) => area > 0)
  );
}

/** Returns the log-likelihood of any Palm intensity, pair by pair and point by point. */
function directSum(coordinates, { window, range, periodic }) {
  const points = Array.from({ length: coordinates.length / 2 }, (_, i) => [coordinates[2 * i], coordinates[2 * i + 1]]);
  const gap = (from, to) => periodic ? Math.min(Math.abs(from - to), 1 - Math.abs(from - to)) : from - to;
  const distances = points.flatMap(([x, y]) => points.map(([u, v]) => Math.hypot(gap(x, u), gap(y, v))))
    .filter((r) => r > 0 && r < range);
  const rings = points.flatMap((point) => ringsAbout(point, { window, range, periodic }));
  return (intensity) =>
    sum(distances.map((r) => Math.log(intensity(r)))) - sum(rings.map(({ r, area }) => area * intensity(r)));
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
        const { improvement, palmIntensity } = fitPattern(model, observation), abs = model.kinked ? 5e-3 : 5e-4;
        assertNear(observation.poissonPalmLikelihood + improvement, direct(palmIntensity), { abs }, model.name);
      }
    });
  }

  for (const fixIntensity of [false, true]) {
    it(`is at a maximum of the direct sum, with the intensity ${fixIntensity ? "fixed" : "free"}`, () => {
      const coordinates = simulate(mixture), setting = { window: square, range: 0.25, periodic: false };
      const observation = observer({ ...setting, shape: square.shape, fixIntensity })(coordinates);
      const { estimates: { nu, sigma }, lambda, improvement } = fitPattern(findFitModel("thomas"), observation);
      const direct = directSum(coordinates, setting), best = { lambda, nu, sigma };
      const at = ({ lambda, nu, sigma }) =>
        direct((r) => lambda + nu / (4 * Math.PI * sigma ** 2) * Math.exp(-r * r / (4 * sigma ** 2)));
      assertNear(observation.poissonPalmLikelihood + improvement, at(best), { abs: 5e-4 });
      if (fixIntensity) assertNear(lambda, coordinates.length / 2, { rel: 1e-12 });
      for (const name of fixIntensity ? ["nu", "sigma"] : Object.keys(best)) {
        for (const by of [0.999, 1.001]) assert.ok(at({ ...best, [name]: best[name] * by }) < at(best), name);
      }
    });
  }

  it("finds the highest summit where a second scale is faint", () => {
    // Patterns of one scale, on which a grid over both lengths leads only to lower summits.
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const coordinates = simulate({ name: "matern", mu: 40, nu: 10, rho: 0.04 }, { periodic: true, seed });
      const observation = observer({ shape: square.shape, range: 0.5, periodic: true })(coordinates);
      const model = findFitModel("two-thomas"), { coarse, shortest } = observation.objective, random = new Random(seed);
      const box = { min: [Math.log(shortest), Math.log(shortest), -7], max: [Math.LN2, Math.LN2, 7] };
      const improvement = ([first, second, odds]) =>
        coarse(model.sibling([Math.exp(first), Math.exp(second), odds])).improvement;
      const anywhere = () => box.min.map((low, axis) => low + random.uniform() * (box.max[axis] - low));
      const summits = Array.from({ length: 25 }, () => maximiseInBox(improvement, anywhere(), box).value);
      assert.ok(
        Math.max(...fitPattern(model, observation).starts.map(({ improvement }) => improvement)) >
          Math.max(...summits) - 0.01,
      );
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
