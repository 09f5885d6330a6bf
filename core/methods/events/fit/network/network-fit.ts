import { factorise, solveFactorised } from "../../../../numeric/cholesky.ts";
import { betaCdf, gammaSurvival } from "../../../../numeric/special.ts";
import { mean, standardDeviation, sum } from "../../../../numeric/summaries.ts";
import type { Context } from "../../../../tasks/context.ts";
import { defineTask } from "../../../../tasks/task.ts";
import type { BackgroundTerms } from "../../model/linear/background.ts";
import { constantRateLogLikelihood, newExpansion } from "../linear/likelihood.ts";
import { maximiseByNewton } from "../linear/newton.ts";
import { checkRescaling } from "../rescaling.ts";
import { decaysByRatio, withoutBlankDecays } from "./any-response.ts";
import { OutputLikelihood } from "./output-likelihood.ts";
import { type MergedSeries, pairTrialsAtRandom } from "./merged-series.ts";
import { SharedPass } from "./shared-pass.ts";

export interface NetworkProblem {
  merged: MergedSeries;
  background: BackgroundTerms;
}

type Starts = (Float64Array | undefined)[];

/** Every series fitted at one decay. */
interface DecayFit {
  decay: number;
  coefficients: Starts;
  logLikelihoodRatio: number;
}

/** One series as an output. Each list has an entry for every source, the series itself among them. */
export interface OutputFit {
  masses: number[];
  massErrors: number[];
  pValues: number[];
  /** The background's mean. */
  mu: number;
  logLikelihood: number;
  rescalingPValue: number;
  /** False where the fit stalled. */
  isSettled: boolean;
}

export interface NetworkFit {
  decay: number;
  /** Undefined for a series with too few events to be fitted. */
  outputs: (OutputFit | undefined)[];
}

/** In log-likelihood: for comparing decays, and for the tests. */
const ROUGH = 0.02, FINE = 1e-3;
/** Up to this log-likelihood ratio, dropping a link changes the curvature too little to matter. */
const NEAR = 4;

/** With fewer events a series can drive others, but what drives it is not sought. */
export function fewestForOutput(seriesCount: number): number {
  return Math.max(10, 2 * seriesCount);
}

function isOutput({ eventKnots }: SharedPass, series: number): boolean {
  return eventKnots[series].length >= fewestForOutput(eventKnots.length);
}

function openPass({ merged, background }: NetworkProblem): SharedPass {
  return new SharedPass(merged, background);
}

/** Task number d × series + j fits output j at decay d, so a worker's run of tasks shares one pass. */
const fitTask = defineTask(
  "network-output",
  (input: NetworkProblem & { decays: number[]; starts?: Starts }) => {
    const pass = openPass(input), { seriesCount } = input.merged;
    return (_, index) => {
      pass.compute(input.decays[Math.floor(index / seriesCount)]);
      const output = index % seriesCount;
      if (!isOutput(pass, output)) return undefined;
      const likelihood = new OutputLikelihood(pass, output);
      return maximiseByNewton(likelihood, input.starts?.[output] ?? likelihood.coldStart(), ROUGH);
    };
  },
);

/**
 * χ² alone gave two to three times too many of the small p-values that many links call for. So the ratio is shrunk for
 * the parameters that each event must pay for, and, on the short side of a skewed score, to about the score statistic:
 * a few missing events are weaker evidence than their likelihood ratio says.
 */
function linkPValue(logRatio: number, skewTowardsZero: number, parametersPerEvent: number): number {
  const shrinking = 1 + Math.min(1, Math.max(0, skewTowardsZero)) * Math.sqrt(2 * logRatio) / 6;
  return gammaSurvival(0.5, logRatio / shrinking ** 2 / (1 + parametersPerEvent));
}

