import type { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { MAX_BORDERLINE_SIMULATIONS } from "../../../analysis/shared-params.ts";
import { planCurves } from "../../../curves/curve-set.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import type { Pattern } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { createWindow, shortSide, sides } from "../../../geometry/window.ts";
import { hasBlankParts, patternWithTrend, trendBytes } from "../../../intensity/trend-params.ts";
import type { TrendPlan } from "../../../intensity/trend-plan.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { TIE_BREAK_SIMULATIONS } from "../fit/choose-model.ts";
import type { ContrastPlan } from "../fit/contrast.ts";
import { findFitModel, fitModels } from "../fit/fit-models.ts";
import { SIMULATED_SHARES } from "../fit/neighbour-simulation.ts";
import { choiceSimulations, type ClusterRequest, studyClusters } from "../fit/study.ts";
import { clusterPreviews } from "../report/figures.ts";
import { clusterReport } from "../report/report.ts";
import { fitClusterParams } from "./params.ts";

type Params = z.output<typeof fitClusterParams>;

const USUAL_SIMULATIONS = 199, MIN_REFITS = 39, CONTRAST_STEPS = 128;

/** How many pairs the default bootstrap may visit in all: about a minute's work for one core. */
const PAIR_BUDGET = 5e9;

function chooseRange(window: StudyWindow, { edge, method, range }: Params): number {
  const periodic = edge === "torus", side = shortSide(window);
  if (periodic && window.shape.kind !== "box") {
    throw new InputError(`Only a rectangle can be a torus, and the window is a ${window.shape.kind}.`, "edge");
  }
  if (range === undefined) return side / (periodic && method === "palm" ? 2 : 4);
  const longest = periodic ? side / 2 : Math.hypot(...sides(window));
  // A side is a difference of coordinates, so it can fall short of its round value.
  if (range <= longest * (1 + 1e-9)) return Math.min(range, longest);
  const limit = periodic ? "half the short side of a torus" : "the window's diagonal";
  throw new InputError(`The range is ${range}, but cannot exceed ${limit}, ${formatNumber(longest, 6)}.`, "range");
}

function planContrast(pattern: Pattern, range: number, { statistic, power, edge }: Params): ContrastPlan {
  const correction = edge === "torus" ? "periodic" : "isotropic";
  // Within its kernel's half-width of 0 the pair correlation function is badly biased.
  const [{ bandwidth = 0 }] = planCurves(pattern, [statistic], { correction }).curves;
  if (range < 2 * bandwidth) {
    throw new InputError(`Contrast on pcf needs a range of at least ${formatNumber(2 * bandwidth)} here.`, "range");
  }
  const r = [...evenSteps(Math.max(bandwidth, range / CONTRAST_STEPS), range, CONTRAST_STEPS)];
  return { set: planCurves(pattern, [statistic], { correction, r }), power: power ?? (statistic === "L" ? 1 : 0.25) };
}

function checkTrend(trendPlan: TrendPlan, { edge, method }: Params): void {
  if (edge === "torus") {
    throw new InputError("A trend does not join up across the sides of a torus. Choose the plain window.", "edge");
  }
  if (method === "contrast" && hasBlankParts(trendPlan)) {
    throw new InputError(
      "Minimum contrast cannot allow for the maps' blank parts. Choose the Palm likelihood.",
      "method",
    );
  }
}

function affordableRefits({ count }: Pattern, window: StudyWindow, range: number): number {
  const pairs = count * count / 2 * Math.min(1, Math.PI * range * range / window.volume);
  const refits = Math.min(USUAL_SIMULATIONS, Math.floor(PAIR_BUDGET / pairs));
  return refits < MIN_REFITS ? 0 : refits;
}

export const fitCluster = defineAnalysis({
  name: "fit-cluster",
  title: "Fit a cluster process",
  description: "Estimates how many clusters a pattern has, how many points each holds and how wide they are, with " +
    "intervals, and checks whether the model fits. It needs no starting values.",
  needs: { data: "pattern", inputs: ["map"] },
  params: fitClusterParams,
  example: { dataset: "redwood.csv", params: { model: "thomas", bootstrap: 19, simulations: 19 } },
  question: {
    text: "How big are the clusters?",
    answer: "How wide they are, how many, and how many points each holds.",
    sketch: "clustered",
    example: { name: "simulated clusters", dataset: "thomas" },
  },

  prepare(data, params): ClusterRequest {
    const needs = { needsArea: true, minimum: 5 }, whole = data.pattern(needs);
    if (whole.dimension !== 2) {
      throw new InputError(
        `Cluster models are fitted in the plane, and these points have ${plural(whole.dimension, "coordinate")} ` +
          "each. Choose two columns.",
        "columns",
      );
    }
    const { pattern, trendPlan } = patternWithTrend(data, params, needs, whole);
    if (trendPlan) checkTrend(trendPlan, params);
    const window = createWindow(pattern.window), range = chooseRange(window, params);
    // The fit must stay well within what the models' own parameters allow, or it could not be simulated.
    if (Math.abs(Math.log10(pattern.count / window.volume)) > 40) {
      throw new InputError("The coordinates are too large or too small for a cluster model. Rescale them.", "columns");
    }
    const contrast = params.method === "contrast" ? planContrast(pattern, range, params) : undefined;
    const bootstrap = params.bootstrap ?? affordableRefits(pattern, window, range);
    const limit = (given?: number) =>
      params.maxSimulations ?? (given === undefined && bootstrap >= USUAL_SIMULATIONS ? MAX_BORDERLINE_SIMULATIONS : 0);
    return {
      pattern,
      plan: {
        shape: pattern.window,
        range,
        periodic: params.edge === "torus",
        fixIntensity: params.fixIntensity ?? params.edge === "window",
        contrast,
      },
      trendPlan,
      models: params.model ? [findFitModel(params.model)] : fitModels,
      bootstrap,
      simulations: params.simulations ?? (bootstrap === 0 ? 0 : USUAL_SIMULATIONS),
      maxSimulations: {
        choice: Math.min(4 * choiceSimulations(bootstrap) + 3, limit(params.bootstrap)),
        check: limit(params.simulations),
      },
      shareSimulations: params.shareMethod === "simulation" ? params.shareSimulations : 0,
    };
  },

  futility: ({ simulations }) => simulations > 0 ? tooFewSimulations(simulations, 0.05) : undefined,

  cost({ pattern, trendPlan, models, bootstrap, simulations, shareSimulations }) {
    const forChoice = models.length > 1 && bootstrap > 0
      ? 3 * choiceSimulations(bootstrap) + 2 * TIE_BREAK_SIMULATIONS
      : 0;
    const total = bootstrap + simulations + forChoice + shareSimulations * SIMULATED_SHARES.length;
    const perPattern = 4e6 + 400 * pattern.count + trendBytes(trendPlan);
    return {
      bytes: perPattern + 1000 * total + 6000 * simulations,
      // A simulated pattern can have a few times the points of the observed one.
      bytesPerWorker: total > 0 ? 3 * perPattern : 0,
      simulations: total,
      reduce: "fewer bootstrap refits, fewer simulations or fewer points",
    };
  },

  async run(request, params, context) {
    const { plan: { range, contrast, fixIntensity }, bootstrap, simulations } = request;
    const study = await studyClusters(request, clusterPreviews(request.pattern.unit), context),
      report = clusterReport(study);
    if (study.fitted && params.bootstrap === undefined && bootstrap === 0) {
      report.warnings!.push(
        "There are so many pairs that intervals and checks were left out. To have them, shorten the range or ask for bootstrap refits.",
      );
    }
    // A number that is passed back counts as set, and would stop a test that went on past it.
    const { choice, check } = study.fitted ?? {};
    const resolved = {
      range,
      ...!choice?.tests.some((test) => test.simulations > choiceSimulations(bootstrap)) && { bootstrap },
      ...!(check && check.simulations > simulations) && { simulations },
      fixIntensity,
      power: contrast?.power ?? params.power,
    };
    return { ...report, resolved };
  },
});
