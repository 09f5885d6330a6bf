import { hasCostlyEdges } from "../../curves/pair-family.ts";
import type { Data } from "../../data/types.ts";
import { compareTypes } from "../../methods/marks/analyses/compare-types.ts";
import { markDependence } from "../../methods/marks/analyses/mark-dependence.ts";
import { spaceTime } from "../../methods/marks/analyses/space-time.ts";
import { formatPValue } from "../../text/format.ts";
import { shortEnough } from "../../text/headline.ts";
import { quoteName } from "../../text/quote.ts";
import { affordableSimulations } from "./first-look.ts";
import {
  type Answer,
  type ExploreSettings,
  exploringStep,
  type StepStyle,
  type TakenStep,
  takeStep,
  type Topic,
  topicOf,
  underPrefix,
  withoutKeys,
} from "./topic.ts";

const OF_TYPES = ["verdict", "pValue", "ratio", "explainedBy", "together", "apart", "pairs"];

const NULLS: Record<string, StepStyle> = {
  independence: {
    prefix: "types",
    heading: "Types as populations",
    values: underPrefix("type", ...OF_TYPES),
    sharesPoints: true,
  },
  labelling: {
    prefix: "labels",
    heading: "Types as labels",
    values: underPrefix("label", ...OF_TYPES),
    sharesPoints: true,
  },
};

/** Types that are states of one population, for which only labelling makes sense. */
const STATES =
  /^(?:cases?|controls?|(?:un)?infected|diseased|healthy|dead|alive|living|positive|negative|yes|no|true|false)$/i;

/** Past this many points a file is most likely of cells in a tissue, whose places are given, and shifts are slow. */
const MAX_SHIFTED = 20_000;

/** What the two questions say together of two types. */
function answerOfBoth(shifted: TakenStep, shuffled: TakenStep): Answer {
  const both = `${quoteName(String(shifted.summary.from))} and ${quoteName(String(shifted.summary.to))}`;
  const [independence, labelling] = [shifted, shuffled].map(({ summary }) => summary.verdict);
  const [byShifts, byLabels] = [shifted, shuffled].map(({ summary }) => formatPValue(summary.pValue as number));
  const led = (main: TakenStep, other: TakenStep, sentence?: string): Answer => ({
    sentence: sentence ? shortEnough(sentence, main.headline) : main.headline,
    steps: [main, withoutKeys(other)],
    section: { findings: [other.headline] },
  });
  const isSettled = (step: TakenStep) => !/^(Borderline|Undecided)/.test(step.headline);
  if (labelling === "unrelated" && independence !== "unrelated" && isSettled(shifted) && isSettled(shuffled)) {
    const shared = independence === "together" ? "occur in the same places" : "make up one pattern";
    return led(
      shuffled,
      shifted,
      `${both} ${shared} (${byShifts}), and are mixed there as if types were dealt at random (${byLabels}).`,
    );
  }
  if (labelling !== "unrelated" && independence === "unrelated" && isSettled(shifted) && isSettled(shuffled)) {
    return led(
      shifted,
      shuffled,
      `${both} each have a pattern of their own (${byLabels}), with no sign that they attract or avoid each other (${byShifts}).`,
    );
  }
  // Sharing the ground is the lesser news where the types divide it between them.
  return independence === "together" && labelling === "apart" ? led(shuffled, shifted) : led(shifted, shuffled);
}

/** The same of many types, where shifts found most pairs together, or found nothing. */
function answerOfMany(shifted: TakenStep, shuffled: TakenStep): Answer {
  const { pairs, together } = shifted.summary as Record<string, number>;
  const { from, to, verdict } = shuffled.tables[`${NULLS.labelling.prefix}-pairs`].columns;
  const unmixed = Array.from(verdict).filter((word, i) => word !== "unrelated" && from[i] !== to[i]).length;
  if (unmixed === 0) {
    const sentence = together === 0
      ? shifted.headline
      : `The types occur in the same places: ${together} of ${pairs} pairs keep together, and no two are mixed there otherwise than at random.`;
    return { sentence, steps: [shifted, withoutKeys(shuffled)] };
  }
  const steps = [shuffled, withoutKeys(shifted)];
  if (together === 0) {
    const sentence =
      `The types have patterns of their own: ${unmixed} of ${pairs} pairs are not mixed at random, with no sign that they attract or avoid each other.`;
    return { sentence, steps, section: { findings: [shuffled.headline] } };
  }
  const findings = ["Most pairs of types occur in the same places, so the headline asks how they are mixed there."];
  return { sentence: shuffled.headline, steps, section: { findings } };
}

/** Asks about independence, and about labelling too where that may be the real question. */
export function typesTopic(data: Data, settings: ExploreSettings): Topic {
  const pattern = data.typedPattern(), { typeNames, count } = pattern;
  // Shuffles need no edge correction, but shifts do.
  const isCostly = typeNames.length === 2 && count > 1000 && hasCostlyEdges(pattern);
  const shuffle = exploringStep(compareTypes, data, settings, {
    null: "labelling",
    correction: isCostly ? "none" : undefined,
  });
  if (count > MAX_SHIFTED || typeNames.some((name) => STATES.test(name))) return topicOf(shuffle, NULLS.labelling);
  const shift = exploringStep(compareTypes, data, settings, { correction: isCostly ? "border" : undefined });
  return {
    steps: [shift, shuffle],
    async run(context) {
      context.allot(0.7);
      const shifted = await takeStep(shift, NULLS.independence, context.step(NULLS.independence.heading));
      const { pairs, together, apart } = shifted.summary as Record<string, number>;
      if (pairs && together + apart > 0 && 2 * together < pairs) {
        return { sentence: shifted.headline, steps: [shifted] };
      }
      context.allot(0.3);
      const shuffled = await takeStep(shuffle, NULLS.labelling, context.step(NULLS.labelling.heading));
      return pairs ? answerOfMany(shifted, shuffled) : answerOfBoth(shifted, shuffled);
    },
  };
}

export function marksTopic(data: Data, settings: ExploreSettings): Topic {
  const values = underPrefix("mark", "verdict", "pValue", "reach");
  const pattern = data.pattern(), { simulations = affordableSimulations(pattern.count, settings.alpha) } = settings;
  const own = { simulations, correction: hasCostlyEdges(pattern) ? "none" : undefined };
  return topicOf(exploringStep(markDependence, data, settings, own), {
    prefix: "marks",
    heading: "Sizes",
    values,
    sharesPoints: true,
  });
}

export function spaceTimeTopic(data: Data, settings: ExploreSettings): Topic {
  const values = underPrefix("spaceTime", "verdict", "ratio", "reach", "duration", "pValue");
  return topicOf(
    exploringStep(spaceTime, data, settings),
    { prefix: "space-time", heading: "Place and time", values },
    ({ summary, headline }) => summary.verdict === "together" && !headline.startsWith("Borderline") ? "first" : "last",
  );
}
