import { z } from "zod";
import { windowOption } from "../geometry/window-option.ts";

const moment = z.union([z.number(), z.string()]);
const columnName = z.string().optional();

export const periodOption = z.tuple([moment, moment]).meta({
  title: "Period",
  description: "When observation started and ended, as numbers or ISO dates.",
});

const fileOptions = z.strictObject({
  columns: z.union([
    z.strictObject({ x: columnName, y: columnName, z: columnName, time: columnName, value: columnName }),
    z.array(z.string()).min(1),
  ]).meta({
    title: "Columns",
    description: "Which columns hold x, y, z, time and value, or a list of coordinate columns. Detected when left out.",
  }),
  filter: z.array(z.strictObject({
    column: z.string(),
    equals: z.union([z.string(), z.number()]).optional(),
    min: moment.optional(),
    max: moment.optional(),
  })).meta({ title: "Filter", description: "Conditions { column, equals | min | max } that a row must all meet." }),
  window: windowOption,
  period: periodOption,
  timeUnit: z.enum(["milliseconds", "seconds", "minutes", "hours", "days", "weeks", "years"]).meta({
    title: "Time unit",
    description: "The unit in which dated events are counted. Days when left out.",
  }),
  coordinates: z.enum(["planar", "lonlat"]).meta({
    title: "Coordinates",
    description: "Longitude and latitude are projected to kilometres. Detected when left out.",
  }),
  dateOrder: z.enum(["day-first", "month-first"]).meta({
    title: "Date order",
    description: "How to read a date such as 01/02/2020, where the file does not settle it.",
  }),
  duplicates: z.enum(["keep", "drop", "jitter"]).meta({
    title: "Duplicates",
    description: "What to do with points at one place, or events at one time. Kept, with a warning, when left out.",
  }),
  outside: z.enum(["refuse", "drop"]).meta({
    title: "Outside the window",
    description: "What to do with points outside the window, or events outside the period. Refused when left out.",
  }),
}).partial();

/** How a file is to be read. Saved with a dataset; a job's parameters override them one by one. */
export const dataOptions = fileOptions.extend({
  inputOptions: z.array(fileOptions).optional().meta({
    title: "Input options",
    description: "These same options, once for each input.",
  }),
});

export type DataOptions = z.infer<typeof dataOptions>;
