import { quote, quoteList, quoteName } from "../text/quote.ts";
import { cached } from "./cached.ts";
import { isMissing } from "./cells/cell-kind.ts";
import { namesRegion } from "./columns/find-attributes.ts";
import { axisMeaning } from "./columns/names.ts";
import { layoutColumn, layoutOf } from "./layouts/layout.ts";
import { namedColumns, type Reading, type ReadingOffer, withColumn } from "./reading.ts";
import type { Column, DataTable } from "./tables/table.ts";
import type { DataKind } from "./types.ts";

type PooledRole = keyof typeof ROLES;

/** A column whose different values may mean that the rows are not one pattern or one series. */
export interface PooledColumn {
  column: string;
  role: PooledRole;
  /** The first two. */
  values: string[];
}

const SUFFIX = "(?: ?(?:number|num|no|nr|id|index|idx|name|label|location|file ?name))?";
const called = (names: string): RegExp => new RegExp(`^(?:${names})${SUFFIX}$`);

const CHOOSE = "choose one with the filter, or run a batch over them";

const CONDITION = called("condition|treatment|genotype|group|experiment");

/** Each role's names in a file of each kind, and the remedy. */
const ROLES = {
  image: {
    pattern: called(
      "image|img|slice|plot|fov|field of view|census|utm ?zone|object type|slide|sample|specimen|section|scene|well|core|" +
        "roi|file|replicate|subject|patient|donor|animal|mouse|embryo",
    ),
    events: called("file|recording|session|run|subject|patient|mouse|rat|replicate"),
    remedy: `If they do not belong together, ${CHOOSE}.`,
  },
  condition: {
    pattern: CONDITION,
    events: CONDITION,
    remedy: "Group by both columns, if the numbering starts again in each.",
  },
  timePoint: {
    pattern: called("time ?point|tp|time ?step|time|t"),
    events: undefined,
    remedy: `If the same objects are seen at each time, ${CHOOSE}.`,
  },
  frame: {
    pattern: called("frame"),
    events: undefined,
    remedy: `If one object is seen in several frames, merge its sightings; for a film, ${CHOOSE}.`,
  },
  track: {
    pattern: called("track|trajectory|particle|individual|individual local identifier|collar"),
    events: called("track|individual|animal"),
    remedy: `The rows of one track or animal are not independent: ${CHOOSE}.`,
  },
  unit: {
    pattern: undefined,
    events: called(
      "unit|neuron|(?:spike )?clusters?|cell|channel|chan|electrode|tetrode|train|roi|deployment|camera|sensor",
    ),
    remedy: `If they are separate series, ${CHOOSE}, or name the column as the type to fit them as a network.`,
  },
  trial: {
    pattern: called("trial"),
    events: called("trials?|sweep|repetition|repeat|episode|train"),
    remedy: `If time starts again in each, name the column as the trial; or ${CHOOSE}.`,
  },
} as const;

/** Columns that may as well label single rows, or tell when each point arose, so that their values must repeat often. */
const WEAK = /^(?:sample|specimen|file|roi|subject|patient|animal|individual|particle|cell|time|t)\b(?! ?point)/;

const SAMPLED = 500;

/** Columns that only the meaning of the positions makes into frames of reference, or rules out. */
function roleBeside(x: Column, column: Column): PooledRole | null | undefined {
  const name = column.words.join(" "), { family = "", isDegrees } = axisMeaning(x) ?? {};
  if (isDegrees) return ROLES.track.pattern.test(name) || /^animal/.test(name) ? "track" : null;
  if (/global|stitched/.test(family) && /^(?:fov|field)/.test(name)) return null;
  const isGrid = x.words.some((word) => /^(?:east|utm)/.test(word)), isLocal = /^[ql]x$/.test(x.words.join(""));
  return (isGrid && column.words[0] === "zone") || (isLocal && column.words[0] === "quadrat") ? "image" : undefined;
}

function candidatesOf(table: DataTable, kind: DataKind, first: Column): [Column, PooledRole, isWeak: boolean][] {
  const roles = (Object.keys(ROLES) as PooledRole[]).filter((role) => ROLES[role][kind]), isKnown = layoutOf(table);
  return table.columns.slice(0, 500).flatMap((column): [Column, PooledRole, boolean][] => {
    const known = roles.find((role) => role !== "condition" && layoutColumn(table, role) === column),
      name = column.words.join(" ");
    if (known) return [[column, known, false]];
    const beside = kind === "pattern" ? roleBeside(first, column) : undefined;
    // The programs that number their fields of view give positions across all of them.
    if (beside === null || (isKnown && name.startsWith("fov"))) return [];
    const role = beside ?? roles.find((role) => ROLES[role][kind]!.test(name));
    return role && table.kind(column) !== "date" ? [[column, role, WEAK.test(name)]] : [];
  }).slice(0, 10);
}

/** The columns that tell apart some of the rows, and that nothing has taken into account. `used` hold the places or times. */
export function pooledColumns(
  { table, options, rows, choice }: Reading,
  kind: DataKind,
  used: Column[],
): PooledColumn[] {
  const { type, trial, value, count, id } = namedColumns(options), named = [type, trial, value, count, id];
  const size = Math.min(rows.length, SAMPLED), step = (rows.length - 1) / Math.max(1, size - 1);
  const candidates = cached(table, `pooled ${kind} ${used[0].index}`, () => candidatesOf(table, kind, used[0]));
  return candidates.flatMap(([column, role, isWeak]) => {
    if (used.includes(column) || named.includes(column.name) || (role === "frame" && options.merge)) return [];
    // In one image a condition may be each cell's own. In a group that was meant to be one image, it is not.
    if (role === "condition" && !(choice?.unfiltered && namesRegion(table, choice.column))) return [];
    const sample = Array.from({ length: size }, (_, i) => table.text(rows[Math.round(i * step)], column));
    const values = [...new Set(sample)].filter((text) => !isMissing(text));
    const most = isWeak
      ? Math.min(size / 3, role === "timePoint" ? 20 : Infinity)
      : role === "frame"
      ? Infinity
      : Math.max(5, size - 1);
    return values.length > 1 && values.length <= most
      ? [{ column: column.name, role, values: values.slice(0, 2) }]
      : [];
  });
}

function offersFor({ options }: Reading, { column, role }: PooledColumn): ReadingOffer[] {
  const name = quoteName(column);
  if (role === "frame") return [{ title: "Merge repeated sightings", options: { merge: "auto" } }];
  if (role === "trial") return [{ title: `Take ${name} as the trials`, options: withColumn(options, "trial", column) }];
  return [{ title: `Analyse each ${name} by itself`, groupBy: column }, {
    title: "Keep only some rows",
    ask: "filter",
  }];
}

/** Warns where rows of several images, times, tracks, units or trials are laid over each other. */
export function notePooling(reading: Reading, kind: DataKind, used: Column[], ignored: PooledRole[] = []): void {
  const found = pooledColumns(reading, kind, used).filter(({ role }) => !ignored.includes(role));
  for (const { column, role, values } of found.slice(0, 3)) {
    reading.warn(
      `Rows with different values of ${quote(column)}, such as ${quoteList(values)}, were read as one ` +
        `${kind === "pattern" ? "pattern" : "series"}. ${ROLES[role].remedy}`,
      undefined,
      offersFor(reading, { column, role, values }),
    );
  }
}
