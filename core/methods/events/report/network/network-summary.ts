import { sum } from "../../../../numeric/summaries.ts";
import { REFERENCES } from "../../../../results/references.ts";
import type { Section, Value } from "../../../../results/section.ts";
import { capitalise, formatNumber, formatPValue, listWords, perTime, plural } from "../../../../text/format.ts";
import type { ConfounderName } from "../../fit/linear/confounders.ts";
import { isAtLimit } from "../../fit/linear/uncertainty.ts";
import { type Link, spectralRadius, stands } from "../../fit/network/links.ts";
import { fewestForOutput, TRIAL_SHUFFLES } from "../../fit/network/network-fit.ts";
import { cycleInWords } from "../cycle-figures.ts";
import { CONFOUNDER_PHRASES } from "../linear/explained-by.ts";
import { shortEnough } from "../../../../text/headline.ts";
import { spanInWords } from "../moments.ts";
import { quoted } from "../names.ts";
import { bestMass, type NetworkStudy } from "./network-study.ts";

const NEAR_EXPLOSIVE = 0.9;

function sharedCause(cause: ConfounderName, { checks, plan: { unit } }: NetworkStudy): string {
  const [cycle] = checks.find((made) => made.cause === cause)?.problem?.space.cycles ?? [];
  return cause === "cycle" && cycle ? `a ${cycleInWords(cycle, unit)}` : CONFOUNDER_PHRASES[cause];
}

/** The check after which no link was left. */
function overallCause({ pairs, checks }: NetworkStudy): ConfounderName | undefined {
  return pairs.some(stands) ? undefined : checks.at(-1)?.cause;
}

function route({ from, to }: Link, { plan: { names } }: NetworkStudy): string {
  return `${quoted(names[from])} → ${quoted(names[to])}`;
}

function strongestFirst({ pairs }: NetworkStudy): Link[] {
  return pairs.filter(stands).sort((a, b) => a.pValue - b.pValue || Math.abs(bestMass(b)) - Math.abs(bestMass(a)));
}

function explainers(study: NetworkStudy): string {
  const causes = study.checks.map(({ cause }) => cause).filter((cause) =>
    study.pairs.some(({ explainedBy }) => explainedBy === cause)
  );
  return listWords(causes.map((cause) => sharedCause(cause, study)));
}

export function networkHeadline(study: NetworkStudy): string {
  const { plan: { names, alpha }, pairs, anyResponse, hasResponse } = study, links = strongestFirst(study);
  const found = pairs.filter(({ isFound }) => isFound).length, series = `the ${formatNumber(names.length)} series`;
  const rate = `at a false discovery rate of ${formatNumber(100 * alpha)}%`;
  if (found === 0) {
    const evidence = anyResponse && !hasResponse ? `, nor itself (${formatPValue(anyResponse.pValue)})` : `, ${rate}`;
    return `There is no clear sign that any of ${series} drives another${evidence}.`;
  }
  if (links.length === 0) {
    const cause = explainers(study);
    return `${capitalise(cause)} can explain the ${plural(found, "apparent link")} among ${series}: none remains.`;
  }
  const count = `${plural(links.length, "direct link")} among ${series}, ${rate}`;
  const listed = `Found ${count}: ${listWords(links.map((link) => route(link, study)))}.`;
  const clearest = `Found ${count}; the clearest is ${route(links[0], study)}.`;
  return shortEnough(listed, clearest, `Found ${count}.`);
}

function findingsOf(study: NetworkStudy): string[] {
  const { plan: { names, unit }, pairs, checks, decay, hasResponse } = study, links = strongestFirst(study);
  const explained = pairs.filter(({ explainedBy }) => explainedBy).length,
    inhibitory = links.filter(({ mass }) => mass < 0).length;
  const delay = `Half of each response comes within ${spanInWords(Math.LN2 / decay, unit)}.`;
  if (links.length === 0) return hasResponse && explained === 0 ? [delay] : [];
  const [first] = links, size = formatNumber(Math.abs(bestMass(first)), 2);
  return [
    `Each event of ${quoted(names[first.from])} ` +
    `${first.mass > 0 ? `adds about ${size} events to` : "holds back the events of"} ${quoted(names[first.to])}. ` +
    `${delay}`,
    ...inhibitory > 0 ? [`${plural(inhibitory, "link is", "links are")} inhibitory.`] : [],
    ...explained > 0
      ? [`${plural(explained, "more apparent link is", "more apparent links are")} explained by ${explainers(study)}.`]
      : [],
    ...checks.length > 0
      ? [
        `${links.length === 1 ? "The link survives" : "The links survive"} the checks for ` +
        `${listWords(checks.map(({ cause }) => sharedCause(cause, study)))}.`,
      ]
      : [],
    "A link shows what predicts what, and is no proof of cause: a driver that was not recorded can make one.",
  ];
}

