import { tableOfRows } from "../results/result.ts";
import type { Section } from "../results/section.ts";
import type { Context } from "../tasks/context.ts";
import { listWords } from "../text/format.ts";

/** The outcome of testing a finding again. */
export interface Retest {
  /** Whether it is still significant, and in the same direction. */
  survives: boolean;
  /** Left out where there proved to be nothing to allow for. */
  pValue?: number;
}

/** Something that commonly imitates a finding. */
export interface Explanation<Outcome extends Retest = Retest> {
  /** Its name in `summary.explainedBy`. */
  name: string;
  /** Completes "after allowing for …": "a trend in density". */
  phrase: string;
  /** Allows for it, and for the explanations before it. Undefined where it turns out not to apply. */
  retest(context: Context): Promise<Outcome | undefined>;
}

export type TriedExplanation<Outcome extends Retest = Retest> = Outcome & Pick<Explanation, "name" | "phrase">;

export interface Explained<Outcome extends Retest = Retest> {
  tried: TriedExplanation<Outcome>[];
  /** The first after which the finding was gone. */
  explainedBy?: TriedExplanation<Outcome>;
}

/** Tests a significant finding again against each explanation in turn, until one of them is enough. */
export async function findExplanation<Outcome extends Retest>(
  explanations: (Explanation<Outcome> | false | undefined)[],
  context: Context,
): Promise<Explained<Outcome>> {
  const tried: TriedExplanation<Outcome>[] = [];
  for (const { name, phrase, retest } of explanations.filter((explanation) => !!explanation)) {
    const outcome = await retest(context.step(`Allowing for ${phrase}`));
    if (!outcome) continue;
    tried.push({ ...outcome, name, phrase });
    if (!outcome.survives) return { tried, explainedBy: tried.at(-1) };
  }
  return { tried };
}

/** `summary.explainedBy`, the table `checks`, and a sentence on what a finding survives. `subject` is "The clustering". */
export function explanationSection({ tried, explainedBy }: Explained, subject: string): Section {
  if (tried.length === 0) return {};
  const survived = listWords(tried.filter(({ survives }) => survives).map(({ phrase }) => phrase));
  return {
    findings: explainedBy ? [] : [`${subject} remains after allowing for ${survived}. Other causes were not checked.`],
    values: {
      explainedBy: {
        title: "Explained by",
        value: explainedBy?.name,
        words: explainedBy?.phrase,
        key: true,
        note: "Once this is allowed for, the finding is gone. The verdict and its p-value do not allow for it.",
      },
    },
    tables: {
      checks: {
        title: "What else could explain it",
        note: "Each test also allows for those above it. A blank p-value means that there was nothing to allow for.",
        columns: tableOfRows(tried.map(({ name, pValue, survives }) => ({ check: name, pValue, survives }))),
      },
    },
    methods: [`The test was repeated allowing in turn for ${listWords(tried.map(({ phrase }) => phrase))}.`],
  };
}
