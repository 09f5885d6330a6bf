import { z } from "zod";
import { MAX_DIMENSION, windowOption } from "../geometry/window-option.ts";

export const MAX_INTERVALS = 100_000, MAX_TRIALS = 100_000, MAX_INPUTS = 2000;
const MAX_CONDITIONS = 50, MAX_LISTED_VALUES = 10_000;

const moment = z.union([z.number(), z.string()]);
const columnName = z.string().optional();
const values = z.array(moment).min(1).max(MAX_LISTED_VALUES).optional();

const windowEstimate = z.enum(["bounding-box", "convex-hull", "outline"]);

export const periodOption = z.tuple([moment, moment]).meta({
  title: "Period",
  description: "When observation started and ended, as numbers or ISO dates. Estimated when left out.",
});

const fileOptions = z.strictObject({
  columns: z.union([
    z.strictObject({
      x: columnName,
      y: columnName,
      z: columnName,
      time: z.union([z.string(), z.array(z.string()).min(1).max(6)]).optional().nullable(),
      value: columnName.nullable(),
      type: columnName.nullable(),
      mark: columnName.nullable(),
      magnitude: columnName.nullable(),
      id: columnName.nullable(),
      count: columnName.nullable(),
      frame: columnName.nullable(),
      trial: columnName.nullable(),
    }),
    z.array(z.string()).min(1).max(MAX_DIMENSION),
  ]).meta({
    title: "Columns",
    description: "Which columns hold x, y, z, time and value, or a list of coordinate columns. Detected when left " +
      "out. A time may be a list of columns, from the date or year down to the second. Also type (a category), " +
      "mark (a size), magnitude, id, count (of points or events in the row), frame and trial. Null means none.",
  }),
  filter: z.array(z.strictObject({
    column: z.string(),
    equals: z.union([z.string(), z.number()]).optional(),
    oneOf: values,
    noneOf: values,
    min: moment.optional(),
    max: moment.optional(),
  })).max(MAX_CONDITIONS).meta({
    title: "Filter",
    description: "Conditions { column, equals | oneOf | noneOf | min | max } that a row must all meet.",
  }),
  window: z.union([...windowOption.options, windowEstimate], {
    error: "expected [xmin, xmax, ymin, ymax, …], a disc { centre, radius }, a GeoJSON polygon, " +
      '"bounding-box", "convex-hull" or "outline"',
  }).meta({
    ...windowOption.meta(),
    description: `${windowOption.description} "bounding-box" (the default), "convex-hull" or "outline" estimates it.`,
  }),
  period: z.union([periodOption, z.array(z.tuple([moment, moment])).min(1).max(MAX_INTERVALS)], {
    error: `expected a start and an end, or a list of at most ${MAX_INTERVALS} such intervals`,
  }).meta({
    title: "Period",
    description: "When observation started and ended, as numbers or ISO dates, or a list of such intervals where it " +
      "had gaps. A date alone is the start of that day. Estimated when left out.",
    widget: "period",
  }),
  estimateFrom: z.enum(["all-rows", "kept-rows"]).meta({
    title: "Estimate from",
    labels: { "all-rows": "All rows of the file", "kept-rows": "The rows that are kept" },
    blank: "Detect",
    description: "Which rows give an estimated window or period, under a filter or in a group. When left out, " +
      "choosing a type or a size does not narrow them, and choosing an image or a region does.",
  }),
  trialCount: z.int().min(1).max(MAX_TRIALS).meta({
    title: "Number of trials",
    description: "How many trials there were, counting those without an event. When left out, those that have a row.",
  }),
  merge: z.union([z.literal("auto"), z.strictObject({ distance: z.number().positive(), frames: z.number().min(0) })], {
    error: 'expected "auto", or { distance, frames }',
  }).meta({
    title: "Merge sightings",
    description: "Joins sightings that lie within a distance and a number of frames of each other into one " +
      'molecule: { distance, frames }, or "auto" to take both from the data.',
  }),
  timeZone: z.string().min(1).max(64).meta({
    title: "Time zone",
    description: "The zone of times that name none, such as Europe/Berlin. UTC when left out.",
  }),
  timeUnit: z.enum(["milliseconds", "seconds", "minutes", "hours", "days", "weeks", "years"]).meta({
    title: "Time unit",
    blank: "Days",
    description: "The unit in which dated events are counted. Days when left out.",
  }),
  coordinates: z.enum(["planar", "lonlat"]).meta({
    title: "Coordinates",
    labels: { planar: "In a plane", lonlat: "Longitude and latitude" },
    blank: "Detect",
    description: "Longitude and latitude are projected to kilometres. Detected when left out.",
  }),
  dateOrder: z.enum(["day-first", "month-first", "year-first"]).meta({
    title: "Date order",
    labels: {
      "day-first": "Day first (31/01/2020)",
      "month-first": "Month first (01/31/2020)",
      "year-first": "Year first (20/01/31)",
    },
    blank: "Detect",
    description: "How to read a date such as 01/02/2020, where the file does not settle it.",
  }),
  duplicates: z.enum(["keep", "drop", "jitter"]).meta({
    title: "Duplicates",
    labels: { keep: "Keep them", drop: "Keep the first", jitter: "Move them slightly" },
    blank: "Keep",
    description: "What to do with points at one place, or events at one time. Kept, with a warning, when left out.",
  }),
  outside: z.enum(["refuse", "drop"]).meta({
    title: "Outside the window",
    labels: { refuse: "Refuse the file", drop: "Leave them out" },
    blank: "Refuse",
    description: "What to do with points outside the window, or events outside the period. Refused when left out.",
  }),
  lengthUnit: z.string().min(1).max(20).meta({
    title: "Unit of length",
    description: "Labels planar coordinates whose headers name no unit. Nothing is converted.",
  }),
  timeFormat: z.enum([
    "number",
    "unix-seconds",
    "unix-milliseconds",
    "unix-microseconds",
    "unix-nanoseconds",
    "spreadsheet-days",
    "yyyymmdd",
  ]).meta({
    title: "Time format",
    labels: {
      "number": "Plain numbers",
      "unix-seconds": "Seconds since 1970",
      "unix-milliseconds": "Milliseconds since 1970",
      "unix-microseconds": "Microseconds since 1970",
      "unix-nanoseconds": "Nanoseconds since 1970",
      "spreadsheet-days": "Spreadsheet day numbers",
      "yyyymmdd": "YYYYMMDD, with any hhmmss",
    },
    blank: "Detect",
    description: "Whether times written as numbers are plain numbers or stand for dates. Detected when left out.",
  }),
  samplingRate: z.number().min(1e-9).max(1e12).meta({
    title: "Sampling rate",
    description: "Samples or frames a second, for times that are given as their numbers. They are then in seconds.",
  }),
  crs: z.string().trim().min(1).max(20_000).meta({
    title: "Coordinate system",
    description:
      "That of the file's positions, such as EPSG:32654, where it does not say. It is needed only to match a " +
      "window or a map that is in another.",
  }),
  decimalMark: z.enum(["point", "comma"]).meta({
    title: "Decimal mark",
    labels: { point: "Point (1.5)", comma: "Comma (1,5)" },
    blank: "Detect",
    description: "How to read a number such as 1,234, where the file does not settle it.",
  }),
  delimiter: z.enum(["comma", "semicolon", "tab", "pipe", "spaces", "none"]).meta({
    title: "Delimiter",
    blank: "Detect",
    description: "What separates the columns of a text file. Detected when left out.",
  }),
  encoding: z.string().max(40).meta({
    title: "Encoding",
    description: "The character set of a text file, such as windows-1251 or gbk. Detected when left out.",
  }),
  headerLine: z.int().min(0).meta({
    title: "Header line",
    description: "The line that names the columns, or 0 where none does. Detected when left out.",
  }),
  sheet: z.string().meta({
    title: "Sheet",
    description: "A workbook's sheet, a GeoPackage's layer, or a file in a ZIP archive. The likeliest when left out.",
  }),
}).partial();

const inputRole = z.enum(["series", "map", "dataset"]).meta({
  title: "Role",
  labels: { series: "A series of events or samples", map: "A map", dataset: "A further dataset" },
  blank: "Detect",
  description: "What an input serves as. Found from the file and the analysis when left out.",
});

/** How a file is to be read. Saved with a dataset; a job's parameters override them one by one. */
export const dataOptions = fileOptions.extend({
  inputOptions: z.array(fileOptions.extend({ role: inputRole.optional() })).max(MAX_INPUTS).optional().meta({
    title: "Input options",
    description: "These same options, once for each input, and its role.",
  }),
});

export type DataOptions = z.infer<typeof dataOptions>;

export type InputRole = z.infer<typeof inputRole>;
export type TimeUnit = NonNullable<DataOptions["timeUnit"]>;
export type DateOrder = NonNullable<DataOptions["dateOrder"]>;
export type DecimalMark = NonNullable<DataOptions["decimalMark"]>;
export type Delimiter = NonNullable<DataOptions["delimiter"]>;
export type MergeOption = NonNullable<DataOptions["merge"]>;
export type PeriodOption = NonNullable<DataOptions["period"]>;
export type WindowEstimate = z.infer<typeof windowEstimate>;
