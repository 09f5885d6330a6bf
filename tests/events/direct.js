// Slow, obvious versions of the event kernels, and random problems to hold the fast ones to them.
import { fc } from "../packages/fast-check.js";
import { sortImpulses } from "../../core/methods/events/model/impulses.ts";
import { powerCoefficients } from "../../core/methods/events/model/linear/response.ts";
import { integrateSmooth } from "../../core/numeric/quadrature.ts";
import { Random } from "../../core/numeric/random.ts";
import { sum } from "../../core/numeric/summaries.ts";

export const LEGENDRE = [() => 1, (x) => x, (x) => (3 * x * x - 1) / 2, (x) => (5 * x ** 3 - 3 * x) / 2];

/** The unclipped intensity as a function of time, by a sum over the strict past in raw powers of the lag. */
export function directIntensity({ baseline, waves = [], profile, responses }, { period: [start, end], sources }) {
  const powers = responses.map(powerCoefficients);
  return (time) => {
    const x = 2 * (time - start) / (end - start) - 1;
    let total = baseline.reduce((sum, coefficient, k) => sum + coefficient * LEGENDRE[k](x), 0);
    for (const { length, cosine, sine } of waves) {
      const angle = 2 * Math.PI * (time - start) / length;
      total += cosine * Math.cos(angle) + sine * Math.sin(angle);
    }
    if (profile) total += profile.levels[profile.edges.filter((edge) => edge < time).length];
    sources.forEach(({ times, weights }, source) => {
      for (let i = 0; times[i] < time; i++) {
        const lag = time - times[i], polynomial = powers[source].reduceRight((sum, next) => sum * lag + next, 0);
        total += (weights?.[i] ?? 1) * polynomial * Math.exp(-responses[source].decay * lag);
      }
    });
    return total;
  };
}

/** Each trial as observations of its own. */
export function eachTrial({ trialCount, ...observations }) {
  if (!trialCount) return [observations];
  return Array.from({ length: trialCount }, (_, trial) => ({
    ...observations,
    sources: observations.sources.map(({ times, weights, trials }) => ({
      times: times.filter((_, i) => trials[i] === trial),
      weights: weights?.filter((_, i) => trials[i] === trial),
    })),
  }));
}

const isObserved = ({ period, intervals = [period] }, time) => intervals.some(([a, b]) => time >= a && time <= b);

/** The unclipped intensity at every event that is fitted. */
export function directAtEvents(model, observations) {
  return eachTrial(observations).flatMap((trial) =>
    [...trial.sources[0].times].filter((time) => isObserved(trial, time)).map(directIntensity(model, trial))
  );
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
  const intensity = directIntensity(model, observations), { period, sources, intervals = [] } = observations;
  const fastest = Math.max(...model.responses.map((r) => r.decay), ...(model.waves ?? []).map((w) => 7 / w.length));
  const inner = [...sources.flatMap(({ times }) => [...times]), ...intervals.flat(), ...model.profile?.edges ?? []];
  const knots = [...new Set([period[0], ...inner.filter((time) => time < until), until])].sort((a, b) => a - b);
  let total = 0;
  for (let i = 1; i < knots.length; i++) {
    if (!isObserved(observations, (knots[i - 1] + knots[i]) / 2)) continue;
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
  const logs = directAtEvents(model, observations).map((intensity) => Math.log(Math.max(0, intensity)));
  return sum(logs) - sum(eachTrial(observations).map((trial) => directIntegral(model, trial)));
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
  return {
    observations: { period, sources },
    form: { terms, decays },
    background: { trend: [0, 0, 1, 3][random.below(4)] },
  };
}

/** The same with any of intervals, trials, cycles and a profile. Events fall in the gaps and on the intervals' ends. */
export function collectedProblem(random, count = 12) {
  const { observations, form, background } = randomProblem(random, count), [start] = observations.period;
  const maybe = (value) => random.below(2) === 0 ? value : undefined, trialCount = maybe(4);
  const intervals = maybe(
    [[random.below(2), 5], [5.5, 9.1], [12, 15 + random.below(2)]].map((ends) => ends.map((end) => start + end)),
  );
  const sources = observations.sources.map((source) =>
    trialCount
      ? sortImpulses({ ...source, trials: Uint32Array.from(source.times, () => [0, 1, 3][random.below(3)]) })
      : source
  );
  const cycles = maybe([{ length: 1 + 4 * random.uniform(), harmonics: 1 + random.below(3) }, {
    length: 7.3,
    harmonics: 1,
  }]);
  const profile = maybe({ edges: [start + 3.1, start + 5.2, start + 13.3], levels: [-0.5, 1, 0.2, -0.4] });
  return {
    observations: { ...observations, sources, intervals, trialCount },
    form,
    background: { ...background, cycles, profile },
  };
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
