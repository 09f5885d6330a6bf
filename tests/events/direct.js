// Slow, obvious versions of the event kernels, and random problems to hold the fast ones to them.
import * as fc from "fast-check";
import { powerCoefficients } from "../../core/methods/events/model/linear/response.ts";
import { integrateSmooth } from "../../core/numeric/quadrature.ts";
import { Random } from "../../core/numeric/random.ts";

export const LEGENDRE = [() => 1, (x) => x, (x) => (3 * x * x - 1) / 2, (x) => (5 * x ** 3 - 3 * x) / 2];

/** The unclipped intensity as a function of time, by a sum over the strict past in raw powers of the lag. */
export function directIntensity({ baseline, responses }, { period: [start, end], sources }) {
  const powers = responses.map(powerCoefficients);
  return (time) => {
    const x = 2 * (time - start) / (end - start) - 1;
    let total = baseline.reduce((sum, coefficient, k) => sum + coefficient * LEGENDRE[k](x), 0);
    sources.forEach(({ times, weights }, source) => {
      for (let i = 0; times[i] < time; i++) {
        const lag = time - times[i], polynomial = powers[source].reduceRight((sum, next) => sum * lag + next, 0);
        total += (weights?.[i] ?? 1) * polynomial * Math.exp(-responses[source].decay * lag);
      }
    });
    return total;
  };
}

function bisect(f, low, high) {
  const rises = f(low) < 0;
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0 === rises) low = middle;
    else high = middle;
  }
  return low;
}

/** ∫ max(0, λ) up to `until`: quadrature between the sign changes seen on a fine grid. */
export function directIntegral(model, observations, until = observations.period[1]) {
  const intensity = directIntensity(model, observations), fastest = Math.max(...model.responses.map((r) => r.decay));
  const inner = observations.sources.flatMap(({ times }) => [...times]).filter((time) => time < until);
  const knots = [...new Set([observations.period[0], ...inner, until])].sort((a, b) => a - b);
  let total = 0;
  for (let i = 1; i < knots.length; i++) {
    const width = knots[i] - knots[i - 1], steps = 20 + Math.ceil(30 * fastest * width);
    for (let step = 0; step < steps; step++) {
      const from = knots[i - 1] + width * step / steps, to = Math.min(knots[i], from + width / steps);
      const inside = from + 1e-9 * width / steps, changes = intensity(inside) < 0 !== intensity(to) < 0;
      const cut = changes ? bisect(intensity, inside, to) : to;
      total += Math.max(0, integrateSmooth(intensity, from, cut, 5));
      if (changes) total += Math.max(0, integrateSmooth(intensity, cut, to, 5));
    }
  }
  return total;
}

export function directLogLikelihood(model, observations) {
  const intensity = directIntensity(model, observations);
  const logs = observations.sources[0].times.map((time) => Math.log(Math.max(0, intensity(time))));
  return logs.reduce((a, b) => a + b) - directIntegral(model, observations);
}

/** Rounded, so that there are ties within and between series, and with an event at each end of the period. */
function roughTimes(random, count, [start, end]) {
  const inner = Array.from({ length: count }, () => start + (end - start) * random.below(65) / 64);
  return Float64Array.from([start, ...inner, inner[0], end]).sort();
}

/** A series, an input of events and one of signed weights, with a form of up to ten terms for each. */
export function randomProblem(random, count = 12) {
  const start = random.below(2) * -37, period = [start, start + 16], times = () => roughTimes(random, count, period);
  const sampled = times(), shared = Math.exp(random.normal() * 0.7), isShared = random.below(2) === 0;
  const sources = [{ times: times() }, { times: times() }, {
    times: sampled,
    weights: sampled.map(() => random.normal()),
  }];
  const terms = sources.map(() => [0, 1, 2, 3, 10][random.below(5)]);
  const decays = sources.map(() => isShared ? shared : Math.exp(random.normal() * 0.7));
  return { observations: { period, sources }, form: { terms, decays }, trend: [0, 0, 1, 3][random.below(4)] };
}

/** Checks a property on `runs` seeded random streams. */
export function forRandomStreams(runs, property) {
  return fc.assert(fc.asyncProperty(fc.nat(), async (seed) => void await property(new Random(seed))), {
    seed: 6,
    numRuns: runs,
    endOnFailure: true,
  });
}

/** A Poisson series. */
export function poissonTimes(random, rate, [start, end]) {
  const times = [];
  for (let time = start + random.exponential() / rate; time < end; time += random.exponential() / rate) {
    times.push(time);
  }
  return Float64Array.from(times);
}