function valuesOf(study: NetworkStudy, radius: number): Record<string, Value> {
  const { plan: { names, counts, unit }, pairs, outputs, checks, decay, anyResponse, hasResponse } = study,
    cause = overallCause(study);
  const logLikelihood = sum(outputs.map((fit) => fit?.logLikelihood ?? 0)), isUsable = hasResponse && !cause;
  const found = pairs.filter(({ isFound }) => isFound).length, surviving = pairs.filter(stands).length;
  return {
    explainedBy: {
      title: "Explained by",
      note: "Once this is allowed for, no link is left. The count of links does not allow for it.",
      value: cause,
      words: cause && sharedCause(cause, study),
      key: true,
    },
    links: { title: "Links found", note: "Between different series, before any check.", value: found, key: true },
    survivingLinks: {
      title: "Links that survive the checks",
      note: "Those with no explainedBy in the table of links.",
      value: checks.length > 0 ? surviving : undefined,
      key: surviving < found,
    },
    series: {
      title: "Series",
      note: "Each is fitted with all the others as inputs.",
      value: names.length,
      key: !isUsable,
    },
    delay: {
      title: "Delay",
      unit,
      note: "Half of each response comes within this lag.",
      value: hasResponse ? Math.LN2 / decay : undefined,
      key: isUsable,
    },
    spectralRadius: {
      title: "Spectral radius",
      note:
        "Each generation of events against the last, through the self-responses and the links. 1 or more is explosive.",
      value: hasResponse ? radius : undefined,
      key: isUsable,
    },
    decay: {
      title: "Decay",
      unit: perTime(unit),
      note: "The one rate at which all responses fade.",
      value: hasResponse ? decay : undefined,
    },
    pValue: {
      title: "p-value for any response",
      note: "Of a series to itself or to another, by simulation of independent series at constant rates.",
      value: anyResponse?.pValue,
    },
    logLikelihood: {
      title: "Log-likelihood",
      note: "Summed over the series, with every pair in the model.",
      value: logLikelihood,
    },
    events: { title: "Events", note: "Fitted, in all the series.", value: sum(counts) },
  };
}

function warningsOf(study: NetworkStudy, radius: number): string[] {
  const { plan: { names, counts, decayRange, alpha, unit }, outputs, decay, anyResponse, hasResponse } = study;
  const those = (isSo: (series: number) => boolean) => {
    const found = names.filter((_, series) => isSo(series)),
      rest = found.length > 6 ? [`${found.length - 5} more`] : [];
    return found.length === 0
      ? undefined
      : listWords([...found.slice(0, rest.length > 0 ? 5 : 6).map(quoted), ...rest]);
  };
  const short = those((series) => !outputs[series]),
    unsettled = those((series) => outputs[series]?.isSettled === false);
  const thin = those((series) => outputs[series] !== undefined && counts[series] < 10 * names.length);
  const misfit = those((series) =>
    outputs[series] !== undefined && outputs[series].rescalingPValue * names.length <= alpha
  );
  const isMeaningful = hasResponse && !overallCause(study),
    limit = decayRange.findIndex((end) => isAtLimit(decay, end));
  return [
    short &&
    `Too few events in ${short}: with ${names.length} series each needs ${fewestForOutput(names.length)}. What they ` +
      "drive was sought, but not what drives them.",
    thin && `There are fewer than ten events for each source in ${thin}, so the p-values of links into them are rough.`,
    isMeaningful && radius >= NEAR_EXPLOSIVE &&
    `The spectral radius is ${formatNumber(radius)}, so the network is ${radius >= 1 ? "" : "nearly "}explosive. A ` +
      "background that changes is the usual cause, and it can make false links.",
    isMeaningful && limit >= 0 && decayRange[0] < decayRange[1] &&
    `The decay, ${formatNumber(decay)} ${perTime(unit)}, is at the ${limit === 0 ? "lower" : "upper"} limit of the ` +
      "decay range, so the data do not settle the time scale.",
    isMeaningful && misfit &&
    `The model fails the time-rescaling check for ${misfit}. One exponential response with one decay may be too simple, and links into them may be false: test such a pair alone.`,
    unsettled &&
    `The fit of ${unsettled} did not converge, so the masses and p-values of links into them are approximate.`,
    anyResponse?.isBorderline &&
    `The evidence for any response is borderline (${formatPValue(anyResponse.pValue)}). More simulations give a ` +
      "steadier p-value.",
  ].filter((warning) => typeof warning === "string");
}

function methodsOf(study: NetworkStudy): string[] {
  const { plan: { names, alpha }, anyResponse, checks } = study;
  const retests = checks[0]?.cause === "stimulus"
    ? `against ${TRIAL_SHUFFLES} random pairings of the trials`
    : `allowing in turn for ${listWords(checks.map(({ cause }) => sharedCause(cause, study)))}`;
  return [
    `We fitted Ogata's linear causal model to each of ${names.length} series, with all of them as inputs, one exponential ` +
    "response for each pair and one decay for the whole network.",
    ...anyResponse
      ? [
        `The presence of any response was tested against ${plural(anyResponse.outputs.length, "simulation")} of ` +
        "independent Poisson series.",
      ]
      : [],
    `Each link was tested by its likelihood ratio, with the false discovery rate held to ${alpha} by the Benjamini–Hochberg procedure.`,
    ...checks.length > 0 ? [`The links found were tested again ${retests}.`] : [],
  ];
}

export function networkSummary(study: NetworkStudy): Section {
  const radius = spectralRadius(study);
  return {
    findings: findingsOf(study),
    values: valuesOf(study, radius),
    warnings: [...study.plan.warnings, ...warningsOf(study, radius)],
    notes: study.isDecayMoved
      ? [
        "The decay was estimated with a changing background allowed for, since that had set it. Every link is tested at this decay.",
      ]
      : [],
    methods: methodsOf(study),
    references: [REFERENCES.ogata],
  };
}
