import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { explain } from "../../../analysis/shared-params.ts";
import { planCurves } from "../../../curves/curve-set.ts";
import { chooseDistances } from "../../../curves/distance-bins.ts";
import { curveSettings } from "../../../curves/params.ts";
import type { TypePair } from "../../../curves/summary-function.ts";
import { foreseeUndecided } from "../../../curves/undecided.ts";
import { typeIndex } from "../../../data/type-index.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { joinSections } from "../../../results/section.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { quote, quoteList } from "../../../text/quote.ts";
import { typeCounts } from "../fit/populations.ts";
import { mapShare } from "../fit/share-map.ts";
import { storedPairs } from "../fit/stored-pairs.ts";
import { matrixDistances, testTypeMatrix, type TypeMatrix } from "../fit/type-matrix.ts";
import { testTypePair, type TypeTestSettings } from "../fit/type-pair.ts";
import { shareSection } from "../report/share-map.ts";
import { typeMatrixReport, typeMatrixSection } from "../report/type-matrix.ts";
import { typePairReport } from "../report/type-pair.ts";
import { NULL_WORDS } from "../report/type-words.ts";
import { distances, level, simulations, simulationsFor } from "./params.ts";

const FEWEST_OF_A_TYPE = 8, MAX_COMPARED_TYPES = 500;
/** Past this many pairs of types, the p-values draw enough on one another's simulations for fewer to do. */
const MANY_PAIRS = 1000;

const params = z.strictObject({
  from: z.string().optional().meta({
    title: "First type",
    description: "When left out, every pair of types is tested.",
    widget: "type",
    basic: true,
  }),
  to: z.string().optional().meta({
    title: "Second type",
    description: "When left out, every other type.",
    widget: "type",
    basic: true,
  }),
  null: z.enum(["independence", "labelling"]).default("independence").meta({
    title: "Question",
    description: "What chance means here. The two questions differ, and so can their answers.",
    labels: { independence: NULL_WORDS.independence.question, labelling: NULL_WORDS.labelling.question },
    basic: true,
  }),
  simulations,
  alpha: level.meta({
    ...level.meta(),
    description: "How often chance may be called a finding; among many pairs, the share of false findings.",
  }),
  explain,
  r: distances,
  correction: curveSettings.correction,
});

type Params = z.output<typeof params>;

/** The pairs of types to test, each with its rarer type first unless the user gave the order. */
function choosePairs(pattern: TypedPattern, given: Params): { pairs: TypePair[]; isOne: boolean; warnings: string[] } {
  const { typeNames } = pattern, counts = typeCounts(pattern), column = quote(pattern.typeColumn);
  const [from, to] = (["from", "to"] as const).map((end) => {
    const type = given[end] === undefined ? undefined : typeIndex(pattern, given[end], end);
    if (type === undefined || counts[type] >= FEWEST_OF_A_TYPE) return type;
    throw new InputError(
      `${quote(typeNames[type])} has ${plural(counts[type], "point")}, and a test needs ${FEWEST_OF_A_TYPE}.`,
      end,
    );
  });
  if (from !== undefined && from === to && given.null === "independence") {
    throw new InputError(
      "A type cannot be independent of itself. Choose two types, or ask whether types are dealt at random.",
      "to",
    );
  }
  const common = [...counts.keys()].filter((type) => counts[type] >= FEWEST_OF_A_TYPE)
    .sort((a, b) => counts[a] - counts[b] || (typeNames[a] < typeNames[b] ? -1 : 1));
  if (from !== undefined && to !== undefined && typeNames.length > 1) {
    return { pairs: [{ from, to }], isOne: true, warnings: [] };
  }
  if (common.length < 2) {
    throw new InputError(
      `Two types of at least ${FEWEST_OF_A_TYPE} points each are needed, and ${column} has ${common.length}.`,
      "columns",
    );
  }
  if (common.length > MAX_COMPARED_TYPES) {
    throw new InputError(
      `${column} has ${formatNumber(common.length)} types, and at most ${MAX_COMPARED_TYPES} can be compared.`,
      "columns",
    );
  }
  const named = from ?? to, withItself = given.null === "labelling" && common.length > 2;
  const pairs = named !== undefined
    ? common.filter((other) => other !== named).map((other) => ({ from: from ?? other, to: to ?? other }))
    : common.flatMap((from, i) => common.slice(withItself ? i : i + 1).map((to) => ({ from, to })));
  const rare = typeNames.filter((_, type) => counts[type] < FEWEST_OF_A_TYPE);
  const warnings = rare.length > 0
    ? [`Too rare to test, with under ${FEWEST_OF_A_TYPE} points, and set aside: ${quoteList(rare)}.`]
    : [];
  return { pairs, isOne: pairs.length === 1, warnings };
}

