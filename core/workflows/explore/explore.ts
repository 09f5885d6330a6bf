import { z } from "zod";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { explain, MAX_SIMULATIONS } from "../../analysis/shared-params.ts";
import type { Data, DataKind } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { sum } from "../../numeric/summaries.ts";
import type { Section } from "../../results/section.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { eventsTopic } from "./explore-events.ts";
import { marksTopic, spaceTimeTopic, typesTopic } from "./explore-marks.ts";
import { mapsTopic, placesTopic } from "./explore-pattern.ts";
import { exploreReport } from "./explore-report.ts";
import type { Answer, ExploreSettings, Topic } from "./topic.ts";

interface PlannedTopic {
  /** Completes "The … could not be analysed". */
  noun: string;
  plan: Outcome<Topic>;
}

function kindsToExplore(data: Data, kind?: DataKind): DataKind[] {
  const hasInputs = data.roles().includes("series");
  if (kind === "pattern" && hasInputs) {
    throw new InputError("Input series go with event times, but only the positions are to be explored.", "inputs");
  }
  if (kind === "events" && data.roles().includes("map")) {
    throw new InputError("Maps go with positions, but only the times are to be explored.", "inputs");
  }
  if (kind) return [kind];
  if (hasInputs) return data.roles().includes("map") ? ["pattern", "events"] : ["events"];
  // With neither, reading it as a pattern says what is missing.
  return data.kinds().length > 0 ? data.kinds() : ["pattern"];
}

/** The questions that the file raises, the likeliest first. */
function planTopics(data: Data, kinds: DataKind[], settings: ExploreSettings): PlannedTopic[] {
  const planned = (noun: string, topic: () => Topic): PlannedTopic => ({ noun, plan: attempt(topic) });
  const places = kinds.includes("pattern") && planned("positions", () => placesTopic(data, settings));
  const pattern = places && places.plan.value ? data.pattern() : undefined;
  const times = kinds.includes("events") && planned("times", () => eventsTopic(data, settings, !!pattern));
  const series = times && times.plan.value ? data.events().output : undefined;
  return [
    // A map that cannot be used is the user's to mend, and not a part to go on without.
    places && data.roles().includes("map") && { noun: "maps", plan: { value: mapsTopic(data, settings) } },
    pattern && times && !series?.values && planned("places and times together", () => spaceTimeTopic(data, settings)),
    !!series?.magnitudes && times,
    pattern?.types && planned("types", () => typesTopic(data, settings)),
    pattern?.marks && planned("marks", () => marksTopic(data, settings)),
    places,
    !series?.magnitudes && times,
  ].filter((topic) => !!topic);
}

function refuseIfAllFailed(outcomes: Outcome<unknown>[]): void {
  if (outcomes.every(({ error }) => error)) throw outcomes[0].error;
}

export const explore = defineAnalysis({
  name: "explore",
  title: "Explore",
  description: "Looks at the data, fits the models that suit them, checks the best one, and reports on one page.",
  needs: { data: "either", inputs: ["series", "map"] },
  purpose: "start",
  params: z.strictObject({
    kind: z.enum(["pattern", "events"]).optional().meta({
      title: "What to explore",
      description:
        "When left out, whatever the file holds: its positions, its times, or both. With input series, its times.",
      labels: { pattern: "The positions", events: "The times" },
      basic: true,
    }),
    simulations: z.int().min(1).max(MAX_SIMULATIONS).optional().meta({
      title: "Random patterns",
      description:
        "How many simulations each test of the positions has. When left out: 999, or 199 past 5,000 points, or 99 past 50,000.",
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
    explain,
  }),
  example: { dataset: "redwood", params: { simulations: 39, bootstrap: 0 } },

  prepare(data, { kind, simulations, bootstrap, alpha, explain }) {
    const topics = planTopics(data, kindsToExplore(data, kind), { simulations, bootstrap, alpha, explain });
    refuseIfAllFailed(topics.map(({ plan }) => plan));
    return topics;
  },

  cost(topics) {
    const costs = topics.flatMap(({ plan }) => plan.value?.steps ?? []).map(({ cost }) => cost);
    const resultBytes = sum([...costs, ...topics.map(({ plan }) => plan.value)].map((part) => part?.resultBytes ?? 0));
    return {
      // The steps run one after another, and keep only their results.
      bytes: Math.max(...costs.map(({ bytes }) => bytes)) + 5 * resultBytes,
      resultBytes,
      bytesPerWorker: Math.max(...costs.map(({ bytesPerWorker }) => bytesPerWorker)),
      simulations: sum(costs.map(({ simulations }) => simulations)),
      reduce: "fewer simulations, or a part of the data",
    };
  },

  async run(topics, _, context) {
    const outcomes: Outcome<Answer>[] = [], steps = sum(topics.map(({ plan }) => plan.value?.steps.length ?? 0));
    // The positions go first, whatever leads the page, as their verdict comes soonest.
    const isEarly = (i: number) => Number(topics[i].noun === "positions");
    let inView: Section | undefined;
    for (const i of [...topics.keys()].sort((a, b) => isEarly(b) - isEarly(a))) {
      const { value: topic, error } = topics[i].plan;
      context.allot((topic?.steps.length ?? 0) / steps);
      outcomes[i] = error ? { error } : await attemptAsync(() => topic.run(context.step(undefined, inView)));
      inView ??= outcomes[i].value?.inView;
    }
    refuseIfAllFailed(outcomes);
    const warnings = outcomes.flatMap(({ error }, i) =>
      error ? `The ${topics[i].noun} could not be analysed. ${error.message}` : []
    );
    return exploreReport(outcomes.flatMap(({ value }) => value ?? []), { warnings });
  },
});
