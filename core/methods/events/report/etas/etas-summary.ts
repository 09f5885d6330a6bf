import { highest } from "../../../../numeric/summaries.ts";
import { REFERENCES } from "../../../../results/references.ts";
import { tableOfRows } from "../../../../results/result.ts";
import { joinSections, type Section, tableSection, type Value } from "../../../../results/section.ts";
import { formatNumber, formatPValue, perTime, plural } from "../../../../text/format.ts";
import type { ComparedModel, RivalName } from "../../fit/etas/fit-catalogue.ts";
import { limitsReached } from "../../fit/etas/shape-search.ts";
import { branchingRatio, type EtasModel } from "../../model/etas/etas-model.ts";
import { Z95 } from "../../fit/linear/estimates.ts";
import { momentInWords } from "../moments.ts";
import { quoted } from "../names.ts";
import type { EtasStudy } from "./etas-study.ts";

const MODEL_TITLES: Record<RivalName, string> = {
  etas: "ETAS",
  omori: "one Omori–Utsu sequence",
  linear: "the linear model",
  poisson: "a constant rate",
};

/** The axis of the search along which each parameter runs. */
const AXES: Record<string, number | undefined> = { c: 0, alpha: 1, p: 2 };

interface Estimate {
  value: number;
  error?: number;
  interval?: [number, number];
}

/** A positive quantity's interval is symmetric in its logarithm. Any other's stops at zero. */
function estimate(
  { estimates, model }: EtasStudy,
  quantity: (model: EtasModel) => number,
  isPositive: boolean,
): Estimate {
  const value = quantity(model), error = estimates.standardError(quantity), margin = Z95 * error;
  if (Number.isNaN(error)) return { value };
  const factor = Math.exp(margin / value);
  return {
    value,
    error,
    interval: isPositive ? [value / factor, value * factor] : [Math.max(0, value - margin), value + margin],
  };
}

export function parameterEstimate(study: EtasStudy, name: "mu" | "K" | "c" | "alpha" | "p"): Estimate {
  const isAtLimit = limitsReached(study.fit).includes(AXES[name] ?? -1);
  if (isAtLimit) return { value: study.model[name] };
  return estimate(study, (model) => model[name], name !== "mu" && name !== "alpha");
}

export function branchingEstimate(study: EtasStudy): Estimate {
  const { magnitudes, period: [start, end] } = study.plan.catalogue;
  return estimate(study, (model) => branchingRatio(model, magnitudes, end - start), true);
}

export function bestModel({ comparison }: EtasStudy): ComparedModel {
  return highest(comparison, ({ aic }) => -aic);
}

/** Whether an estimate is close enough to be quoted: its interval spans less than a factor of ten. */
export function isWellEstimated({ interval }: Estimate): boolean {
  return interval !== undefined && interval[1] < 10 * interval[0];
}

function rangeInWords({ value, interval }: Estimate): string {
  return `${formatNumber(value)} (${interval!.map((end) => formatNumber(end)).join(" to ")})`;
}

/** The share of the fitted events that were triggered. */
function triggeredPercent({ fit }: EtasStudy): string {
  return `${Math.round(100 * fit.share)}%`;
}

/** @param forecast Completes "expect …". */
export function etasHeadline(study: EtasStudy, forecast?: string): string {
  const { plan: { catalogue }, fitted, test, isTriggered } = study, threshold = formatNumber(catalogue.minMagnitude);
  const shocks = `${plural(fitted.length, "shock")} of magnitude ${threshold} or more`;
  if (forecast) {
    const basis = isTriggered
      ? " under the fitted aftershock model"
      : " at a constant rate, since aftershocks hardly show";
    return `At magnitude ${threshold} or more, expect ${forecast}: a statistical forecast${basis}.`;
  }
  if (!isTriggered) {
    const evidence = test ? formatPValue(test.pValue) : "judged by the likelihood, without a test";
    return `There is no clear sign that the ${shocks} trigger one another (${evidence}).`;
  }
  const p = parameterEstimate(study, "p"), share = `About ${triggeredPercent(study)} of the ${shocks} are aftershocks`;
  return isWellEstimated(p)
    ? `${share}, fading by Omori's law with exponent ${rangeInWords(p)}.`
    : `${share}, but the data do not settle how fast they fade.`;
}

function parameterValues(study: EtasStudy): Record<string, Value> {
  const { plan: { unit }, isTriggered } = study, rate = `events ${perTime(unit)}`;
  const labels = {
    p: { title: "Omori exponent p", note: "Aftershocks fade as time to the power −p. Most sequences have 0.9 to 1.4." },
    alpha: {
      title: "Magnitude efficiency α",
      note: "One more unit of magnitude multiplies the aftershocks by exp(α).",
    },
    mu: { title: "Background rate μ", unit: rate, note: "Of the events that no earlier one triggered." },
    K: { title: "Productivity K", note: "The rate of aftershocks of a shock at the threshold is K (t + c)^(−p)." },
    c: { title: "Onset delay c", unit, note: "For about this long after a shock, its aftershocks do not yet fade." },
  };
  const entries = (Object.keys(labels) as (keyof typeof labels)[]).map((name) => ({
    name,
    ...parameterEstimate(study, name),
  }));
  const isKey = (entry: typeof entries[0]) =>
    isTriggered ? entry.name === "p" && isWellEstimated(entry) : entry.name === "mu";
  return Object.fromEntries([
    ...entries.map((
      entry,
    ) => [entry.name, { ...labels[entry.name], value: entry.value, interval: entry.interval, key: isKey(entry) }]),
    ...entries.map(({ name, error }) => [`${name}Se`, {
      title: `Standard error of ${labels[name].title.split(" ").at(-1)}`,
      unit: (labels[name] as Partial<Value>).unit,
      note: "From the observed information.",
      value: error,
    }]),
  ]);
}

