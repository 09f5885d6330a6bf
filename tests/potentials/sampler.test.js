import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { createWindow } from "../../core/geometry/window.ts";
import { mean } from "../../core/numeric/summaries.ts";
import { Random } from "../../core/numeric/random.ts";
import { logPartitionByInsertion, summationRule } from "../../core/methods/potentials/fit/insertion.ts";
import {
  MetropolisKernel,
  MOVE_WORDS,
  POINT_WORDS,
  TURN,
} from "../../core/methods/potentials/model/metropolis-kernel.ts";
import { MetropolisChain } from "../../core/methods/potentials/model/metropolis.ts";
import { logPartitionByPath } from "../../core/methods/potentials/fit/path-sampling.ts";
import { parametersOf, potentialOf } from "../../core/methods/potentials/model/potential.ts";
import { createSetting } from "../../core/methods/potentials/model/setting.ts";
import { Context } from "../../core/tasks/context.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { assertBetween, assertNear } from "../support/assertions.js";
import { boxSetting, directEnergy, overBall, pairDistances, PHI } from "./support.js";

const number = (min, max) => fc.double({ min, max, noNaN: true });

/** A potential and a box, the potential's length being a share of the spacing. */
const systems = fc.record({
  family: fc.constantFrom(...Object.keys(PHI)),
  shape: number(0, 2.5),
  share: number(0.1, 0.7),
  sides: fc.array(number(1, 4), { minLength: 2, maxLength: 3 }),
  unit: fc.constantFrom(1e-9, 1, 1e9),
  count: fc.integer({ min: 2, max: 256 }),
  seed: fc.nat(),
}).map(({ family, shape, share, sides: relative, unit, count, seed }) => {
  const sides = relative.map((side) => side * unit), { spacing } = boxSetting(sides, count);
  const potential = { family, shape: family === "soft-core" ? 4 + 6 * shape : shape, length: share * spacing };
  return { potential, phi: PHI[family](parametersOf(potential)), sides, count, seed };
});

