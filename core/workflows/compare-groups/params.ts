import { z } from "zod";
import { alpha } from "../../analysis/shared-params.ts";
import { curveSettings } from "../../curves/params.ts";
import { STATISTICS } from "../../curves/statistics.ts";
import { summaryFunction } from "../../curves/summary-function.ts";
import { MAX_INPUTS } from "../../data/options.ts";
import { EVENT_MEASURES } from "./event-study.ts";

/** The AG-curve runs over ranks, which patterns of different sizes do not share. */
const OVER_DISTANCE = z.enum(STATISTICS).exclude(["ag"]);
const { linkage: _, ...distanceSettings } = curveSettings;

const column = z.string().optional(), perFile = z.array(z.string().min(1)).max(MAX_INPUTS + 1).optional();

export const comparisonParams = z.strictObject({
  replicate: column.meta({
    title: "Replicate column",
    description:
      "The column that names each image, plot or recording. When left out, each file or trial is one replicate.",
    widget: "column",
    basic: true,
  }),
  condition: column.meta({
    title: "Condition column",
    description: "The column that names each replicate's condition or treatment.",
    widget: "column",
    basic: true,
  }),
  conditions: perFile.meta({
    title: "Condition of each file",
    description: "In place of a condition column: one name for each file, the main one first.",
    widget: "per-file",
    basic: true,
  }),
  subject: column.meta({
    title: "Subject column",
    description: "The column that names the animal, patient or site. Replicates of one subject count once, and a " +
      "subject that is seen in several conditions is compared with itself.",
    widget: "column",
    basic: true,
  }),
  subjects: perFile.meta({
    title: "Subject of each file",
    description: "In place of a subject column: one name for each file, the main one first.",
    widget: "per-file",
  }),
  kind: z.enum(["pattern", "events"]).optional().meta({
    title: "What to compare",
    description: "When left out, the positions if the file has any, and otherwise the times.",
    labels: { pattern: "The positions", events: "The times" },
  }),
  from: z.string().optional().meta({
    title: "From type",
    description:
      "The type from which distances are taken, or to whose events a response is. Alone, it picks that type.",
    widget: "type",
  }),
  to: z.string().optional().meta({
    title: "To type",
    description: "The type to which distances are taken, or whose events are counted. Alone, it picks that type.",
    widget: "type",
  }),
  statistics: z.array(OVER_DISTANCE).min(1).max(STATISTICS.length).default(["L"]).meta({
    title: "Statistics",
    description:
      "For positions, the curves to compare. L, K and pcf compare arrangement whatever the density; G, F, J " +
      "and mu also respond to density, unless it is thinned away.",
    labels: Object.fromEntries(OVER_DISTANCE.options.map((name) => [name, summaryFunction(name).title])),
  }),
  measures: z.array(z.enum(EVENT_MEASURES)).min(1).max(EVENT_MEASURES.length).optional().meta({
    title: "Measures of events",
    description: "For times, what to compare. When left out: the rate, the response, and in trials the rate over time.",
    labels: { rate: "The rate", profile: "The rate over time", response: "The response" },
  }),
  lags: z.array(z.number().positive()).min(1).max(1000).optional().meta({
    title: "Lags",
    description: "Where to take the response. When left out, 32 lags up to ten mean gaps between events.",
  }),
  permutations: z.int().min(1).max(100_000).default(2499).meta({
    title: "Permutations",
    description:
      "How many times to deal the replicates out afresh. Where there are no more ways than this, all are used.",
  }),
  alpha: alpha.meta({ ...alpha.meta(), description: "How often conditions that are alike may be called different." }),
  thin: z.boolean().optional().meta({
    title: "Thin to one density",
    description: "Leave out points at random until all conditions are equally dense. When left out, it is done where " +
      "one is over a quarter denser than another, which would raise false alarms.",
  }),
  ...distanceSettings,
});
