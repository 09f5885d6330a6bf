import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { explain } from "../../../analysis/shared-params.ts";
import { sum } from "../../../numeric/summaries.ts";
import { joinSections } from "../../../results/section.ts";
import { findLinks } from "../fit/network/links.ts";
import { networkFigures } from "../report/network/network-figures.ts";
import { networkHeadline, networkSummary } from "../report/network/network-summary.ts";
import { planNetwork } from "./network-plan.ts";
import { intensityParams } from "./params.ts";

const params = z.strictObject({
  alpha: intensityParams.shape.alpha.meta({
    title: "False discovery rate",
    description: "The share of the links found that may be false, on average.",
    basic: true,
  }),
  explain,
  decayRange: intensityParams.shape.decayRange.meta({
    title: "Decay range",
    description: "The least and greatest decay rate to try, per unit of time; equal numbers fix it. By default from " +
      "20 over the time observed to 1 over the shortest lags between events.",
  }),
  bootstrap: intensityParams.shape.bootstrap.meta({
    title: "Simulations",
    description: "The most networks to simulate in testing for any response. By default 99, or fewer for a large " +
      "network. With 0, a stricter bound takes the test's place.",
  }),
});

export const fitNetwork = defineAnalysis({
  name: "fit-network",
  title: "Who drives whom?",
  description: "Finds the direct links among many series of events, from a file with a column of types or from " +
    "several files, with the false discovery rate controlled.",
  needs: { data: "events", inputs: ["series"] },
  params,
  example: { dataset: "network.csv", params: { bootstrap: 19 } },
  question: {
    text: "Which of many series drives which?",
    answer: "The direct links, as a graph and a matrix, with chains and common drivers told apart.",
    sketch: "network",
    example: { name: "a simulated network", dataset: "network" },
  },
  prepare: planNetwork,
  cost({ counts, simulations }) {
    const events = sum(counts), series = counts.length;
    const pass = events * (160 + 4 * series) + 8 * Math.max(...counts) * (series + 20);
    return {
      // The checks for common causes take periodograms, whose length has a cap.
      bytes: pass + 1000 * series ** 2 + Math.min(1.5e8, 12_000 * events),
      bytesPerWorker: pass,
      simulations,
      reduce: "fewer series or a shorter period",
    };
  },
  async run(plan, settings, context) {
    const study = { ...await findLinks(plan, settings.explain, context), plan };
    return {
      headline: networkHeadline(study),
      ...joinSections(networkSummary(study), networkFigures(study)),
      resolved: { bootstrap: plan.simulations },
    };
  },
});