function leadingValues(study: EtasStudy, hasForecast: boolean): Record<string, Value> {
  const { plan: { law, catalogue, completeness }, fitted, fit, isTriggered } = study,
    branching = branchingEstimate(study);
  const factor = Math.exp(Z95 / Math.sqrt(fitted.length));
  return {
    minMagnitude: {
      title: "Least magnitude",
      note: "Smaller events are not used. Every rate and count is of events this large or larger.",
      value: catalogue.minMagnitude,
      key: true,
    },
    bValue: {
      title: "b-value",
      note: "Each unit of magnitude is 10^b times rarer than the last. Most regions have about 1.",
      value: law.bValue,
      interval: [law.bValue / factor, law.bValue * factor],
      key: true,
    },
    branchingRatio: {
      title: "Branching ratio",
      note: "The direct aftershocks of an average event, within the period's length and over the observed magnitudes.",
      value: branching.value,
      interval: branching.interval,
      key: isTriggered && !hasForecast && isWellEstimated(branching),
    },
    triggeredShare: {
      title: "Share triggered",
      note: "Of the fitted events, from 0 to 1. The rest are background.",
      value: fit.share,
    },
    completeness: {
      title: "Magnitude of completeness",
      note: "The lowest threshold above which the magnitudes follow Gutenberg and Richter's law.",
      value: completeness.magnitude,
    },
  };
}

function closingValues(study: EtasStudy): Record<string, Value> {
  const { plan: { law }, comparison: [etas], fitted, test, rescaling } = study, best = bestModel(study).name;
  return {
    bValueSe: {
      title: "Standard error of the b-value",
      note: "b over the root of the number of events.",
      value: law.bValue / Math.sqrt(fitted.length),
    },
    model: {
      title: "Best model by AIC",
      note: "Of the four in the comparison.",
      value: best,
      words: MODEL_TITLES[best],
    },
    pValue: { title: "p-value of triggering", note: "By simulation at a constant rate.", value: test?.pValue },
    logLikelihood: { title: "Log-likelihood", note: "Of the times of the fitted events.", value: etas.logLikelihood },
    aic: { title: "AIC", note: "Lower is better.", value: etas.aic },
    rescalingPValue: {
      title: "p-value of the time-rescaling check",
      note: "A small value means a poor fit.",
      value: rescaling.pValue,
    },
    events: {
      title: "Events fitted",
      note: "At or above the least magnitude, in the fitted part of the period.",
      value: fitted.length,
    },
  };
}

function comparisonSection(study: EtasStudy): Section {
  const [best, second] = study.comparison.toSorted((a, b) => a.aic - b.aic), [etas] = study.comparison;
  const rows = study.comparison.map(({ name, ...fit }) => ({ model: name, ...fit, deltaAic: fit.aic - best.aic }));
  const lead = (best === etas ? second : etas).aic - best.aic, by = `by ${formatNumber(lead, 2)} in AIC`;
  const verdict = best === etas
    ? `ETAS fits best, ${lead < 2 ? "but only " : ""}${by} ahead of ${MODEL_TITLES[second.name]}.`
    : `ETAS is behind ${MODEL_TITLES[best.name]} ` +
      `${by}${best.name === "omori" ? ": the largest shock's aftershocks are enough" : ""}.`;
  const note = "On the same events and span. omori is a background and the aftershocks of the largest shock alone; " +
    "linear is the self-exciting model without magnitudes.";
  const isMisfit = best.name === "linear" && lead > 4;
  return {
    ...isMisfit ? { warnings: [`${verdict} Omori's law may not suit these events.`] } : { findings: [verdict] },
    ...tableSection("models", { title: "Comparison with simpler models", note }, tableOfRows(rows)),
  };
}

function methodsOf({ plan: { catalogue, name, ...plan }, fitted, test }: EtasStudy): string[] {
  const from = momentInWords(catalogue.intervals[0][0], plan), to = momentInWords(catalogue.period[1], plan);
  return [
    `We fitted the ETAS model (Ogata 1988) by maximum likelihood to the ${plural(fitted.length, "event")} of ` +
    `${quoted(name)} of magnitude ${formatNumber(catalogue.minMagnitude)} or more, from ${from} to ${to}, with ` +
    "standard errors from the observed information.",
    "We compared it by AIC with a constant rate, one Omori–Utsu sequence and a linear self-exciting model, and checked it by time rescaling.",
    ...test ? [`Triggering was tested against ${plural(test.outputs.length, "simulation")} at a constant rate.`] : [],
  ];
}

export function etasSummary(study: EtasStudy, hasForecast: boolean): Section {
  const { law } = study.plan;
  const { minMagnitude, bValue, ...others } = leadingValues(study, hasForecast),
    { p, ...parameters } = parameterValues(study);
  const rarity = formatNumber(10 ** law.bValue, 2);
  return joinSections({
    findings: [
      ...hasForecast ? [etasHeadline(study)] : [],
      `The b-value is ${formatNumber(law.bValue)}: shocks one unit larger are ${rarity} times rarer.`,
    ],
    values: { p, minMagnitude, bValue, ...others, ...parameters, ...closingValues(study) },
    methods: methodsOf(study),
    references: [REFERENCES.ogataEtas],
  }, comparisonSection(study));
}