/** Refits without each source in turn, from where the curvature says the other coefficients will go. */
function fitAndTest(pass: SharedPass, output: number, start?: Float64Array): OutputFit {
  const likelihood = new OutputLikelihood(pass, output), { size, count } = likelihood, offset = pass.basis.size;
  const { coefficients, value, remaining, isStalled } = maximiseByNewton(
    likelihood,
    start ?? likelihood.coldStart(),
    1e-6,
  );
  const { curvature } = likelihood.expand(coefficients, newExpansion(size));
  const factor = curvature.map((entry, at) => at % (size + 1) === 0 ? entry + 1e-9 : entry);
  factorise(factor, size);
  const dispersion = likelihood.dispersion(coefficients);
  const links = pass.eventKnots.map((_, source) => {
    const j = likelihood.held = offset + source, column = solveFactorised(factor, new Float64Array(size).with(j, 1));
    const without = coefficients.map((at, k) => k === j ? 0 : at - coefficients[j] * column[k] / column[j]);
    likelihood.borrowedCurvature = curvature;
    const isNear = value - likelihood.expand(without, newExpansion(size)).value < NEAR;
    if (!isNear) likelihood.borrowedCurvature = undefined;
    const reduced = maximiseByNewton(likelihood, isNear ? without : coefficients.with(j, 0), FINE);
    const logRatio = Math.max(0, value + remaining - reduced.value - reduced.remaining);
    const scale = likelihood.massScale(source),
      skew = -Math.sign(coefficients[j]) * likelihood.skewness(coefficients, column);
    return {
      mass: scale * coefficients[j],
      error: scale * Math.sqrt(dispersion * column[j]),
      pValue: linkPValue(logRatio / dispersion, skew, size / count),
    };
  });
  return {
    masses: links.map(({ mass }) => mass),
    massErrors: links.map(({ error }) => error),
    pValues: links.map(({ pValue }) => pValue),
    mu: likelihood.rate * sum(pass.backgroundIntegrals.map((all, m) => all * coefficients[m])) / pass.duration,
    logLikelihood: constantRateLogLikelihood(count, pass.duration) + value,
    rescalingPValue: checkRescaling(likelihood.rescaledTimes(coefficients)).pValue,
    isSettled: !isStalled,
  };
}

const linksTask = defineTask("network-links", (input: NetworkProblem & { decay: number; starts?: Starts }) => {
  const pass = openPass(input);
  pass.compute(input.decay);
  return (_, output) => isOutput(pass, output) ? fitAndTest(pass, output, input.starts?.[output]) : undefined;
});

/** Fits and tests every link at a given decay. */
export async function fitNetworkAt(
  problem: NetworkProblem,
  decay: number,
  context: Context,
  starts?: Starts,
): Promise<NetworkFit> {
  const input = { ...problem, decay, starts }, stage = "Testing each link";
  return { decay, outputs: await context.map(linksTask, input, problem.merged.seriesCount, { stage }) };
}

/** The next decay to try: the top of the parabola through the best fit and its neighbours, if it promises anything. */
function nextDecay(fits: DecayFit[], best: number): number | undefined {
  const three = fits.slice(Math.min(Math.max(0, best - 1), fits.length - 3)).slice(0, 3);
  const [x0, x1, x2] = three.map(({ decay }) => Math.log(decay)),
    [y0, y1, y2] = three.map((fit) => fit.logLikelihoodRatio);
  const slope = (y1 - y0) / (x1 - x0), bend = ((y2 - y0) / (x2 - x0) - slope) / (x2 - x1);
  const top = (x0 + x1 - slope / bend) / 2, rise = -bend * (top - Math.log(fits[best].decay)) ** 2;
  const isNew = [x0, x1, x2].every((x) => Math.abs(x - top) > 0.002);
  if (!(bend < 0 && top > x0 && top < x2)) return undefined;
  // A wide bracket can put its top at the middle by chance.
  if (x2 - x0 > 1.5 && (rise < 0.05 || !isNew)) return Math.exp(x1 + (y2 > y0 ? 0.3 : -0.3));
  return rise >= 0.05 && isNew ? Math.exp(top) : undefined;
}

