import { defineAnalysis } from "../../../analysis/analysis.ts";
import { MAX_BORDERLINE_SIMULATIONS } from "../../../analysis/shared-params.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import { InputError } from "../../../errors.ts";
import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { createWindow } from "../../../geometry/window.ts";
import { plural } from "../../../text/format.ts";
import { assess } from "../fit/assess.ts";
import { bestFit, fitPotentials, testFits } from "../fit/compare.ts";
import type { Escalation } from "../fit/fit-candidate.ts";
import { createFitSetting } from "../fit/fit-setting.ts";
import type { PotentialProblem } from "../fit/problem.ts";
import { tabulatePairs } from "../fit/virial.ts";
import { chooseSetting } from "../model/edges.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { potentialPreviews } from "../report/figures.ts";
import { potentialReport } from "../report/report.ts";
import { chooseCandidates, fitPotentialParams, type PotentialParams } from "./params.ts";

/** A comparison makes six fits, and needs only to tell their AICs apart. */
const COMPARISON_EFFORT = 0.3;

/** The number of points that share their place with another, bar one at each place. */
function countRepeats(coordinates: Float64Array, { dimension, diameter }: GibbsSetting, torus?: BoxShape): number {
  let repeats = 0;
  new NeighbourSearch({ dimension, reach: 1e-13 * diameter, torus }).forEachPoint(coordinates, (_, found) => {
    if (found > 0) repeats++;
  });
  return repeats;
}

function refuseCoincidentPoints(coordinates: Float64Array, setting: GibbsSetting): void {
  const { periodic, window } = setting, repeats = countRepeats(coordinates, setting);
  const effect = "make a repulsive fit impossible and an attractive one unbounded";
  if (repeats > 0) {
    throw new InputError(
      `The pattern has ${plural(repeats, "duplicate point")}. Duplicates ${effect}. Choose to "drop" duplicates to ` +
        "remove them.",
      "duplicates",
    );
  }
  if (periodic && window.kind === "box" && countRepeats(coordinates, setting, window) > 0) {
    throw new InputError(
      `Points on opposite sides of the window become duplicates once it is wrapped into a torus, and duplicates ${effect}. ` +
        `Widen the window, or leave the edges free.`,
      "edge",
    );
  }
}

function chooseEscalation(
  { likelihood }: PotentialParams,
  { periodic, window }: GibbsSetting,
  isComparison: boolean,
): Escalation {
  if (likelihood === "virial" && !periodic) {
    const cause = window.kind === "box"
      ? "the edges are set to be free"
      : `a ${window.kind} cannot be wrapped into one`;
    throw new InputError(
      `The virial likelihood holds only on a torus, where no point is near an edge, and ${cause}. ` +
        `Choose the full likelihood ("monte-carlo"), which allows free edges.`,
      "likelihood",
    );
  }
  if (likelihood !== "auto") return likelihood === "virial" ? "never" : "always";
  if (isComparison) return periodic ? "if-crowded-and-promising" : "if-promising";
  return periodic ? "if-crowded" : "always";
}

export const fitPotential = defineAnalysis({
  name: "fit-potential",
  title: "Fit an interaction potential",
  description: "Finds whether the points repel or attract one another, how strongly, and out to what distance.",
  needs: { data: "pattern" },
  params: fitPotentialParams,
  example: {
    dataset: "japanese-pines-204.csv",
    params: { potential: "gaussian", fixed: { alpha: 0 }, likelihood: "virial", bootstrap: 19, posteriorDraws: 200 },
  },
  question: {
    text: "Do points repel?",
    answer: "Whether neighbours push apart or draw together, and how far.",
    sketch: "regular",
    example: { name: "spruce trees", dataset: "spruces" },
  },
  prepare(data, given) {
    const pattern = data.pattern(), { count } = pattern;
    const edge = given.edge ?? (given.likelihood === "virial" ? undefined : "window");
    const setting = chooseSetting(createWindow(pattern.window), count, edge);
    const candidates = chooseCandidates(given, setting),
      escalation = chooseEscalation(given, setting, candidates.length > 1);
    refuseCoincidentPoints(pattern.coordinates, setting);
    const simulations = given.bootstrap ?? (count <= 500 ? 199 : count <= 2000 ? 99 : 39);
    const posteriorDraws = given.posteriorDraws ?? (simulations > 0 ? 4000 : 0);
    const maxSimulations = given.maxSimulations ?? (given.bootstrap === undefined ? MAX_BORDERLINE_SIMULATIONS : 0);
    return { pattern, setting, candidates, escalation, budget: { simulations, maxSimulations }, posteriorDraws };
  },
  futility({ budget: { simulations } }) {
    const cause = simulations > 0 ? tooFewSimulations(simulations, 0.05) : undefined;
    return cause && { ...cause, field: "bootstrap" };
  },
  cost({ pattern: { count }, candidates, escalation, budget: { simulations }, posteriorDraws }, { effort }) {
    const pool = escalation === "never" ? 0 : 2e7 * Math.min(10, Math.max(1, effort));
    return {
      bytes: 1e7 + 2000 * count + 2 * pool + 3000 * simulations + 100 * posteriorDraws,
      bytesPerWorker: 3e7 + 1000 * count + pool,
      simulations: simulations * (candidates.length > 1 ? 6 : 3),
      reduce: "fewer simulations, less effort or fewer points",
    };
  },
  async run({ pattern, setting: gibbs, candidates, escalation, budget, posteriorDraws }, { effort }, context) {
    context.progress({ stage: "Measuring the pairs" });
    const { coordinates, unit } = pattern, setting = createFitSetting(gibbs, candidates);
    const problem: PotentialProblem = {
      setting,
      coordinates,
      pairs: tabulatePairs(setting, coordinates),
      effort,
      show: potentialPreviews(unit),
    };
    const fitting = { ...problem, effort: candidates.length > 1 ? COMPARISON_EFFORT * effort : effort };
    const fits = await fitPotentials(candidates, escalation, fitting, context, budget.simulations > 0 ? 0.4 : 0.85);
    const best = bestFit(fits), isPoisson = fits.length > 1 && best.aic >= 0, { simulations } = budget;
    context.allot(simulations > 0 ? 0.15 : 0);
    const tests = await testFits(fits, problem, budget, context);
    const wanted = { pattern, ...budget, simulations: isPoisson ? 0 : simulations, posteriorDraws };
    const assessment = await assess(best, problem, wanted, context);
    // A number that is passed back counts as set, and would stop a test that went on past it.
    const wentOn = Math.max(tests.simulations, assessment.check?.simulations ?? 0) > simulations;
    return {
      ...potentialReport({ pattern, setting, fits, best, isPoisson, tests, simulations, ...assessment }),
      resolved: {
        edge: setting.periodic ? "torus" : "window",
        ...!wentOn && { bootstrap: simulations },
        posteriorDraws,
      },
    };
  },
});
