import { describeCurve } from "../../curves/curve-display.ts";
import type { CurveSet } from "../../curves/curve-set.ts";
import { fewSimulationsWarnings } from "../../curves/envelope-section.ts";
import { summaryFunction } from "../../curves/summary-function.ts";
import { tooFewSimulations } from "../../curves/undecided.ts";
import { wilsonInterval } from "../../numeric/summaries.ts";
import type { Layer } from "../../results/plot.ts";
import { REFERENCES } from "../../results/references.ts";
import { tableOfRows } from "../../results/result.ts";
import type { Report, Section } from "../../results/section.ts";
import { formatNumber, listWords, plural } from "../../text/format.ts";
import type { PowerStudy, PowerTrial } from "./power-trial.ts";

function rateOf(trials: PowerTrial[], test: number) {
  const detections = trials.filter(({ rejections }) => rejections[test]).length;
  const [lower, upper] = wilsonInterval(detections, trials.length);
  return { detections, trials: trials.length, rate: detections / trials.length, lower, upper };
}

const symbolOf = (statistic: string): string => summaryFunction(statistic).symbol;

export function powerFigure({ statistics, alpha }: PowerStudy, trials: PowerTrial[]): Section {
  const names = [...statistics, "combined"],
    rows = names.map((statistic, test) => ({ statistic, ...rateOf(trials, test) }));
  const on = { table: "power", x: "position" };
  const layers: Layer[] = [
    { mark: "rule", y: alpha, label: "Significance level", role: "theory" },
    { mark: "intervals", ...on, lower: "lower", upper: "upper", label: "95% interval", role: "observed" },
    { mark: "points", ...on, y: "rate", label: "Rate", role: "observed" },
  ];
  const x = {
    label: "Statistic",
    min: 0.5,
    max: names.length + 0.5,
    categories: [...statistics.map(symbolOf), "combined"],
  };
  return {
    tables: {
      power: {
        title: "Rate of rejection for each statistic",
        note: "Lower and upper are Wilson's 95% interval.",
        columns: tableOfRows(rows.map((row, i) => ({ ...row, position: i + 1 }))),
      },
    },
    plots: [{
      kind: "chart",
      name: "power",
      rank: "lead",
      caption:
        "Each dot is the share of the trials in which that statistic found the pattern not to be random, with its 95% interval.",
      title: "How often randomness is rejected",
      x,
      y: { label: "Share of trials", min: 0, max: 1 },
      layers,
    }],
  };
}

export function powerReport(study: PowerStudy, set: CurveSet, description: string, trials: PowerTrial[]): Report {
  const { model, statistics, simulations, alpha } = study, undecided = tooFewSimulations(simulations, alpha);
  const { rate, lower, upper } = rateOf(trials, statistics.length),
    percent = (share: number) => `${formatNumber(100 * share)}%`;
  const count = (verdict: PowerTrial["verdict"]) => trials.filter((trial) => trial.verdict === verdict).length;
  const untested = count(undefined), isNull = model.name === "uniform" || model.name === "poisson";
  return {
    headline: undecided
      ? `Undecided: ${undecided.message}, so no trial could have found anything.`
      : `The test ${isNull ? "raises a false alarm" : "detects this model"} in ${percent(rate)} of ` +
        `${plural(trials.length, "trial")} (95% interval ${percent(lower)} to ${percent(upper)}).`,
    findings: [`The model is ${description}, and the test is on ${listWords(statistics.map(symbolOf))}.`],
    values: {
      rate: {
        title: isNull ? "False-alarm rate" : "Power",
        note: "The share of the trials in which all the statistics together rejected randomness.",
        value: rate,
        interval: [lower, upper],
        key: true,
      },
      lower: { title: "95% interval, from", note: "The rate's interval, by Wilson's method.", value: lower },
      upper: { title: "95% interval, to", note: "The rate's interval, by Wilson's method.", value: upper },
      clustered: {
        title: "Trials called clustered",
        key: true,
        note: "By the test of all the statistics together.",
        value: count("clustered"),
      },
      regular: {
        title: "Trials called regular",
        key: true,
        note: "By the test of all the statistics together.",
        value: count("regular"),
      },
      trials: { title: "Trials", key: true, note: "Patterns drawn from the model and tested.", value: trials.length },
    },
    ...powerFigure(study, trials),
    warnings: [
      ...fewSimulationsWarnings(alpha, simulations),
      ...untested > 0
        ? [`In ${plural(untested, "trial")} the pattern had too few points to test, and counts as undetected.`]
        : [],
      ...[...new Set(trials.flatMap(({ warnings }) => warnings))].slice(0, 3),
    ],
    methods: [
      `Each of ${plural(trials.length, "pattern")} from the model ${description} was tested against ` +
      `${formatNumber(simulations)} uniform patterns by a global envelope test (Myllymäki et al. 2017) at the level ` +
      `${alpha}, on ${listWords(set.curves.map(describeCurve))}, singly and together.`,
    ],
    references: [REFERENCES.myllymaki],
  };
}
