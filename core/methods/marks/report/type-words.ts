import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import type { TypedPattern } from "../../../data/types.ts";
import type { NextStep } from "../../../results/result.ts";
import { type Section, tableSection } from "../../../results/section.ts";
import { REFERENCES } from "../../../results/references.ts";
import { typeCounts, type TypeNull } from "../fit/populations.ts";

export const NULL_WORDS = {
  independence: {
    question: "Are the types placed without regard to each other? (two species)",
    than: "than independent populations would",
    like: "like independent populations",
    source: "shifted types",
  },
  labelling: {
    question: "Among these places, is the type a matter of chance? (cases and controls, cell states)",
    than: "than types dealt at random would",
    like: "as if types were dealt at random",
    source: "shuffled types",
  },
};

/** What is left of a finding that an explanation has accounted for. */
export function explainedWords(explainedBy: string, verdict: string): string {
  if (explainedBy === "window") return "only as they share one outline";
  return `only as they favour ${verdict === "together" ? "the same" : "different"} areas`;
}

export function otherNullStep(asked: TypeNull): NextStep {
  const title = asked === "labelling"
    ? "Ask whether they are independent populations"
    : "Ask whether types are dealt at random";
  return { title, analysis: "compare-types", params: { null: asked === "labelling" ? "independence" : "labelling" } };
}

export function nullSection({ window }: TypedPattern, asked: TypeNull): Section {
  const isCut = asked === "independence" && window.kind !== "box";
  const shifts = isCut
    ? "shifted as a whole by up to half the window's short side, keeping the points that stayed inside, and each curve " +
      "was standardised for the share kept (Mrkvička et al. 2021)"
    : "shifted as a whole, wrapping around the window's sides";
  return {
    values: {
      null: {
        title: "Question asked",
        value: asked,
        words: NULL_WORDS[asked].question,
        note: "The two questions mean different things by chance, and their answers can differ.",
      },
    },
    methods: [
      asked === "labelling"
        ? "The null hypothesis was random labelling: in each simulation the types were permuted among all the places."
        : `The null hypothesis was independence: in each simulation one type was ${shifts}.`,
    ],
    references: [REFERENCES.myllymaki, ...isCut ? [REFERENCES.mrkvicka] : []],
  };
}

export function typeMapSections(pattern: TypedPattern): Section[] {
  const map = { ...patternMap(pattern, "The types"), caption: "Each colour is one type. The legend can hide some." };
  return [
    tableSection("types", { title: "Points of each type" }, { type: pattern.typeNames, points: typeCounts(pattern) }),
    tableSection("points", { title: "The points", unit: pattern.unit }, pointsTable(pattern), map),
  ];
}
