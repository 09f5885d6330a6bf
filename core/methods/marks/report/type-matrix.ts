import type { TypedPattern } from "../../../data/types.ts";
import { explanationSection } from "../../../inference/explanations.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import type { Chart } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { shortEnough } from "../../../text/headline.ts";
import { quoteName } from "../../../text/quote.ts";
import type { TestedTypePair, TypeMatrix } from "../fit/type-matrix.ts";
import type { TypeTestSettings } from "../fit/type-pair.ts";
import { undecidedHeadline } from "./certainty.ts";
import { explainedWords, NULL_WORDS, nullSection, otherNullStep, typeMapSections } from "./type-words.ts";

/** Past this many pairs, only the clearest keep their curves. */
const MAX_CURVES = 2000;
const MAX_NAMED = 3;

const ratioOf = ({ ratios, clearest }: TestedTypePair): number => ratios.observed[clearest];

function clearestFirst(pairs: TestedTypePair[]): TestedTypePair[] {
  return pairs.toSorted((a, b) => a.adjustedPValue - b.adjustedPValue || Math.abs(b.score) - Math.abs(a.score));
}

function pairChart(unit?: string): Chart {
  const on = { table: "curves", x: "r" };
  return {
    kind: "chart",
    name: "pair",
    title: "Close pairs, against what chance gives",
    caption: "Above the band the two types keep together, and below it apart. The band is for this pair alone.",
    x: { label: "Distance r", unit },
    y: { label: "Pairs within r / chance" },
    layers: [
      {
        mark: "band",
        ...on,
        lower: "lower",
        upper: "upper",
        observed: "observed",
        label: "Global band",
        role: "simulated",
      },
      { mark: "rule", y: 1, label: "Chance", role: "theory" },
      { mark: "line", ...on, y: "observed", label: "Observed", role: "observed" },
    ],
  };
}

export function typeMatrixSection({ typeNames, typeColumn, unit }: TypedPattern, { r, pairs }: TypeMatrix): Section {
  const ranked = clearestFirst(pairs),
    nameOf = ({ from, to }: TestedTypePair) => `${typeNames[from]} and ${typeNames[to]}`;
  const rows = ranked.map((pair) => ({
    from: typeNames[pair.from],
    to: typeNames[pair.to],
    verdict: pair.verdict,
    ratio: ratioOf(pair),
    r: r[pair.clearest],
    score: pair.score,
    pValue: pair.pValue,
    adjustedPValue: pair.adjustedPValue,
    explainedBy: pair.explainedBy,
  }));
  const cells = pairs.flatMap((pair) => {
    const cell = { pair: nameOf(pair), ratio: ratioOf(pair), related: pair.verdict !== "unrelated" },
      { from, to } = pair;
    return (from === to ? [[from, to]] : [[from, to], [to, from]]).map(([row, column]) => ({
      from: typeNames[row],
      to: typeNames[column],
      ...cell,
    }));
  });
  const curves = ranked.slice(0, MAX_CURVES).flatMap((pair) => {
    const { observed, lower, upper } = pair.ratios;
    return Array.from(
      r,
      (r, i) => ({ pair: nameOf(pair), r, observed: observed[i], lower: lower[i], upper: upper[i] }),
    );
  });
  const categories = [...new Set(cells.map(({ from }) => from))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true })
  );
  const position = new Map(categories.map((name, i) => [name, i]));
  cells.sort((a, b) => position.get(a.from)! - position.get(b.from)! || position.get(a.to)! - position.get(b.to)!);
  const note =
    "The clearest first. The ratio is of the pairs within r to what chance gives, at the r where the score, " +
    "a departure in standard deviations, is greatest. The verdict follows the adjusted p-value.";
  return joinSections(
    tableSection("pairs", { title: "Each pair of types", note }, tableOfRows(rows)),
    tableSection("matrix", { title: "The matrix's cells" }, tableOfRows(cells), {
      kind: "heatmap",
      name: "matrix",
      title: "Which types keep together or apart",
      rank: "lead",
      caption:
        "Each cell compares two types' close pairs with what chance gives, at the distance where they differ most. " +
        "Above 1 they keep together, and below 1 apart. Only marked cells are beyond chance. Choose a cell for its curve.",
      table: "matrix",
      x: { column: "to", label: typeColumn },
      y: { column: "from", label: typeColumn },
      value: { column: "ratio", label: "Close pairs / chance", log: true },
      centre: 1,
      flag: { column: "related", label: "Beyond chance" },
      detail: { key: "pair", chart: pairChart(unit) },
    }),
    tableSection(
      "curves",
      { title: `The curves of ${pairs.length > MAX_CURVES ? "the clearest pairs" : "each pair"}` },
      tableOfRows(curves),
    ),
  );
}

