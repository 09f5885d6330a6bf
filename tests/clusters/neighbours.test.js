import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { neighbourLaw } from "../../core/methods/clusters/model/neighbour-law.ts";
import {
  likeliestShare,
  neighbourDistances,
  neighbourLikelihood,
} from "../../core/methods/clusters/fit/neighbour-likelihood.ts";
import { integrate } from "../../core/numeric/quadrature.ts";
import { scaledBessel } from "../../core/numeric/scaled-bessel.ts";
import { sum } from "../../core/numeric/summaries.ts";
import { dataFile, run } from "../support/analysis.js";
import { assertBetween, assertNear } from "../support/assertions.js";
import { simulate, square } from "./support.js";

const palm = { lambda: 1500, c1: 8, c2: 18, sigma1: 0.006, sigma2: 0.035 };
const lawAt = (r, a) => neighbourLaw(r, palm.sigma1, palm.sigma2)({ ...palm, a });
const distancesAt = (a, periodic, seed) =>
  neighbourDistances(simulate({ name: "two-thomas", ...palm, a }, { periodic, seed }), { window: square, periodic });

describe("the nearest-neighbour step", () => {
  it("has Bessel functions that equal their integrals", () => {
    for (const order of [0, 1]) {
      for (const z of [0, 0.01, 3, 19.9, 20, 900]) {
        const integral = integrate(
          (angle) => Math.exp(z * (Math.cos(angle) - 1)) * Math.cos(order * angle),
          0,
          Math.PI,
        );
        assertNear(scaledBessel(order, z), integral / Math.PI, { rel: 1e-10, abs: 1e-14 });
      }
    }
  });

  it("gives the distribution of simulated distances", () => {
    const seen = Array.from({ length: 40 }, (_, seed) => distancesAt(0.4, true, seed).seen).flat();
    for (const r of [0.001, 0.004, 0.01, 0.025]) {
      assertNear(seen.filter((d) => d > r).length / seen.length, Math.exp(lawAt(r, 0.4).logSurvival), { abs: 0.015 });
    }
  });

  it("has the density that is the slope of its distribution", () => {
    for (const r of [1e-5, 0.003, 0.02, 0.06, 0.2]) {
      const slope = (lawAt(r * 0.999, 0.3).logSurvival - lawAt(r * 1.001, 0.3).logSurvival) / (0.002 * r);
      assertNear(lawAt(r, 0.3).hazard, slope, { rel: 1e-3 }, `the hazard at ${r}`);
    }
  });

  it("equals the sum over the points, with those nearer the boundary censored", () => {
    const distances = distancesAt(0.4, false, 1), { seen, censored } = distances;
    assert.ok(censored.length > 10);
    const direct =
      sum(seen.map((r) => lawAt(r, 0.3)).map(({ logSurvival, hazard }) => logSurvival + Math.log(hazard))) +
      sum(censored.map((r) => lawAt(r, 0.3).logSurvival));
    assertNear(neighbourLikelihood(distances, palm)(0.3), direct, { abs: 0.02 });
  });

  it("tells apart two superpositions with one Palm intensity", () => {
    for (const a of [0.2, 0.7]) {
      assertNear(likeliestShare(neighbourLikelihood(distancesAt(a, false, 2), palm)).a, a, { abs: 0.15 });
    }
  });

  it("finds the same share by simulation as by quadrature", async () => {
    const params = { window: [0, 1, 0, 1], model: "two-thomas", edge: "torus", bootstrap: 0 };
    const simulation = { shareMethod: "simulation", shareSimulations: 20 };
    const { summary, tables } = await run("fit-cluster", dataFile("sim-two-thomas.csv"), { ...params, ...simulation });
    assertBetween(summary.aError, 0.001, 0.03);
    assertNear(summary.a, summary.aByQuadrature, { abs: 3 * summary.aError });
    assertNear(summary.mu1 * summary.nu1, summary.a * summary.lambda, { rel: 1e-12 });
    assertNear(tables.share.simulation.slice(8, 24), tables.share.quadrature.slice(8, 24), { abs: 25 });
  });
});
