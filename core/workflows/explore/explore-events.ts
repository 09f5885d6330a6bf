import type { Data } from "../../data/types.ts";
import { fitEtas } from "../../methods/events/analyses/fit-etas.ts";
import { fitIntensity } from "../../methods/events/analyses/fit-intensity.ts";
import type { NextStep } from "../../results/result.ts";
import { attempt, attemptAsync } from "../attempt.ts";
import {
  type Answer,
  asideStep,
  type ExploreSettings,
  exploringStep,
  type StepStyle,
  takeStep,
  type Topic,
  underOwnNames,
} from "./topic.ts";

// A catalogue has its positions and its times on one page, so none of these names is a pattern's.
const OF_INPUTS = { pValue: "inputPValue", ...underOwnNames("inputMass", "inputDelay", "inputTerms") };
const OF_SERIES = {
  ...underOwnNames("selfPValue", "selfMass", "selfDelay"),
  mu: "backgroundRate",
  ...underOwnNames("rescalingPValue", "selfTerms", "events"),
};

const AFTERSHOCKS: StepStyle = {
  prefix: "etas",
  heading: "Aftershocks",
  values: {
    p: "omoriExponent",
    ...underOwnNames("minMagnitude", "bValue", "branchingRatio", "triggeredShare"),
    alpha: "magnitudeEfficiency",
  },
};

const IN_TIME: NextStep = { title: "Ask how the events follow one another in time", analysis: "fit-intensity" };
const NETWORK: NextStep = { title: "Ask which series drives which", analysis: "fit-network" };

/** Fits the linear model, and ETAS where there are magnitudes. `hasPlaces` says that the page has the places too. */
export function eventsTopic(data: Data, { bootstrap, alpha, explain }: ExploreSettings, hasPlaces: boolean): Topic {
  const settings = { bootstrap, alpha, explain }, linear = exploringStep(fitIntensity, data, settings);
  const { output, inputs, trialNames } = data.events(), explainedBy = hasPlaces ? "eventsExplainedBy" : "explainedBy";
  const style = {
    prefix: "events",
    heading: "In time",
    values: { ...inputs.length > 0 && OF_INPUTS, ...OF_SERIES, explainedBy },
  };
  // With inputs or trials the question is another, and ETAS takes neither.
  const isCatalogue = output.magnitudes !== undefined && inputs.length === 0 && !trialNames;
  const etas = isCatalogue ? attempt(() => exploringStep(fitEtas, data, settings)) : undefined;
  // Dates beside places are mostly those of a survey.
  const isUnasked = hasPlaces && !isCatalogue,
    nextSteps = isUnasked ? [IN_TIME] : output.types && !hasPlaces ? [NETWORK] : [];
  return {
    steps: [linear, ...etas?.value ? [etas.value] : []],
    async run(context): Promise<Answer> {
      context.allot(etas ? 0.6 : 1);
      const fitted = await takeStep(linear, style, context.step(style.heading));
      const plain: Answer = {
        sentence: fitted.headline,
        standing: isUnasked ? "unasked" : undefined,
        steps: [isUnasked ? asideStep(fitted, style.heading) : fitted],
        section: { nextSteps },
      };
      if (!etas) return plain;
      context.allot(0.4);
      const { value: shocks, error } = etas.error
        ? etas
        : await attemptAsync(() => takeStep(etas.value, AFTERSHOCKS, context.step(AFTERSHOCKS.heading)));
      if (error) {
        return {
          ...plain,
          section: { nextSteps, warnings: [`The aftershock model could not be fitted. ${error.message}`] },
        };
      }
      // The better of the two by AIC gives the answer, and the other's numbers are not put forward.
      const [better, worse] = ["etas", "omori"].includes(String(shocks.summary.model))
        ? [shocks, fitted]
        : [fitted, shocks];
      return {
        ...plain,
        sentence: better.headline,
        steps: [better, asideStep(worse, worse === shocks ? AFTERSHOCKS.heading : style.heading)],
      };
    },
  };
}