describe("the sampler's kernel", () => {
  it("gives the energy of the direct sum, wrapped or not, in any unit", async () => {
    await fc.assert(
      fc.property(systems, fc.boolean(), ({ potential, phi, sides, count, seed }, periodic) => {
        const chain = new MetropolisChain(potential, boxSetting(sides, count, periodic)), random = new Random(seed);
        chain.start(random);
        chain.burnIn(6, random);
        const direct = directEnergy(phi, chain.coordinates(), sides, periodic);
        assertNear(chain.energy(), direct, { rel: 1e-5, abs: 2e-5 * count });
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("decides each move as the sum over all points would", async () => {
    await fc.assert(
      fc.property(systems, ({ potential, phi, sides, count, seed }) => {
        const kernel = new MetropolisKernel(potential, sides, boxSetting(sides, count)), random = new Random(seed);
        const anywhere = () => sides.map(() => random.bits()), places = Array.from({ length: count }, anywhere);
        const energyOf = (point, place) =>
          places.reduce((total, other, i) => {
            const gaps = sides.map((side, axis) => (other[axis] - place[axis] | 0) * side / TURN);
            return i === point ? total : total + phi(Math.hypot(...gaps));
          }, 0);
        places.forEach((place, point) => kernel.points.set(place, point * POINT_WORDS));
        kernel.place({ measure: false });
        for (let point = 0; point < count; point++) {
          const trial = anywhere(), [from, to] = [places[point], trial].map((place) => energyOf(point, place));
          // A chance just to one side of the threshold, where the far points count.
          const isWanted = point % 2 === 0, chance = Math.exp(from - to + (isWanted ? -1e-4 : 1e-4));
          if (!(chance > 1e-3 && chance < 1) || from > 10) continue;
          kernel.moves.set(trial);
          kernel.moves[MOVE_WORDS - 1] = chance * 2 ** 31;
          assert.equal(kernel.offer(point, 1), Number(isWanted));
          if (isWanted) places[point] = trial;
        }
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  it("keeps every point when all fall into one cell", () => {
    const parameters = { alpha: 30, beta: 400 }, random = new Random(1);
    const chain = new MetropolisChain(potentialOf("gaussian", parameters), boxSetting([1, 1], 300));
    chain.start(random, Float64Array.from({ length: 600 }, () => 0.5 + 0.2 * random.uniform()));
    chain.burnIn(60, random);
    const direct = directEnergy(PHI.gaussian(parameters), chain.coordinates(), [1, 1]);
    assert.ok(direct < -5e4);
    assertNear(chain.energy(), direct, { rel: 1e-5 });
  });

  it("keeps each of very many points in its own row, and gives them a small pattern's energy", () => {
    const potential = potentialOf("gaussian", { alpha: 0, beta: 4 }), random = new Random(1);
    const energyPerPoint = (side, sweeps) => {
      const chain = new MetropolisChain(potential, boxSetting([side, side], side * side));
      const start = Float64Array.from({ length: 2 * side * side }, () => side * random.uniform());
      chain.start(random, start);
      assertNear(chain.coordinates(), start, { abs: 1e-6 });
      chain.burnIn(24, random);
      return mean(Array.from({ length: sweeps }, () => (chain.run(1, random), chain.energy() / side ** 2)));
    };
    assertNear(energyPerPoint(100, 32), energyPerPoint(40, 200), { rel: 0.01 });
  });

  it("tunes its step in burn-in, and only then", () => {
    const potential = potentialOf("lennard-jones", { alpha: 0, sigma: 0.8 }), random = new Random(1);
    const chain = new MetropolisChain(potential, boxSetting([20, 20], 400));
    chain.start(random);
    chain.run(100, random);
    const untuned = chain.run(40, random);
    assertNear(chain.run(40, random), untuned, { abs: 0.015 });
    chain.burnIn(60, random);
    // Three sweeps in four take the tuned step, and the jumps of the fourth nearly all fail.
    assertBetween(chain.run(40, random), Math.max(0.22, untuned + 0.05), 0.32);
  });
});

const TWO_POINT_CASES = [
  ["gaussian", { alpha: 0, beta: 45 }],
  ["gaussian", { alpha: 6, beta: 60 }],
  ["linear-gaussian", { alpha: 25, beta: 60 }],
  ["lennard-jones", { alpha: 2.5, sigma: 0.12 }],
];

// For two points Z = |V|(|V| − a), and their distance has the density exp(−Φ)/(|V| − a).
describe("two points", () => {
  for (const sides of [[1, 1.2], [1, 1, 1]]) {
    for (const [family, parameters] of TWO_POINT_CASES) {
      const phi = PHI[family](parameters), potential = potentialOf(family, parameters), setting = boxSetting(sides, 2);
      const room = setting.volume - overBall((r) => 1 - Math.exp(-phi(r)), 0.5, sides.length);
      const title = `${family} with α = ${parameters.alpha} in ${sides.length} dimensions`;

      it(`lie as far apart as they should: ${title}`, () => {
        const chain = new MetropolisChain(potential, setting), random = new Random(1), samples = 30_000;
        chain.start(random);
        chain.burnIn(50, random);
        const distances = Array.from({ length: samples }, () => {
          chain.run(8, random);
          return pairDistances(chain.coordinates(), sides)[0];
        });
        for (const radius of [0.11, 0.15, 0.25, 0.45]) {
          const exact = overBall((r) => Math.exp(-phi(r)), radius, sides.length) / room;
          const share = distances.filter((r) => r <= radius).length / samples;
          assertNear(share, exact, { abs: 4 * Math.sqrt(exact / samples) }, `share within ${radius}`);
        }
      });

      it(`have the exact log Z: ${title}`, async () => {
        const start = Float64Array.from([0.2, 0.7].flatMap((at) => sides.map(() => at)));
        const context = new Context(inlineHost(), 1), exact = Math.log(room / setting.volume);
        for (const [estimate, share] of [[logPartitionByInsertion, 0.06], [logPartitionByPath, 0.5]]) {
          const { value, error } = await estimate(potential, setting, { effort: 3, start }, context);
          assertBetween(error, 0, share * (Math.abs(exact) + 0.008), "standard error");
          assertNear(value, exact, { abs: 4 * error }, estimate.name);
        }
      });
    }
  }

  it("feel a disc's free edge", () => {
    const parameters = { alpha: 0, beta: 2 }, phi = PHI.gaussian(parameters), random = new Random(1), samples = 30_000;
    const disc = createWindow({ kind: "disc", centre: [5, -3], radius: 1 }), pair = new Float64Array(4);
    const chain = new MetropolisChain(potentialOf("gaussian", parameters), createSetting(disc, 2, false));
    const apart = () => Math.hypot(pair[0] - pair[2], pair[1] - pair[3]);
    let sampled = 0, weighted = 0, weights = 0;
    chain.start(random);
    for (let i = 0; i < samples; i++) {
      chain.run(4, random);
      chain.coordinates(pair);
      assert.ok(disc.contains(pair, 0) && disc.contains(pair, 1));
      sampled += apart() / samples;
      disc.fillUniform(pair, random);
      weights += Math.exp(-phi(apart()));
      weighted += Math.exp(-phi(apart())) * apart();
    }
    assertNear(sampled, weighted / weights, { abs: 0.012 });
  });
});

describe("log Z of many points", () => {
  it("sums a polynomial over the counts exactly", () => {
    const g = (k) => 2 + k - (k / 10) ** 5;
    for (const last of [1, 16, 17, 18, 41, 1000]) {
      const direct = Array.from({ length: last }, (_, i) => g(i + 1)).reduce((a, b) => a + b);
      const quick = summationRule(last).reduce((total, { count, weight }) => total + weight * g(count), 0);
      assertNear(quick, direct, { rel: 1e-9 });
    }
  });

  for (const [sides, periodic] of [[[1, 1], true], [[1, 0.7], false], [[0.6, 0.6, 0.6], true]]) {
    it(`is the same by insertion as by path sampling in ${sides.join(" × ")}`, async () => {
      const potential = potentialOf("linear-gaussian", { alpha: 2, beta: 90 }), random = new Random(1);
      const setting = boxSetting(sides, 30, periodic), context = new Context(inlineHost(), 1);
      const start = Float64Array.from(
        { length: 30 * sides.length },
        (_, i) => random.uniform() * sides[i % sides.length],
      );
      const first = await logPartitionByInsertion(potential, setting, { effort: 0.2, start }, context);
      const second = await logPartitionByPath(potential, setting, { effort: 0.2, start }, context);
      assert.ok(first.value < -5 && first.error < 0.1 && second.error < 0.1);
      assertNear(first.value, second.value, { abs: 4 * Math.hypot(first.error, second.error) });
    });
  }
});
