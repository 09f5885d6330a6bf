import { checkpoint } from "../../../../checkpoint.ts";
import { omoriIntegral } from "../../model/etas/etas-model.ts";
import { lossOver, omoriRates, omoriWeights, TOTAL_LOSS, tripleLoss } from "../../model/etas/omori-nodes.ts";
import { type Catalogue, fittedDuration, fittedEvents, largestEvent } from "./catalogue.ts";

/**
 * A jet is a quantity with its derivatives in the shape (log c, alpha, log p): the value, three first derivatives, and
 * six second ones, in the order cc, αc, αα, pc, pα, pp.
 */
export const JET = 10;

/** The triggered part of an intensity, up to a factor. */
export interface Triggering {
  /** Of the fitted events, and of the intervals. */
  count: number;
  duration: number;
  /** Writes its jet at each fitted event, and returns the jet of its integral over the intervals. */
  evaluate(shape: number[], atEvents: Float64Array): Float64Array;
}

const DIFFERENCE = 1e-4, TERMS = 6;

/** For each item of `f`: its value, then its derivatives c, p, cc, pc and pp in the logarithms of the two. */
function differentiate(f: (c: number, p: number) => ArrayLike<number>, logC: number, logP: number): Float64Array {
  const at = (i: number, j: number) => f(Math.exp(logC + i * DIFFERENCE), Math.exp(logP + j * DIFFERENCE));
  const centre = at(0, 0), cUp = at(1, 0), cDown = at(-1, 0), pUp = at(0, 1), pDown = at(0, -1);
  const bothUp = at(1, 1), bothDown = at(-1, -1), terms = new Float64Array(TERMS * centre.length);
  for (let k = 0, row = 0; k < centre.length; k++, row += TERMS) {
    const cc = cUp[k] + cDown[k] - 2 * centre[k], pp = pUp[k] + pDown[k] - 2 * centre[k];
    terms[row] = centre[k];
    terms[row + 1] = (cUp[k] - cDown[k]) / (2 * DIFFERENCE);
    terms[row + 2] = (pUp[k] - pDown[k]) / (2 * DIFFERENCE);
    terms[row + 3] = cc / DIFFERENCE ** 2;
    terms[row + 4] = (bothUp[k] + bothDown[k] - 2 * centre[k] - cc - pp) / (2 * DIFFERENCE ** 2);
    terms[row + 5] = pp / DIFFERENCE ** 2;
  }
  return terms;
}

/** For each node, the faded sums over past events of w, wm and wm², where w = exp(alpha m). */
class NodeSums {
  readonly sums: Float64Array;
  /** The same three for the present instant, which is not yet past. */
  readonly arriving = new Float64Array(3);
  /** Of the triggered intensity now. */
  readonly jet = new Float64Array(JET);
  /** The sums of the nodes from this one on are zero. */
  #live = 0;

  constructor(private readonly rates: Float64Array, private readonly weights: Float64Array) {
    this.sums = new Float64Array(3 * rates.length);
  }

