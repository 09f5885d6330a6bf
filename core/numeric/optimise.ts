import { checkpoint } from "../checkpoint.ts";

/** A zero of `f` between two places where its signs differ, by false position with bisection as a safeguard. */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): number {
  let atLow = f(low), atHigh = f(high), lastMoved = 0;
  if (atLow === 0) return low;
  if (atHigh === 0) return high;
  if (!(atLow * atHigh <= 0)) throw new Error(`No root is bracketed: f(${low}) = ${atLow} and f(${high}) = ${atHigh}.`);
  const rises = atHigh > 0;
  for (let step = 1;; step++) {
    const middle = (low + high) / 2;
    if (high - low <= tolerance + 4 * Number.EPSILON * Math.abs(middle) || middle === low) return middle;
    const secant = low - atLow * (high - low) / (atHigh - atLow);
    const x = step % 4 !== 0 && secant > low && secant < high ? secant : middle, value = f(x);
    if (value === 0) return x;
    const moved = value > 0 === rises ? 1 : -1;
    // The Illinois rule: an end that stays put twice has its value halved, or it would stay for ever.
    const damping = moved === lastMoved ? 0.5 : 1;
    if (moved > 0) [high, atHigh, atLow] = [x, value, atLow * damping];
    else [low, atLow, atHigh] = [x, value, atHigh * damping];
    lastMoved = moved;
  }
}

/** A local minimum between two limits, to within `tolerance` in x, by Brent's parabolas and golden sections. */
export function minimise(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance = 1e-8 * (high - low),
): { x: number; value: number } {
  const golden = (3 - Math.sqrt(5)) / 2, start = low + golden * (high - low);
  let best = { x: start, value: f(start) }, second = best, third = best, step = 0, stepBefore = 0;
  while (true) {
    checkpoint();
    const middle = (low + high) / 2, least = tolerance / 2 + Number.EPSILON * Math.abs(best.x);
    if (Math.abs(best.x - middle) <= 2 * least - (high - low) / 2) return best;
    const a = (best.x - second.x) * (best.value - third.value), b = (best.x - third.x) * (best.value - second.value);
    const toVertex = ((best.x - second.x) * a - (best.x - third.x) * b) / (2 * (b - a)), vertex = best.x + toVertex;
    if (Math.abs(toVertex) < Math.abs(stepBefore) / 2 && vertex > low && vertex < high) {
      stepBefore = step;
      step = Math.min(vertex - low, high - vertex) < 2 * least ? (best.x < middle ? least : -least) : toVertex;
    } else {
      stepBefore = (best.x < middle ? high : low) - best.x;
      step = golden * stepBefore;
    }
    const x = best.x + (Math.abs(step) >= least ? step : step < 0 ? -least : least), trial = { x, value: f(x) };
    const improves = trial.value <= best.value, beaten = improves ? best : trial;
    if (x < best.x === improves) high = beaten.x;
    else low = beaten.x;
    if (improves) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
}

export interface SimplexOptions {
  /** The size of the first simplex. */
  step?: number;
  /** Converged when the simplex is this small in every coordinate. */
  tolerance?: number;
  maxEvaluations?: number;
}

/** A local minimum without derivatives, by Nelder and Mead's simplex. Where `f` is NaN or +∞ it does not go. */
export function nelderMead(
  f: (x: number[]) => number,
  start: readonly number[],
  { step = 0.5, tolerance = 1e-7, maxEvaluations = 1000 * start.length }: SimplexOptions = {},
): { x: number[]; value: number; converged: boolean } {
  let evaluations = 0;
  const vertex = (x: number[]) => {
    evaluations++;
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  const towards = (from: number[], to: number[], share: number) => vertex(from.map((v, i) => v + share * (to[i] - v)));
  const last = start.length;
  let simplex = Array.from({ length: last + 1 }, (_, k) => vertex(start.map((v, i) => i === k - 1 ? v + step : v)));
  while (true) {
    checkpoint();
    simplex.sort((a, b) => a.value === b.value ? 0 : a.value - b.value);
    const best = simplex[0], worst = simplex[last];
    const isSmall = simplex.every(({ x }) => x.every((v, i) => Math.abs(v - best.x[i]) <= tolerance));
    if (isSmall || evaluations >= maxEvaluations) return { ...best, converged: isSmall && best.value < Infinity };
    const centre = start.map((_, i) => simplex.reduce((sum, { x }, k) => k < last ? sum + x[i] : sum, 0) / last);
    const reflected = towards(centre, worst.x, -1);
    if (reflected.value < best.value) {
      const expanded = towards(centre, worst.x, -2);
      simplex[last] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[last - 1].value) {
      simplex[last] = reflected;
    } else {
      const contracted = towards(centre, worst.x, reflected.value < worst.value ? -0.5 : 0.5);
      if (contracted.value < Math.min(worst.value, reflected.value)) simplex[last] = contracted;
      else simplex = simplex.map((corner) => corner === best ? best : towards(best.x, corner.x, 0.5));
    }
  }
}
