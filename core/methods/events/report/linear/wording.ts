import { shortEnough } from "../../../../text/headline.ts";
import { canReject } from "../../../../inference/monte-carlo-test.ts";
import {
  capitalise,
  formatNumber,
  formatPValue,
  formatQuantity,
  listWords,
  perTime,
  plural,
} from "../../../../text/format.ts";
import { type FittedSeries, isFound, type SourceEffect } from "../../fit/linear/fit-series.ts";
import { isRunaway } from "../../fit/linear/newton.ts";
import { quoted } from "../names.ts";
import { causeInWords } from "./explained-by.ts";

/** The response to one source, with the fit that it belongs to. */
export interface FittedResponse {
  fitted: FittedSeries;
  effect: SourceEffect;
}

/** From the most to the least newsworthy. */
export const STANDINGS = ["found", "explained", "borderline", "undecided", "absent", "untested"] as const;

export type Standing = typeof STANDINGS[number];

/** With rounded times spread out, a gain in AIC that only a link within a step can have given. */
const WITHIN_STEP_GAIN = 12;

/** Why a test could not have found the response. */
export function undecidedCause({ fitted: { plan, isUnrounded }, effect }: FittedResponse): string | undefined {
  if (!effect.test || isFound(effect, plan.alpha)) return undefined;
  if (!canReject(plan.simulations, plan.alpha)) {
    return `${plural(plan.simulations, "simulation is", "simulations are")} too few to tell`;
  }
  if (plan.isOutOfReach[effect.source]) {
    return "the decay range allows only responses that are over before any event follows";
  }
  const isWithinStep = isUnrounded && effect.source > 0 && effect.aicGain! > WITHIN_STEP_GAIN &&
    !effect.test.isBorderline;
  return isWithinStep ? "they are linked within the same step of time, where the order is unknown" : undefined;
}

export function standingOf(response: FittedResponse): Standing {
  const { fitted: { plan }, effect } = response;
  if (!effect.test) return "untested";
  if (undecidedCause(response)) return "undecided";
  if (effect.test.isBorderline) return "borderline";
  if (!isFound(effect, plan.alpha)) return "absent";
  return effect.checks?.explainedBy ? "explained" : "found";
}

/** Whether its size and delay mean what they seem to. */
export function isUsable(response: FittedResponse): boolean {
  const { fitted: { best, effects, design }, effect } = response;
  // To prevent many times the events that there are, the rate would have to be far from any that was seen.
  if (-(effect.clippedEffect?.value ?? 0) * design.histories[effect.source].size > 5 * design.count) return false;
  return effect.terms > 0 && ["found", "untested"].includes(standingOf(response)) && !isRunaway(best.coefficients) &&
    effects[0].mass < 1;
}

/** The names for a headline: as they are, and then cut to three words and to one. */
export function nameCutters(): ((name: string) => string)[] {
  return [Infinity, 3, 1].map((most) => (name) => {
    const words = name.split(/\s+/);
    return quoted(words.length > most ? `${words.slice(0, most).join(" ")}…` : name);
  });
}

/** "each event adds 0.68 more, half of the effect within 6.9 days" */
function sizeOf({ fitted: { plan: { unit }, uncertainty }, effect }: FittedResponse): string {
  const { source, mass, clippedEffect, delays, isSampled } = effect, size = clippedEffect?.value ?? mass;
  const timing = delays!.peak > 0.1 * delays!.median
    ? `most strongly after ${formatQuantity(delays!.peak, unit ?? "time units")}`
    : `half of the effect within ${formatQuantity(delays!.median, unit ?? "time units")}`;
  const change = `${size < 0 ? "prevents" : "adds"} ${formatNumber(Math.abs(size), 2)}`;
  if (isSampled) return uncertainty.isClipped ? timing : `each unit of it ${change} events ${perTime(unit)}, ${timing}`;
  return `each ${source === 0 ? `event ${change} more` : `of its events ${change}`}, ${timing}`;
}

/** "“rain” drives “calls”", or with an auxiliary such as "may", "“rain” may drive “calls”". */
export function claimOf(
  { fitted: { plan: { names } }, effect }: FittedResponse,
  name = quoted,
  auxiliary?: string,
  sign = effect.sign,
): string {
  const verb = (effect.source === 0 ? ["excite", "affect", "inhibit"] : ["drive", "affect", "inhibit"])[1 - sign];
  const object = effect.source === 0 ? "itself" : name(names[0]);
  return `${name(effect.name)} ${auxiliary ? `${auxiliary} ${verb}` : `${verb}s`} ${object}`;
}

export function pValueOf({ effect }: FittedResponse): string {
  return `(${formatPValue(effect.test!.pValue)})`;
}