const MAX_REFINEMENTS = 6;

/** Finds the one decay that suits the whole network best, and tests every link at it. `prefersPeak` shuns the slowest. */
export async function searchNetwork(
  problem: NetworkProblem,
  decayRange: [number, number],
  context: Context,
  prefersPeak = false,
): Promise<NetworkFit> {
  const { seriesCount } = problem.merged, grid = decaysByRatio(withoutBlankDecays(problem.merged, decayRange), 3);
  const total = seriesCount * (grid.length + MAX_REFINEMENTS);
  let fits: DecayFit[] = [];
  async function add(decays: number[], starts?: Starts): Promise<number> {
    const options = { stage: "Searching for the decay", within: { before: seriesCount * fits.length, total } };
    const outputs = await context.map(fitTask, { ...problem, decays, starts }, seriesCount * decays.length, options);
    const added = decays.map((decay, d): DecayFit => {
      const own = outputs.slice(d * seriesCount, (d + 1) * seriesCount);
      const logLikelihoodRatio = sum(own.map((fit) => fit ? fit.value + fit.remaining : 0));
      return { decay, logLikelihoodRatio, coefficients: own.map((fit) => fit?.coefficients) };
    });
    fits = [...fits, ...added].sort((a, b) => a.decay - b.decay);
    const heights = fits.map(({ logLikelihoodRatio }) => logLikelihoodRatio);
    // The slope down from the slowest decay is passed over, if the likelihood rises again beyond it.
    const foot = prefersPeak ? Math.max(0, heights.findIndex((height, i) => height < heights[i + 1])) : 0;
    return heights.indexOf(Math.max(...heights.slice(foot)), foot);
  }
  let best = await add(grid);
  for (let round = 0; round < MAX_REFINEMENTS && grid.length > 1; round++) {
    const decay = nextDecay(fits, best);
    if (decay === undefined) break;
    best = await add([decay], fits[best].coefficients);
  }
  return fitNetworkAt(problem, fits[best].decay, context, fits[best].coefficients);
}

const shuffledTask = defineTask("network-shuffled-trials", (input: NetworkProblem & { decay: number }) => (random) => {
  const pass = openPass({ ...input, merged: pairTrialsAtRandom(input.merged, random) });
  pass.compute(input.decay);
  return pass.eventKnots.map((_, output) => {
    if (!isOutput(pass, output)) return [];
    const likelihood = new OutputLikelihood(pass, output);
    const { coefficients } = maximiseByNewton(likelihood, likelihood.coldStart(), ROUGH);
    return coefficients.slice(pass.basis.size).map((coefficient, source) => coefficient * likelihood.massScale(source));
  });
});

export const TRIAL_SHUFFLES = 30;

/**
 * Each mass less what it is with the trials paired at random, and a p-value for that excess by Student's t: shuffles
 * alone could not reach the small p-values that many links call for.
 */
export async function beyondStimulus(problem: NetworkProblem, { decay, outputs }: NetworkFit, context: Context) {
  const count = TRIAL_SHUFFLES, stage = "Pairing the trials at random";
  const shuffles = await context.map(shuffledTask, { ...problem, decay }, count, { stage });
  return outputs.map((fit, output) => {
    if (!fit) return undefined;
    const { masses } = fit;
    const shuffled = masses.map((_, source) => shuffles.map((fits) => fits[output][source]));
    const excesses = masses.map((mass, source) => mass - mean(shuffled[source]));
    const pValues = excesses.map((excess, source) => {
      const t = excess / standardDeviation(shuffled[source]) / Math.sqrt(1 + 1 / count);
      return Number.isNaN(t) ? 1 : betaCdf((count - 1) / 2, 0.5, (count - 1) / (count - 1 + t * t));
    });
    return { masses: excesses, pValues };
  });
}