export const compareTypes = defineAnalysis({
  name: "compare-types",
  title: "Do types keep together or apart?",
  description:
    "Tests whether two kinds of point, or every pair of kinds, lie nearer or further apart than chance would put them.",
  needs: { data: "pattern" },
  params,
  example: { dataset: "lansing", params: { null: "labelling", simulations: 39 } },
  question: {
    text: "Do kinds keep together or apart?",
    answer: "Which species or cell types are neighbours, and which avoid each other.",
    sketch: "types",
    column: "type",
    example: { name: "six kinds of tree", dataset: "lansing" },
  },

  prepare(data, given) {
    const pattern = data.typedPattern({ needsArea: given.null === "independence" }),
      chosen = choosePairs(pattern, given);
    const { pairs, isOne } = chosen, usual = given.simulations ?? (pairs.length > MANY_PAIRS ? 199 : undefined);
    const settings: TypeTestSettings = {
      ...given,
      ...simulationsFor(pattern.count, usual),
      curves: { r: given.r, correction: given.correction },
    };
    if (given.correction && !isOne) {
      throw new InputError("An edge correction can be chosen only for one pair of types.", "correction");
    }
    const pooled = planCurves(pattern, ["L"], settings.curves);
    const r = given.r ? chooseDistances(given.r, 0) : matrixDistances(pattern, pairs.length, settings.simulations);
    const stored = !isOne && given.null === "labelling" ? storedPairs(pattern, r.at(-1)!) : 0;
    return { ...chosen, pattern, settings, r, stored, pooled };
  },

  futility: ({ pooled, pattern, settings }) =>
    foreseeUndecided(pooled, settings.simulations, settings.alpha, pattern.unit),

  cost({ pattern: { count, dimension }, pairs, isOne, settings, r, stored }) {
    const simulations = isOne ? settings.maxSimulations! : settings.simulations,
      bytesPerWorker = 8 * stored + 200 * count;
    const kept = isOne ? 5000 * simulations : pairs.length * (2000 + 4 * r.length * simulations);
    return {
      bytes: bytesPerWorker + 300 * count + kept,
      bytesPerWorker,
      resultBytes: count * (7 + 12 * dimension) + (isOne ? 150_000 : 15_000 + pairs.length * (150 + 60 * r.length)),
      simulations,
      reduce: "fewer simulations, types or distances",
    };
  },

  async run({ pattern, pairs, isOne, settings, r, warnings }, _, context) {
    const preview = (matrix: TypeMatrix) => typeMatrixSection(pattern, matrix);
    async function reportOne([pair]: TypePair[]) {
      const test = await testTypePair(pattern, pair, settings, context);
      context.allot(0.1);
      const share = pattern.dimension === 2 && pair.from !== pair.to
        ? await mapShare(pattern, pair, settings, context)
        : undefined;
      return typePairReport(pattern, pair, test, settings, share && await shareSection(pattern, pair, share));
    }
    const report = isOne ? await reportOne(pairs) : typeMatrixReport(
      pattern,
      await testTypeMatrix(pattern, { pairs, r }, { ...settings, preview }, context),
      settings,
    );
    return { ...report, ...joinSections({ warnings }, report) };
  },
});
