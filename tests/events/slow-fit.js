// A maximiser that shares nothing with the real one: direct sums in raw powers, a fixed quadrature, a clip that is
// smoothed and then sharpened, and a plain grid of decays.
import { LEGENDRE } from "./direct.js";

const GAUSS = [-Math.sqrt(0.6), 0, Math.sqrt(0.6)], GAUSS_WEIGHTS = [5 / 9, 8 / 9, 5 / 9];

/** Short panels after each event, where the responses change fast, and ever longer ones once they have faded. */
function quadrature({ period, sources }, decay) {
  const knots = [...new Set([...period, ...sources.flatMap(({ times }) => [...times])])].sort((a, b) => a - b);
  const nodes = [], weights = [];
  for (let i = 1; i < knots.length; i++) {
    for (let from = knots[i - 1]; from < knots[i];) {
      const to = Math.min(knots[i], from + 0.1 / decay + (from - knots[i - 1]) / 8), half = (to - from) / 2;
      GAUSS.forEach((x, j) => (nodes.push(from + half * (1 + x)), weights.push(half * GAUSS_WEIGHTS[j])));
      from = to;
    }
  }
  return { nodes, weights };
}

function regressors({ period: [start, end], sources }, { terms, trend }, decay, time) {
  const row = Array.from({ length: trend + 1 }, (_, k) => LEGENDRE[k](2 * (time - start) / (end - start) - 1));
  sources.forEach(({ times, weights }, source) => {
    const sums = new Array(terms[source]).fill(0);
    for (let i = 0; sums.length > 0 && times[i] < time; i++) {
      const u = decay * (time - times[i]);
      if (u > 40) continue;
      for (let k = 0, term = (weights?.[i] ?? 1) * Math.exp(-u); k < sums.length; term *= u / ++k) sums[k] += term;
    }
    row.push(...sums);
  });
  return row;
}

const dot = (a, b) => a.reduce((total, value, j) => total + value * b[j], 0);

/** Gauss and Jordan's elimination, for a positive definite matrix. */
function solve(matrix, vector) {
  const rows = matrix.map((row, j) => [...row.with(j, row[j] * (1 + 1e-12) + 1e-12), vector[j]]);
  rows.forEach((pivot, j) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[j] / pivot[j];
      pivot.forEach((value, k) => row[k] -= factor * value);
    }
  });
  return rows.map((row, j) => row.at(-1) / row[j]);
}

/** The likelihood with max(0, λ) replaced by (λ + √(λ² + softness²)) / 2, and its Newton step. */
function evaluate({ atEvents, atNodes, weights }, place, softness) {
  const gradient = place.map(() => 0), curvature = place.map(() => place.map(() => 0));
  let value = 0;
  const add = (row, height, slope, bend) => {
    value += height;
    for (let j = 0; j < row.length; j++) {
      gradient[j] += slope * row[j];
      for (let k = 0; k < row.length; k++) curvature[j][k] += bend * row[j] * row[k];
    }
  };
  for (const row of atEvents) {
    const rate = dot(row, place);
    if (!(rate > 0)) return { value: -Infinity };
    add(row, Math.log(rate), 1 / rate, 1 / rate ** 2);
  }
  atNodes.forEach((row, i) => {
    const rate = dot(row, place), root = Math.sqrt(rate * rate + softness * softness), half = weights[i] / 2;
    add(row, -half * (rate + root), -half * (1 + rate / root), half * softness * softness / root ** 3);
  });
  const step = solve(curvature, gradient);
  return { value, step, promise: dot(step, gradient) };
}

function fitAtDecay(observations, form, decay, softnesses) {
  const { period: [start, end], sources: [{ times }] } = observations, rate = times.length / (end - start);
  const { nodes, weights } = quadrature(observations, decay),
    at = (time) => regressors(observations, form, decay, time);
  const problem = { atEvents: [...times].map(at), atNodes: nodes.map(at), weights: weights.map((w) => w * rate) };
  let place = problem.atEvents[0].map((_, j) => j === 0 ? 1 : 0);
  for (const softness of softnesses) {
    let here = evaluate(problem, place, softness);
    for (let turn = 0, length = 1; turn < 150 && here.promise > softness / 100; turn++) {
      const next = place.map((value, j) => value + length * here.step[j]), there = evaluate(problem, next, softness);
      if (there.value > here.value) [place, here, length] = [next, there, 1];
      else length /= 3;
    }
  }
  const { value } = evaluate(problem, place, 1e-12), take = (count) => place.splice(0, count).map((at) => at * rate);
  const baseline = take(form.trend + 1);
  const responses = form.terms.map((count) => ({ decay, masses: take(count).map((height) => height / decay) }));
  return { decay, value, model: { baseline, responses } };
}

/** The most likely model with one shared decay. The form is `{ terms, trend }`. */
export function slowFit(observations, form, [low, high]) {
  const fit = (decay, softnesses) => fitAtDecay(observations, form, Math.min(high, Math.max(low, decay)), softnesses);
  const better = (a, b) => b.value > a.value ? b : a, sharp = [0.1, 1e-2, 1e-3, 1e-4];
  const steps = Math.max(1, Math.ceil(Math.log(high / low) / 0.25));
  const grid = Array.from({ length: steps + 1 }, (_, i) => fit(low * (high / low) ** (i / steps), [0.1, 1e-2]));
  let best = fit(grid.reduce(better).decay, sharp);
  for (let step = 0.125; step > 0.003; step /= 2) {
    best = [-step, step].map((by) => fit(best.decay * Math.exp(by), sharp)).reduce(better, best);
  }
  return best.model;
}
