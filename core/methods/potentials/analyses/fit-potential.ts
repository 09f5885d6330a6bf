import { defineAnalysis } from "../../../analysis/analysis.ts";
import { InputError } from "../../../errors.ts";
import { createWindow } from "../../../geometry/window.ts";
import { assess } from "../fit/assess.ts";
import { fitPotentials, testFits } from "../fit/compare.ts";
import type { Escalation } from "../fit/fit-candidate.ts";
import { createFitSetting } from "../fit/fit-setting.ts";
import type { PotentialProblem } from "../fit/problem.ts";
import { tabulatePairs } from "../fit/virial.ts";
import { chooseSetting } from "../model/edges.ts";
import { cutoffOf, lengthOf, type PotentialCandidate } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { potentialPreviews } from "../report/figures.ts";
import { potentialReport } from "../report/report.ts";
import { refuseCoincidentPoints } from "./coincident.ts";
import { chooseCandidates, fitPotentialParams, type PotentialParams } from "./params.ts";

/** A comparison makes five fits, and needs only to tell their AICs apart. */
const COMPARISON_EFFORT = 0.3;

function chooseEscalation({ likelihood }: PotentialParams, { periodic, window }: GibbsSetting): Escalation {
  if (likelihood === "virial" && !periodic) {
    const cause = window.kind === "box"
      ? "edge is set to leave the window unwrapped"
      : `a ${window.kind} cannot be wrapped into one`;
    throw new InputError(
      `The virial likelihood holds only on a torus, where no point is near an edge, and ${cause}. ` +
        `Set likelihood to "monte-carlo" for the full likelihood with free edges.`,
      "likelihood",
    );
  }
  return likelihood === "virial" ? "never" : likelihood === "auto" && periodic ? "if-crowded" : "always";
}

/** Far enough for a potential whose length is fixed, whatever its α turns out to be. */
function fixedRange([{ family, fixed }]: PotentialCandidate[]): number {
  const length = lengthOf(fixed);
  return length === undefined ? 0 : 1.3 * cutoffOf({ family, shape: 20, length });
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
    example: { name: "cells in a tissue", dataset: "cells" },
  },
  prepare(data, given) {
    const pattern = data.pattern(), { count } = pattern;
    const setting = chooseSetting(createWindow(pattern.window), count, given.edge);
    const candidates = chooseCandidates(given, setting), escalation = chooseEscalation(given, setting);
    refuseCoincidentPoints(pattern.coordinates, setting);
    const simulations = given.bootstrap ?? (count <= 500 ? 199 : count <= 2000 ? 99 : 39);
    const posteriorDraws = given.posteriorDraws ?? (simulations > 0 ? 4000 : 0);
    return { pattern, setting, candidates, escalation, simulations, posteriorDraws };
  },
  cost({ pattern: { count }, candidates, escalation, simulations, posteriorDraws }, { effort }) {
    const pool = escalation === "never" ? 0 : 2e7 * Math.min(10, Math.max(1, effort));
    return {
      bytes: 1e7 + 2000 * count + 2 * pool + 3000 * simulations + 100 * posteriorDraws,
      bytesPerWorker: 3e7 + 1000 * count + pool,
      simulations: simulations * (candidates.length > 1 ? 6 : 3),
      reduce: "fewer simulations, less effort or fewer points",
    };
  },
  async run({ pattern, setting: gibbs, candidates, escalation, simulations, posteriorDraws }, { effort }, context) {
    context.progress({ stage: "Measuring the pairs" });
    const { coordinates, unit } = pattern, setting = createFitSetting(gibbs, fixedRange(candidates));
    const problem: PotentialProblem = {
      setting,
      coordinates,
      pairs: tabulatePairs(setting, coordinates),
      effort,
      show: potentialPreviews(unit),
    };
    const fitting = { ...problem, effort: candidates.length > 1 ? COMPARISON_EFFORT * effort : effort };
    const fits = await fitPotentials(candidates, escalation, fitting, context);
    const best = fits.reduce((leader, fit) => fit.aic < leader.aic ? fit : leader);
    const isPoisson = fits.length > 1 && best.aic >= 0;
    const tests = await testFits(fits, problem, simulations, context);
    const wanted = { pattern, simulations: isPoisson ? 0 : simulations, posteriorDraws };
    const assessment = await assess(best, problem, wanted, context);
    return {
      ...potentialReport({ pattern, setting, fits, best, isPoisson, tests, simulations, ...assessment }),
      resolved: { edge: setting.periodic ? "torus" : "window", bootstrap: simulations, posteriorDraws },
    };
  },
});