/** What a tested response comes to, without a capital or a full stop: in full, and then more briefly. */
export function statementsOf(response: FittedResponse, name = quoted): string[] {
  const { fitted: { plan }, effect } = response, p = pValueOf(response), check = effect.checks?.explainedBy;
  const cause = check && causeInWords(check, plan.unit),
    question = claimOf(response, name, undefined, effect.source === 0 ? 0 : 1);
  switch (standingOf(response)) {
    case "found": {
      const claim = `${claimOf(response, name)} ${p}`;
      return isUsable(response) && effect.sign !== 0 ? [`${claim}: ${sizeOf(response)}`, claim] : [claim];
    }
    case "explained": {
      const opening = `${cause} ${check!.isBorderline ? "may explain" : "can explain"} why ` +
        `${claimOf(response, name, "seems to")} ${p}`;
      const after = check!.isReversed
        ? "the opposite holds"
        : `${check!.isBorderline ? "the evidence is borderline" : "no clear sign remains"} ` +
          `(${formatPValue(check!.pValue!)})`;
      return [`${opening}; allowing for that, ${after}`, opening];
    }
    case "borderline": {
      const opening = `the evidence that ${claimOf(response, name)} is borderline ${p}`;
      return cause ? [`${opening}, and ${cause} could explain it`, opening] : [opening];
    }
    case "undecided":
      return [
        `it is undecided whether ${question}: ${undecidedCause(response)}`,
        `it is undecided whether ${question}`,
      ];
    default:
      return [`there is no clear sign that ${question} ${p}`];
  }
}

/** What a response that was found has survived. */
export function survivalFindings(response: FittedResponse): string[] {
  const { checks, source, name } = response.effect;
  if (!checks || checks.explainedBy) return [];
  const subject = source === 0 ? "The self-response" : `The influence of ${quoted(name)}`;
  const isClose = checks.tried.some(({ isBorderline }) => isBorderline),
    causes = listWords(checks.tried.map(({ phrase }) => phrase));
  return [
    `${subject} ${isClose ? "narrowly " : ""}survives the checks for ${causes}. Other common causes remain possible.`,
  ];
}

function untestedSentences(
  { plan: { unit, space, names }, model, effects }: FittedSeries,
  name: (name: string) => string,
): string[] {
  const isConstant = space.trend === 0 && !space.cycles && !space.profile;
  const background = `a ${isConstant ? "" : "mean "}background rate of ${formatNumber(model.baseline[0])} events ` +
    `${perTime(unit)}`;
  const responses = effects.filter(({ terms }) => terms > 0).map(({ source, name: own, mass, clippedEffect }) =>
    `${source === 0 ? "a self-response" : `a response to ${name(own)}`} of ` +
    `${formatNumber(clippedEffect?.value ?? mass, 2)} per event`
  );
  const opening = `The fit to ${name(names[0])} has`;
  if (responses.length === 0) return [`${opening} ${background}, and no response to earlier events.`];
  return [[background, ...responses], responses, [plural(responses.length, "response")]]
    .map((parts) => `${opening} ${listWords(parts)}; nothing was tested.`);
}

/** The responses that a headline is about, the most newsworthy first: those to the inputs, if any was tested. */
export function headlineResponses(fitted: FittedSeries): FittedResponse[] {
  const tested = fitted.effects.filter(({ test }) => test), inputs = tested.filter(({ source }) => source > 0);
  const rank = (response: FittedResponse) => STANDINGS.indexOf(standingOf(response));
  return (inputs.length > 0 ? inputs : tested).map((effect) => ({ fitted, effect })).sort((a, b) => rank(a) - rank(b));
}

/** It follows the tests, and gives the size of a response only where one was found. The findings have the rest. */
export function linearHeadline(fitted: FittedSeries): { headline: string; findings: string[] } {
  const responses = headlineResponses(fitted), [first] = responses, self = { fitted, effect: fitted.effects[0] };
  if (!first) {
    return {
      headline: shortEnough(...nameCutters().flatMap((name) => untestedSentences(fitted, name))),
      findings: [],
    };
  }
  const alike = responses.filter((response) => standingOf(response) === standingOf(first)), [main] = fitted.plan.names;
  const isSelfNews = first.effect.source > 0 && standingOf(first) === "absent" &&
    ["found", "explained"].includes(standingOf(self));
  const options = nameCutters().flatMap((name) => {
    const own = statementsOf(first, name), inputs = `${plural(responses.length, "input")}`;
    if (alike.length > 1 && standingOf(first) === "found") {
      const worst = formatNumber(Math.max(...alike.map(({ effect }) => effect.test!.pValue)), 2);
      return [listWords(alike.map(({ effect }) => name(effect.name))), `${alike.length} of the ${inputs}`]
        .map((subject) => `${subject} each influence ${name(main)} (p ≤ ${worst})`);
    }
    const plain = alike.length > 1 && standingOf(first) === "absent"
      ? [`there is no clear sign that any of the ${inputs} drives ${name(main)}`]
      : own;
    if (!isSelfNews) return plain;
    const ofSelf = statementsOf(self, name).at(-1)!;
    return [standingOf(self) === "found" ? `${plain[0]}, but ${ofSelf}` : `${ofSelf}, and ${plain[0]}`, ...plain];
  });
  const sentence = (statement: string) => `${capitalise(statement)}.`,
    headline = shortEnough(...options.map(sentence));
  const all = first.effect.source > 0 && self.effect.test ? [...responses, self] : responses;
  const findings = all.flatMap((response) => {
    const [full] = statementsOf(response), isSaid = headline.toLowerCase().includes(full.toLowerCase());
    return [...isSaid ? [] : [sentence(full)], ...survivalFindings(response)];
  });
  return { headline, findings };
}
