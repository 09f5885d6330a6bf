import { InputError } from "../../errors.ts";
import type { WindowOption } from "../../geometry/window-option.ts";
import { quote, quoteList } from "../../text/quote.ts";
import { cached } from "../cached.ts";
import { rowsByValue } from "../filter-rows.ts";
import { isObject, type JsonObject } from "../formats/json-frames.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";

/** A window's features by the values of one of their properties. */
interface NamedOutlines {
  property: string;
  byName: Map<string, JsonObject[]>;
  /** The same by the names' stems. */
  byStem: Map<string, JsonObject[]>;
}

/** No batch has more groups. */
const MAX_NAMES = 10_000;

/** Numbers under any other property, such as a feature's own id, may match a column's by chance. */
const NAMING = /name|label|image|slide|sample|plot|site|file|roi|region|group/i;

/** A name without its folder, extension, case or leading zeros. */
function stemOf(name: string): string {
  return name.slice(0, 500).normalize("NFKC").toLowerCase().trim().replace(/^.*[/\\]/, "")
    .replace(/(?:\.ome)?\.[a-z][a-z\d]{1,6}$/, "").replace(/^0+(?=\d+$)/, "");
}

function namedOutlines(features: unknown[]): NamedOutlines[] {
  const properties = new Map<string, NamedOutlines>();
  for (const feature of features.filter(isObject)) {
    for (const [property, value] of Object.entries({ id: feature.id, ...feature.properties as object })) {
      if (typeof value !== "string" && typeof value !== "number") continue;
      const { byName, byStem } = properties.getOrInsertComputed(
        property,
        () => ({ property, byName: new Map(), byStem: new Map() }),
      );
      byName.getOrInsert(String(value).normalize(), []).push(feature);
      byStem.getOrInsert(stemOf(String(value)), []).push(feature);
    }
  }
  return [...properties.values()];
}

function featuresCalled({ byName, byStem }: NamedOutlines, name: string): JsonObject[] | undefined {
  return byName.get(name) ?? byStem.get(stemOf(name));
}

/** The property that has the most of these names, if it has half of them or they have half of its own. */
function bestMatch(all: NamedOutlines[], names: string[], columnName = ""): NamedOutlines | undefined {
  const areNumbers = names.every((name) => /^[\d.]*$/.test(name));
  const scored = all
    .filter(({ property }) => !areNumbers || NAMING.test(property) || stemOf(property) === stemOf(columnName))
    .map((outlines) => ({ outlines, count: names.filter((name) => featuresCalled(outlines, name)).length }))
    .filter(({ outlines, count }) => count > 0 && 2 * count >= Math.min(names.length, outlines.byName.size));
  return scored.sort((a, b) => b.count - a.count)[0]?.outlines;
}

function matchOfColumn(all: NamedOutlines[], table: DataTable, column: Column): NamedOutlines | undefined {
  const names = (): string[] => [...rowsByValue({ table, rows: table.rows }, column, MAX_NAMES).keys()];
  const matches = cached(all, "matches", () => new WeakMap<Column, NamedOutlines | undefined>());
  return matches.getOrInsertComputed(column, () => bestMatch(all, names(), column.name));
}

function outlineOf(option: JsonObject, outlines: NamedOutlines, names: string[], { warn }: Reading): WindowOption {
  const lacking = names.find((name) => !featuresCalled(outlines, name));
  if (lacking !== undefined) {
    throw new InputError(
      `The window has no outline for ${quote(lacking)}. By ${quote(outlines.property)}, its outlines are ` +
        `${quoteList([...outlines.byName.keys()])}.`,
      "window",
    );
  }
  warn(`The window is the outline whose ${quote(outlines.property)} matches the name of the image or group.`, "note");
  const features = [...new Set(names.flatMap((name) => featuresCalled(outlines, name)!))];
  return cached(outlines, JSON.stringify(names), () => ({ ...option, type: "FeatureCollection", features }));
}

/** Where a window's features are named after the groups or the files of a job, the features of the rows being read. */
export function ownOutline(reading: Reading, option: WindowOption): WindowOption {
  const { features } = option as JsonObject, { table, fileNames } = reading;
  if (!Array.isArray(features)) return option;
  const all = cached(option, "outlines", () => namedOutlines(features));
  for (let choice = reading.choice; choice && all.length > 0; choice = choice.before) {
    const outlines = matchOfColumn(all, table, choice.column);
    if (outlines) {
      return outlineOf(option as JsonObject, outlines, [...rowsByValue(reading, choice.column).keys()], reading);
    }
  }
  const outlines = fileNames && cached(all, "files", () => bestMatch(all, fileNames.all));
  return outlines ? outlineOf(option as JsonObject, outlines, [fileNames!.own], reading) : option;
}
