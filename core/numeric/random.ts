import { logGamma } from "./special.ts";

/** The finaliser of MurmurHash3: a bijection in which every input bit reaches every output bit. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * The stream of random numbers named by a seed, a purpose and an index (Blackman and Vigna's xoshiro128**). It is
 * written here because stored seeds must give the same numbers in every release, whatever a library does.
 */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number, purpose = "", index = 0) {
    for (let lane = 0; lane < 4; lane++) {
      let hash = scramble(Math.imul(lane + 1, 0x9e3779b9) ^ seed);
      hash = scramble(hash + Math.floor(seed / 2 ** 32) | 0);
      for (let i = 0; i < purpose.length; i++) hash = scramble(hash + purpose.charCodeAt(i) | 0);
      this.#state[lane] = scramble(scramble(hash ^ index) + lane | 0);
    }
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.#state;
    const first = state[0], second = state[1], third = state[2] ^ first, fourth = state[3] ^ second;
    const scaled = Math.imul(second, 5);
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform between 0 and 1, never at either end, with 52 random bits. */
  uniform(): number {
    return ((this.bits() >>> 6) * 2 ** 26 + (this.bits() >>> 6) + 0.5) * 2 ** -52;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal. */
  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }

  poisson(mean: number): number {
    if (mean >= 10) return this.#largePoisson(mean);
    const floor = Math.exp(-mean);
    let count = 0;
    for (let product = this.uniform(); product > floor; product *= this.uniform()) count++;
    return count;
  }

  /** Hörmann's transformed rejection (1993), whose cost does not grow with the mean. */
  #largePoisson(mean: number): number {
    const b = 0.931 + 2.53 * Math.sqrt(mean), a = -0.059 + 0.02483 * b;
    const hatScale = 1.1239 + 1.1328 / (b - 3.4), squeeze = 0.9277 - 3.6224 / (b - 2);
    while (true) {
      const u = this.uniform() - 0.5, v = this.uniform(), margin = 0.5 - Math.abs(u);
      const count = Math.floor((2 * a / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= squeeze) return count;
      if (count < 0) continue;
      const logHat = Math.log(v * hatScale / (a / margin ** 2 + b));
      if (logHat <= count * Math.log(mean) - mean - logGamma(count + 1)) return count;
    }
  }

  /** Puts the items in random order, in place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1), item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
