import type { DataKind } from "../../core/data/types.ts";
import type { Result } from "../../core/results/result.ts";

export interface Question {
  text: string;
  answer: string;
  analysis: string;
  kind: DataKind;
  sketch: "random" | "clustered" | "regular" | "series";
  example: { name: string; dataset: string; inputs?: string[] };
}

/** What people come to ask, and the analysis that answers it. */
export const QUESTIONS: Question[] = [
  {
    text: "Is my pattern random?",
    answer: "Random, regular or clustered, and at which distances.",
    analysis: "classify",
    kind: "pattern",
    sketch: "random",
    example: { name: "redwood seedlings", dataset: "redwood" },
  },
  {
    text: "How big are the clusters?",
    answer: "How wide they are, how many, and how many points each holds.",
    analysis: "fit-cluster",
    kind: "pattern",
    sketch: "clustered",
    example: { name: "simulated clusters", dataset: "thomas" },
  },
  {
    text: "Do points repel?",
    answer: "Whether neighbours push apart or draw together, and how far.",
    analysis: "fit-potential",
    kind: "pattern",
    sketch: "regular",
    example: { name: "cells in a tissue", dataset: "cells" },
  },
  {
    text: "Does one series drive the other?",
    answer: "Whether some events set off others, how strongly, and for how long.",
    analysis: "fit-intensity",
    kind: "events",
    sketch: "series",
    example: { name: "an earthquake swarm", dataset: "matsushiro-small", inputs: ["matsushiro-large"] },
  },
];

/** What is left to ask once a pattern is known to be clustered or regular. */
export function questionAfter({ analysis, summary }: Result): Question | undefined {
  if (analysis !== "classify" || summary.verdict === "random") return undefined;
  return QUESTIONS.find(({ sketch }) => sketch === summary.verdict);
}
