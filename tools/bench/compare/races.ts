import type { AnalysisRequest } from "../../../core/run.ts";
import { formatNumber } from "../../../core/text/format.ts";
import type { Result } from "../../../core/results/result.ts";
import { dataFile } from "../../validation/notebook.ts";
import { distancesTo, excitedEvents, uniformPoints, UNIT_SQUARE } from "./data.ts";

/** How far apart two answers are, and how far they may be. */
export interface Check {
  what: string;
  gap: number;
  allowed: number;
}

export interface Race {
  /** As in peers.R. */
  name: string;
  job: string;
  peer: string;
  /** The least ratio of the peer's time to Stipple's that is aimed for. */
  target: number;
  setUp(): {
    request: AnalysisRequest;
    /** A peer that runs here, and not in R. */
    ownPeer?(result: Result): number[];
    check(result: Result, answer: number[]): Check[];
  };
}

/** The greatest difference, as a share of the greatest value. */
function gapBetween(ours: number[], theirs: number[]): number {
  return Math.max(...ours.map((value, i) => Math.abs(value - theirs[i]))) / Math.max(...theirs.map(Math.abs));
}

function envelope(statistic: string, count: number, settings: Record<string, unknown>): Race["setUp"] {
  return () => ({
    request: {
      analysis: "classify",
      data: uniformPoints(count),
      params: { window: UNIT_SQUARE, statistics: [statistic], ...settings },
    },
    check({ tables }, answer) {
      const { k, observed, mean } = tables[`curve-${statistic}`] as Record<string, number[]>;
      // The peer gives the observed curve, then the simulations' mean; an AG-curve at every rank.
      const theirs = (start: number) => observed.map((_, i) => answer[start + (k ? k[i] - 1 : i)]);
      return [
        { what: "observed curve", gap: gapBetween(observed, theirs(0)), allowed: 1e-9 },
        { what: "mean of the simulations", gap: gapBetween(mean, theirs(answer.length / 2)), allowed: 0.04 },
      ];
    },
  });
}

const thomasFit: Race["setUp"] = () => ({
  request: {
    analysis: "fit-cluster",
    data: dataFile("sim-thomas.csv"),
    params: { window: UNIT_SQUARE, model: "thomas", range: 0.25, fixIntensity: true, bootstrap: 0 },
  },
  // spatstat holds the intensity at n/|W|, and takes its integral on 128 pixels a side, which moves μ by 3%.
  check: ({ summary }, [mu, sigma]) => [
    { what: "μ", gap: Math.abs(Number(summary.mu) / mu - 1), allowed: 0.04 },
    { what: "σ", gap: Math.abs(Number(summary.sigma) / sigma - 1), allowed: 0.02 },
  ],
});

/** On the 100 × 100 torus. */
function pairsWithin(distance: number, x: number[], y: number[]): number {
  const around = (gap: number) => Math.min(Math.abs(gap), 100 - Math.abs(gap));
  return x.flatMap((_, i) =>
    x.filter((_, j) => j < i && Math.hypot(around(x[i] - x[j]), around(y[i] - y[j])) < distance)
  )
    .length;
}

const metropolis: Race["setUp"] = () => ({
  request: {
    analysis: "simulate",
    params: { window: [0, 100, 0, 100], model: { name: "lennard-jones", alpha: 1, sigma: 1, n: 500, sweeps: 2000 } },
  },
  check({ tables }, answer) {
    const { x, y } = tables.points as Record<string, number[]>;
    // Two draws can agree only as counts do. A uniform pattern would have 25 pairs within 0.8, and these have none.
    return [0.8, 1.5, 3].map((distance) => {
      const ours = pairsWithin(distance, x, y), theirs = pairsWithin(distance, answer.slice(0, 500), answer.slice(500));
      const what = `pairs within ${distance} (${ours} and ${theirs})`;
      return { what, gap: Math.abs(ours - theirs), allowed: 4 * Math.sqrt(ours + theirs) };
    });
  },
});

/** The exponential model's log-likelihood, with one exp and one log for each event. */
function plainPass(times: Float64Array, end: number, mu: number, mass: number, decay: number): number {
  let logs = 0, excitement = 0, last = 0;
  for (let i = 0; i < times.length; i++) {
    excitement *= Math.exp(-decay * (times[i] - last));
    logs += Math.log(mu + mass * decay * excitement);
    excitement++;
    last = times[i];
  }
  return logs - mu * end - mass * (times.length - excitement * Math.exp(-decay * (end - last)));
}

const PASSES = 150;

const eventFit: Race["setUp"] = () => {
  const { times, data, period } = excitedEvents(1e6);
  return {
    request: { analysis: "fit-intensity", data, params: { period, selfTerms: 1, bootstrap: 0 } },
    ownPeer: ({ summary: { mu, selfMass, decay } }) =>
      Array.from({ length: PASSES }, () => plainPass(times, period[1], Number(mu), Number(selfMass), Number(decay))),
    check: ({ summary }, [logLikelihood]) => [
      { what: "log-likelihood", gap: Math.abs(Number(summary.logLikelihood) / logLikelihood - 1), allowed: 1e-9 },
      { what: "decay, beside the truth", gap: Math.abs(Number(summary.decay) / 2 - 1), allowed: 0.02 },
    ],
  };
};

const envelopeOf = (curve: string, points: number, simulations: number): string =>
  `${curve} envelope, ${formatNumber(points)} points, ${simulations} simulations`;

export const races: Race[] = [{
  name: "K",
  job: envelopeOf("Isotropic K", 1000, 999),
  peer: "spatstat `envelope(Kest)`",
  target: 5,
  setUp: envelope("K", 1000, { correction: "isotropic", r: distancesTo(0.25) }),
}, {
  name: "G",
  job: envelopeOf("G", 1000, 999),
  peer: "spatstat `envelope(Gest)`",
  target: 15,
  setUp: envelope("G", 1000, { r: distancesTo(0.05) }),
}, {
  name: "ag",
  job: envelopeOf("AG", 1000, 999),
  peer: "fastcluster `hclust.vector`",
  target: 15,
  setUp: envelope("ag", 1000, {}),
}, {
  name: "ag-large",
  job: envelopeOf("AG", 10_000, 199),
  peer: "fastcluster `hclust.vector`",
  target: 100,
  setUp: envelope("ag", 10_000, { simulations: 199 }),
}, {
  name: "thomas",
  job: "Thomas fit by Palm likelihood, 1,236 points",
  peer: "spatstat `kppm`",
  target: 20,
  setUp: thomasFit,
}, {
  name: "metropolis",
  job: "A million Metropolis steps, Lennard-Jones, 500 points",
  peer: "spatstat `rmh`",
  target: 20,
  setUp: metropolis,
}, {
  name: "events",
  job: "Self-exciting fit, a million events",
  peer: `${PASSES} plain passes`,
  target: 1,
  setUp: eventFit,
}];