  advance(span: number): void {
    const { sums, arriving, rates, weights, jet } = this, new0 = arriving[0], new1 = arriving[1], new2 = arriving[2];
    let loss = 0, next = lossOver(rates[1] * span), afterNext = lossOver(rates[2] * span), node = 0;
    let value = 0, c = 0, a = 0, p = 0, cc = 0, ac = 0, aa = 0, pc = 0, pa = 0, pp = 0;
    for (const nodes = rates.length; node < nodes && loss < TOTAL_LOSS; node++) {
      const kept = 1 - loss, at = 3 * node, row = TERMS * node;
      const sum0 = sums[at] = kept * (sums[at] + new0);
      const sum1 = sums[at + 1] = kept * (sums[at + 1] + new1);
      const sum2 = sums[at + 2] = kept * (sums[at + 2] + new2);
      const weight = weights[row], byC = weights[row + 1], byP = weights[row + 2];
      value += weight * sum0;
      c += byC * sum0;
      a += weight * sum1;
      p += byP * sum0;
      cc += weights[row + 3] * sum0;
      ac += byC * sum1;
      aa += weight * sum2;
      pc += weights[row + 4] * sum0;
      pa += byP * sum1;
      pp += weights[row + 5] * sum0;
      loss = next;
      next = afterNext;
      afterNext = tripleLoss(loss);
    }
    for (let at = 3 * node; at < 3 * this.#live; at++) sums[at] = 0;
    this.#live = node;
    arriving[0] = arriving[1] = arriving[2] = 0;
    jet[0] = value, jet[1] = c, jet[2] = a, jet[3] = p, jet[4] = cc;
    jet[5] = ac, jet[6] = aa, jet[7] = pc, jet[8] = pa, jet[9] = pp;
  }
}

/** The jet of Σ weight × sum over the nodes. */
function jetOf(weights: Float64Array, sums: ArrayLike<number>): Float64Array {
  const terms = [0, 1, 0, 2, 3, 1, 0, 4, 2, 5], moments = [0, 0, 1, 0, 0, 1, 2, 0, 1, 0], jet = new Float64Array(JET);
  for (let node = 0; 3 * node < sums.length; node++) {
    for (let j = 0; j < JET; j++) jet[j] += weights[TERMS * node + terms[j]] * sums[3 * node + moments[j]];
  }
  return jet;
}

/** Σ exp(alpha (Mᵢ − largest)) (t − tᵢ + c)^(−p) over all earlier events, in linear time. */
export function etasTriggering(catalogue: Catalogue): Triggering {
  const { times, magnitudes, intervals, period } = catalogue, duration = fittedDuration(catalogue);
  const largest = magnitudes[largestEvent(catalogue)];

  function evaluate([logC, alpha, logP]: number[], atEvents: Float64Array): Float64Array {
    const rates = omoriRates(period[1] - period[0], Math.exp(logC));
    const weights = differentiate((c, p) => omoriWeights(rates, c, p), logC, logP);
    const nodes = new NodeSums(rates, weights), { sums, arriving, jet } = nodes;
    // What a node loses in an interval is its rate times its integral. The constant node's is counted directly.
    const integrals = new Float64Array(sums.length), arrived = new Float64Array(3);
    let now = period[0], i = 0, row = 0, timeLeft = duration;
    const moveTo = (time: number) => {
      if (time > now) nodes.advance(time - now);
      now = time;
    };
    const receive = (isInside: boolean, exposure: number) => {
      if ((i & 0xffff) === 0) checkpoint();
      moveTo(times[i]);
      const m = magnitudes[i++] - largest;
      for (let power = 0, weight = Math.exp(alpha * m); power < 3; power++, weight *= m) {
        arriving[power] += weight;
        integrals[power] += weight * exposure;
        if (isInside) arrived[power] += weight;
      }
    };
    const crossEdge = (time: number, sign: number) => {
      moveTo(time);
      for (let at = 3; at < sums.length; at++) integrals[at] += sign * (sums[at] + arriving[at % 3]);
    };
    for (const [from, to] of intervals) {
      while (i < times.length && times[i] < from) receive(false, timeLeft);
      crossEdge(from, 1);
      while (i < times.length && times[i] <= to) {
        receive(true, timeLeft - (times[i] - from));
        for (let j = 0; j < JET; j++) atEvents[row++] = jet[j];
      }
      crossEdge(to, -1);
      timeLeft -= to - from;
    }
    for (let at = 3; at < sums.length; at++) integrals[at] = (integrals[at] + arrived[at % 3]) / rates[at / 3 | 0];
    return jetOf(weights, integrals);
  }

  return { count: fittedEvents(catalogue).length, duration, evaluate };
}

/** (t − start + c)^(−p) after the largest event alone: one Omori–Utsu sequence. It does not depend on alpha. */
export function omoriTriggering(catalogue: Catalogue): Triggering {
  const { times, intervals } = catalogue, fitted = fittedEvents(catalogue), start = times[largestEvent(catalogue)];
  const lags = intervals.filter(([, to]) => to > start).map(([from, to]) => [Math.max(0, from - start), to - start]);
  const integral = (c: number, p: number) => [lags.reduce((all, [from, to]) => all + omoriIntegral(c, p, from, to), 0)];

  function evaluate([logC, , logP]: number[], atEvents: Float64Array): Float64Array {
    const c = Math.exp(logC), p = Math.exp(logP);
    atEvents.fill(0);
    for (let i = 0, row = 0; i < fitted.length; i++, row += JET) {
      const lag = times[fitted[i]] - start;
      if (lag <= 0) continue;
      const byP = -p * Math.log(lag + c), value = Math.exp(byP), share = c / (lag + c), byC = -p * share;
      atEvents[row] = value;
      atEvents[row + 1] = value * byC;
      atEvents[row + 3] = value * byP;
      atEvents[row + 4] = value * byC * (byC + 1 - share);
      atEvents[row + 7] = value * byC * (byP + 1);
      atEvents[row + 9] = value * byP * (byP + 1);
    }
    return jetOf(differentiate(integral, logC, logP), [1, 0, 0]);
  }

  return { count: fitted.length, duration: fittedDuration(catalogue), evaluate };
}
