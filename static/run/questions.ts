import type { Question } from "../../core/analysis/analysis.ts";
import type { Lab } from "../lib/lab.ts";

/** A question, with the analysis that answers it. */
export interface AskedQuestion extends Question {
  analysis: string;
}

/** Those that can be asked of any of these kinds of data, with these further columns; or else all. */
export function questionsOf({ analyses }: Lab, kinds?: string[], columns: string[] = []): AskedQuestion[] {
  return [...analyses.values()]
    .filter(({ needs }) => !kinds || kinds.includes(needs.data) || needs.data === "either" && kinds.length > 0)
    .flatMap(({ name, question }) =>
      question && (!kinds || !question.column || columns.includes(question.column))
        ? [{ ...question, analysis: name }]
        : []
    );
}
