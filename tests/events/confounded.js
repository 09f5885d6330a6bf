// Pairs of series that share a cause, with or without a true link, drawn by plain rejection and branching.
import { Random } from "../../core/numeric/random.ts";
import { poissonTimes } from "./direct.js";

const TURN = 2 * Math.PI;

function outages(random) {
  const starts = Array.from({ length: 4 }, (_, i) => 12.5 * i + 7 * random.uniform());
  return (time) => starts.some((start) => time > start && time < start + 5) ? 0 : 1;
}

/** Each makes a rate between 0 and 1 times `peak`, such that a series has about 150 events. */
export const CAUSES = {
  none: { peak: 3, shape: () => () => 1 },
  cycle: { peak: 6, shape: () => (time) => (1 + 0.9 * Math.cos(TURN * time)) / 2 },
  nights: { peak: 7, shape: () => (time) => time % 1 > 0.8 || time % 1 < 0.2 ? 1 : 0.03 },
  drift: { peak: 6, shape: () => (time) => 0.05 + 0.9 * time / 50 },
  surge: {
    peak: 9,
    shape(random) {
      const centre = 10 + 30 * random.uniform();
      return (time) => 0.12 + 0.88 * Math.exp(-(((time - centre) / 7) ** 2));
    },
  },
  outages: { peak: 5, shape: outages },
  stimulus: {
    peak: 22,
    trials: 30,
    shape: () => (time) => 0.1 + (time > 0.3 ? 0.9 * Math.exp((0.3 - time) / 0.15) : 0),
  },
};

/** Each of some events sets off `mass` others on average, at a mean lag of `delay`. */
export function offspring(random, times, mass, delay) {
  return times.flatMap((time) =>
    Array.from({ length: random.poisson(mass) }, () => time + delay * random.exponential())
  );
}

/** Events with all their descendants. */
export function cascade(random, times, mass, delay) {
  return times.length === 0 ? [] : [...times, ...cascade(random, offspring(random, times, mass, delay), mass, delay)];
}

export function csvFile(name, columns) {
  const rows = Object.values(columns)[0].map((_, row) => Object.values(columns).map((column) => column[row]).join());
  return { name, bytes: new TextEncoder().encode([Object.keys(columns).join(), ...rows].join("\n")) };
}

/** The files and data options of a series and an input. `link` is the input's mass, and `bursts` each one's own. */
export function confoundedPair(cause, seed, { link = 0, bursts = 0 } = {}) {
  const { peak, shape, trials } = CAUSES[cause], random = new Random(seed, cause), rateAt = shape(random);
  const period = [0, trials ? 1 : 50], delay = trials ? 0.01 : 0.05;
  const isSeen = (time) => time < period[1] && (cause !== "outages" || rateAt(time) > 0);
  const background = (share) =>
    [...poissonTimes(random, share * peak, period)].filter((time) => random.uniform() < rateAt(time));
  const runs = Array.from({ length: trials ?? 1 }, () => {
    const input = cascade(random, background(1 - bursts), bursts, 2 * delay).filter(isSeen);
    const first = [...background((1 - link) * (1 - bursts)), ...offspring(random, input, link, delay)];
    return [cascade(random, first, bursts, 2 * delay).filter(isSeen), input];
  });
  const [data, input] = ["calls.csv", "rain.csv"].map((name, series) => {
    const time = runs.flatMap((run) => run[series]), trial = runs.flatMap((run, i) => run[series].map(() => i + 1));
    return csvFile(name, trials ? { trial, time } : { time });
  });
  const ofTrials = trials && { columns: { trial: "trial" }, trialCount: trials };
  return { data, input, params: { period, seed, ...ofTrials, ...trials && { inputOptions: [ofTrials] } } };
}