export function typeMatrixReport(pattern: TypedPattern, matrix: TypeMatrix, settings: TypeTestSettings): Report {
  const { typeNames, unit } = pattern, { r, pairs, explained } = matrix, { null: asked, alpha, simulations } = settings;
  const found = clearestFirst(pairs).filter(({ verdict }) => verdict !== "unrelated"), words = NULL_WORDS[asked];
  // That a type keeps to itself is no surprise, so two different types lead where they can.
  const leading = found.toSorted((a, b) => Number(a.from === a.to) - Number(b.from === b.to)), [first] = leading;
  const both = ({ from, to }: TestedTypePair) =>
    from === to
      ? `the points of ${quoteName(typeNames[from])}`
      : `${quoteName(typeNames[from])} and ${quoteName(typeNames[to])}`;
  const tally = (verdict: string) => pairs.filter((pair) => pair.verdict === verdict).length,
    all = plural(pairs.length, "pair");
  const describe = (pair: TestedTypePair) =>
    `${both(pair).replace(/^t/, "T")} keep ` +
    `${pair.verdict}${pair.explainedBy ? `, though ${explainedWords(pair.explainedBy, pair.verdict)}` : ""}: ` +
    `${formatNumber(ratioOf(pair), 2)} times as many pairs within ${formatQuantity(r[pair.clearest], unit)} as by ` +
    "chance.";
  const level = `${formatNumber(100 * alpha)}%`, explainedCount = found.filter(({ explainedBy }) => explainedBy).length;
  const explanation = explanationSection(
    explained,
    explainedCount > 0 ? `For ${plural(found.length - explainedCount, "pair")}, the finding` : "Each finding",
  );
  const summary: Section = {
    findings: [
      ...leading.slice(0, MAX_NAMED).map(describe),
      first
        ? `Allowing for ${all}, at most ${level} of those reported are expected to be false.`
        : `Distances up to ${formatQuantity(r.at(-1)!, unit)} were tried, allowing for the number of pairs.`,
    ],
    values: {
      verdict: {
        title: "Verdict of the clearest pair",
        value: first?.verdict ?? "unrelated",
        note: "The table of pairs has the verdict of each.",
      },
      together: {
        title: "Pairs that keep together",
        value: tally("together"),
        key: true,
        note: "Pairs of types with more close neighbours than chance gives.",
      },
      apart: {
        title: "Pairs that keep apart",
        value: tally("apart"),
        key: true,
        note: "Pairs of types with fewer close neighbours than chance gives.",
      },
      pairs: {
        title: "Pairs of types tested",
        value: pairs.length,
        key: true,
        note: "The test allows for there being this many.",
      },
      pValue: {
        title: "Least adjusted p-value",
        value: pairs.reduce((least, { adjustedPValue }) => Math.min(least, adjustedPValue), 1),
        note: "Tests whether any pair is related at all.",
      },
      types: {
        title: "Types tested",
        value: new Set(pairs.flatMap(({ from, to }) => [from, to])).size,
        note: "Those that are in a pair that was tested.",
      },
      simulations: { title: "Simulations", value: simulations, note: "Of what chance would give, for each pair." },
    },
    nextSteps: [
      ...first
        ? [{
          title: `Look closely at ${both(first)}`,
          analysis: "compare-types",
          params: { from: typeNames[first.from], to: typeNames[first.to] },
        }]
        : [],
      otherNullStep(asked),
    ],
    methods: [
      `For each of ${all} of types, the pairs of points within ${plural(r.length, "distance")} were compared with`,
      `${plural(simulations, "simulation")} by a studentised global envelope test (Myllymäki et al. 2017), and the ` +
      "false",
      `discovery rate was held at ${level} (Benjamini and Hochberg 1995).`,
    ],
    references: [REFERENCES.benjaminiHochberg],
  };
  const isBlank = pairs.every(({ ratios: { observed } }) => observed.every((ratio) => Math.abs(ratio - 1) < 1e-6));
  const futility = tooFewSimulations(simulations, alpha) ??
    (isBlank ? { message: "at these distances every simulation has the same pairs", field: "r" } : undefined);
  const caveat = first?.explainedBy ? `, though ${explainedWords(first.explainedBy, first.verdict)}` : "";
  const claim = first && `${both(first).replace(/^t/, "T")} keep ${first.verdict} more ${words.than}${caveat}`;
  return {
    headline: first
      ? shortEnough(
        `${claim}; ${formatNumber(found.length)} of ${all} ${found.length === 1 ? "departs" : "depart"} from chance.`,
        `${claim}.`,
      )
      : futility
      ? undecidedHeadline(futility)
      : `No sign that any of ${all} of types keep together or apart: they lie ${words.like}.`,
    ...joinSections(
      summary,
      nullSection(pattern, asked),
      explanation,
      typeMatrixSection(pattern, matrix),
      ...typeMapSections(pattern),
    ),
  };
}
