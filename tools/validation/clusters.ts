import { accuracy } from "./clusters/accuracy.ts";
import { falseAlarms, modelChoice } from "./clusters/choice.ts";
import { coverage } from "./clusters/coverage.ts";
import { superpositions } from "./clusters/superpositions.ts";
import type { Notebook } from "./notebook.ts";

export async function validate(notebook: Notebook): Promise<void> {
  for (const experiment of [coverage, modelChoice, falseAlarms, accuracy, superpositions]) await experiment(notebook);
}
