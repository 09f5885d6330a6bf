import { z } from "zod";
import type { Data, DataKind } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { sum } from "../../numeric/summaries.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { joinSteps, missingStep, type StepSection } from "./step-section.ts";
import { exploreEvents, planEvents } from "./explore-events.ts";
import { explorePattern, type PatternSettings, planPattern } from "./explore-pattern.ts";
import type { Step } from "../steps.ts";
import type { Context } from "../../tasks/context.ts";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { MAX_SIMULATIONS } from "../../analysis/shared-params.ts";

/** The exploration of a file's positions, or of its times. */
interface Part {
  /** Those that may run. */
  steps: Step[];
  run(context: Context): Promise<StepSection[]>;
}

const WORDS = { pattern: { noun: "positions", lead: "In space" }, events: { noun: "times", lead: "In time" } };

function planPart(kind: DataKind, data: Data, settings: PatternSettings): Part {
  if (kind === "events") {
    const plan = planEvents(data, settings);
    return { steps: [plan.linear, plan.etas?.value ?? []].flat(), run: (context) => exploreEvents(plan, context) };
  }
  const plan = planPattern(data, settings), fits = Object.values(plan.fits).flatMap(({ value }) => value ?? []);
  return { steps: [plan.test, ...fits], run: (context) => explorePattern(plan, context) };
}

/** Says which part a sentence is about, for a headline that has both. */
function headed([first, ...others]: StepSection[], kind: DataKind): StepSection[] {
  const sentence = `${WORDS[kind].lead}: ${first.sentence![0].toLowerCase()}${first.sentence!.slice(1)}`;
  return [{ ...first, sentence }, ...others];
}

function kindsToExplore(data: Data, kind?: DataKind): DataKind[] {
  const hasInputs = data.roles().includes("series");
  if (kind === "pattern" && hasInputs) {
    throw new InputError("Input series go with event times, but only the positions are to be explored.", "inputs");
  }
  if (kind || hasInputs) return [kind ?? "events"];
  // With neither, reading it as a pattern says what is missing.
  return data.kinds().length > 0 ? data.kinds() : ["pattern"];
}

function refuseIfAllFailed(outcomes: Outcome<unknown>[]): void {
  if (outcomes.every(({ error }) => error)) throw outcomes[0].error;
}

export const explore = defineAnalysis({
  name: "explore",
  title: "Explore",
  description: "Looks at the data, fits the models that suit them, checks the best one, and reports on one page.",
  needs: { data: "either", inputs: ["series"] },
  purpose: "start",
  params: z.strictObject({
    kind: z.enum(["pattern", "events"]).optional().meta({
      title: "What to explore",
      description: "When left out, whatever the file holds: its positions, its times, or both. With inputs, its times.",
      labels: { pattern: "The positions", events: "The times" },
      basic: true,
    }),
    simulations: z.int().min(1).max(MAX_SIMULATIONS).optional().meta({
      title: "Random patterns",
      description:
        "How many to test the positions against. When left out: 999, or 199 past 5,000 points, or 99 past 50,000.",
    }),
    bootstrap: z.int().min(0).max(99_999).optional().meta({
      title: "Simulations of the model",
      description: "For the fitted model's intervals and tests; 0 gives the estimates alone. When left out, 199, " +
        "or fewer for large data.",
    }),
    alpha: z.number().min(0.001).max(0.25).default(0.05).meta({
      title: "Significance level",
      description: "How often random data may be called non-random.",
    }),
  }),
  example: { dataset: "redwood", params: { simulations: 39, bootstrap: 0 } },

  prepare(data, { kind, ...settings }) {
    const parts = kindsToExplore(data, kind).map((kind) => ({
      kind,
      plan: attempt(() => planPart(kind, data, settings)),
    }));
    refuseIfAllFailed(parts.map(({ plan }) => plan));
    return parts;
  },

  cost(parts) {
    const costs = parts.flatMap(({ plan }) => plan.value?.steps ?? []).map(({ cost }) => cost);
    return {
      bytes: sum(costs.map(({ bytes }) => bytes)),
      bytesPerWorker: Math.max(...costs.map(({ bytesPerWorker }) => bytesPerWorker)),
      simulations: sum(costs.map(({ simulations }) => simulations)),
      reduce: "fewer simulations, or a part of the data",
    };
  },

  async run(parts, _, context) {
    const outcomes: Outcome<StepSection[]>[] = [];
    for (const { plan } of parts) {
      outcomes.push(plan.error ? { error: plan.error } : await attemptAsync(() => plan.value.run(context)));
    }
    refuseIfAllFailed(outcomes);
    return joinSteps(outcomes.flatMap(({ value, error }, i) => {
      const { kind } = parts[i];
      if (error) return missingStep(`The ${WORDS[kind].noun} could not be analysed`, error);
      return parts.length > 1 ? headed(value, kind) : value;
    }));
  },
});
