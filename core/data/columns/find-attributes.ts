import { cached } from "../cached.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { layoutColumn } from "../layouts/layout.ts";
import { namedColumns, type Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";
import type { DataKind } from "../types.ts";
import { measurementColumns } from "./measurements.ts";
import { axisMeaning, isIdentifier, RANKS, TIME_PARTS, timeRank } from "./names.ts";

/** What a column may tell of a point or an event, besides where and when. */
export type Attribute = "type" | "mark" | "magnitude" | "id" | "count" | "frame" | "trial";

/** The columns that could hold an attribute, the likeliest first, and the one that plainly does. */
interface Candidates {
  columns: Column[];
  plain?: Column;
}

const NAMES = {
  category: /(?:type|class|category|stage)$/,
  type:
    /^(?:(?:cell|tree|event|crime|offen[cs]e|primary) ?)?(?:types?|class(?:ification)?|category|kind|phenotype)(?: name| label)?$|^(?:species|spp?|taxon)(?: ?(?:name|code))?$|^(?:scientific|common|latin) name$|^(?:marks?|case|case control|channel(?: name)?|art|especie|espèce|種名?)$/,
  unit: /^(?:unit|neuron|cluster|electrode|series)(?: (?:id|no|number|name))?$/,
  mark: /^(?:marks?|dbh|diam(?:eter)?|bhd|dap)$/,
  size: /\b(?:size|area|height|radius|diameter|dbh|girth|weight|mass|biomass|volume|length|age|mag|magnitude)\b/,
  magnitude:
    /^(?:(?:preferred |event |local |moment )?mag(?:nitude|nitud)?(?: (?:value|m?[wlbdj]))?|m[wlbdj]?|マグニチュード)$/,
  count:
    /^(?:counts?|n|freq(?:uency)?|abundance|quantity|how many|anzahl|(?:individual|observation|case|death) counts?|(?:(?:n|no|num|number)(?: of)? )?(?:cases|deaths|individuals|animals|events))$/,
  frame: /^frame(?: ?(?:number|no|nr|index|idx|ix|id))?$/,
  trial: /^(?:trial|sweep|repetition)s?(?: ?(?:number|num|no|nr|index|idx|id))?$/,
  subject: /^(?:subject|animal|mouse|rat|patient|donor|participant|individual)(?: (?:id|no|number|name))?$/,
  region:
    /\b(?:image|img|file ?name|file|slide|slice|section|plot|subplot|quadrat|transect|site|station|region|roi|fov|field|tile|well|core|sample|specimen|replicate|rep|subject|patient|donor|mouse|rat|condition|treatment|parent|annotation|country|state|province|county|district|city|locality|island|zone|camera|deployment|session|recording)\b/,
};

/** A column of categories has no more values than this among the 200 rows that are sampled, unless its name vouches. */
const MAX_PROPOSED_TYPES = 30;

function isCalled(column: Column, pattern: RegExp): boolean {
  return pattern.test(column.words.join(" "));
}

/** GIS programs number their features under names of their own. */
function identifies(column: Column): boolean {
  return isIdentifier(column) || isCalled(column, /^(?:ogc )?(?:[fgou]id|uuid|objectid)$|\b(?:code|barcode|serial)$/);
}

function cellsOf(table: DataTable, column: Column): string[] {
  return table.sample(column).filter((text) => !isMissing(text));
}

function holdsWholeNumbers(table: DataTable, column: Column): boolean {
  return table.kind(column) === "number" && cellsOf(table, column).every((text) => /^\d+(?:[.,]0*)?$/.test(text));
}

function distinctCount(table: DataTable, column: Column): number {
  return new Set(cellsOf(table, column)).size;
}

/** Whether a column's name says that it tells one image, plot or recording from another. */
export function namesRegion(table: DataTable, column: Column): boolean {
  return column === layoutColumn(table, "image") || isCalled(column, NAMES.region) && !isCalled(column, NAMES.type);
}

/** Whether a column's name says what kind of thing each row is, or how large. */
export function namesKindOrSize(table: DataTable, column: Column): boolean {
  return (["type", "mark", "magnitude"] as const).some((role) => layoutColumn(table, role) === column) ||
    !namesRegion(table, column) &&
      [NAMES.type, NAMES.unit, NAMES.mark, NAMES.size, NAMES.magnitude].some((name) => isCalled(column, name));
}

/** The columns that hold neither places nor times. */
function otherColumns(table: DataTable): Column[] {
  return table.columns.slice(0, 500).filter((column) =>
    column.isNamed && !table.origin.geometry?.columns.includes(column.index) &&
    (axisMeaning(column)?.rank ?? RANKS.unlikely) > RANKS.likely && timeRank(column) === undefined &&
    ["text", "number"].includes(table.kind(column)) &&
    !(isIdentifier(column) ? [] : TIME_PARTS.slice(0, 3)).some((part) => isCalled(column, part))
  );
}

export function findSubjects(table: DataTable): Column | undefined {
  return otherColumns(table).find((column) => isCalled(column, NAMES.subject) && distinctCount(table, column) > 1);
}

/** Those that the table's program gives this role, or that are called so. */
function knownColumns(table: DataTable, role: Attribute, ...names: RegExp[]): Column[] {
  const called = otherColumns(table).filter((column) => names.some((name) => isCalled(column, name)));
  return [...new Set([layoutColumn(table, role) ?? [], called].flat())];
}

function typeCandidates(table: DataTable, kind: DataKind): Candidates {
  const repeats = (column: Column, share: number, most = Infinity): boolean => {
    const distinct = distinctCount(table, column);
    return distinct >= 2 && distinct <= Math.min(most, share * cellsOf(table, column).length);
  };
  const isCategorical = (column: Column): boolean =>
    table.kind(column) === "text" ||
    holdsWholeNumbers(table, column) && (!isCalled(column, NAMES.mark) || repeats(column, 0.1, 5));
  const known = knownColumns(table, "type", NAMES.type, ...kind === "events" ? [NAMES.unit] : [])
    .filter((column) => isCategorical(column) && repeats(column, 0.75));
  const others = otherColumns(table).filter((column) => !identifies(column));
  const possible = others.filter((column) =>
    (table.kind(column) === "text" ||
      [NAMES.unit, NAMES.category].some((name) => isCalled(column, name)) && isCategorical(column)) &&
    !namesRegion(table, column) && !isCalled(column, NAMES.trial) && repeats(column, 1 / 3, MAX_PROPOSED_TYPES)
  );
  // Beside nothing but places or times, a column of categories is what the file is about.
  const lone = others.length === 1 && possible.length === 1 && !isCalled(possible[0], /group|cluster/);
  return { columns: [...new Set([...known, ...possible])], plain: known[0] ?? (lone ? possible[0] : undefined) };
}

function markCandidates(table: DataTable): Candidates {
  const labels = [NAMES.count, NAMES.frame, NAMES.trial, NAMES.unit, NAMES.category],
    types = typeCandidates(table, "pattern").columns;
  const numeric = measurementColumns(table),
    measured = otherColumns(table).filter((column) =>
      numeric.includes(column) && !identifies(column) && !types.includes(column) && !axisMeaning(column) &&
      distinctCount(table, column) > 2 &&
      !labels.some((name) => isCalled(column, name)) && !namesRegion(table, column)
    );
  const [marks, sizes] = [NAMES.mark, NAMES.size].map((name) => measured.filter((column) => isCalled(column, name)));
  const lone = measured.length === 1 && !isCalled(measured[0], NAMES.magnitude) ? sizes[0] : undefined;
  return {
    columns: [...new Set([...marks, ...knownColumns(table, "mark"), ...sizes, ...measured])],
    plain: marks[0] ?? lone,
  };
}

function idCandidates(table: DataTable): Candidates {
  const isUnique = (column: Column): boolean => distinctCount(table, column) >= 0.95 * table.sample(column).length;
  const others = otherColumns(table), named = others.filter(identifies);
  const codes = others.filter((column) =>
    table.kind(column) === "text" && cellsOf(table, column).every((text) => /^\S{1,40}$/.test(text))
  );
  return { columns: [...new Set([...knownColumns(table, "id"), ...named, ...codes])].filter(isUnique) };
}

function findCandidates(table: DataTable, attribute: Attribute, kind: DataKind): Candidates {
  if (attribute === "type") return typeCandidates(table, kind);
  if (attribute === "mark") return markCandidates(table);
  if (attribute === "id") return idCandidates(table);
  const columns = knownColumns(table, attribute, NAMES[attribute]).filter((column) => {
    if (attribute === "magnitude") return table.kind(column) === "number";
    const distinct = distinctCount(table, column);
    if (attribute === "trial") return distinct > 1;
    if (!holdsWholeNumbers(table, column)) return false;
    if (attribute === "frame") return distinct > 1;
    // A column called n may only number the rows, and counts that are all 1 change nothing.
    const cells = cellsOf(table, column);
    return cells.some((text) => parseInt(text) !== 1) && !(column.name.length === 1 && distinct === cells.length);
  });
  return { columns, plain: attribute === "magnitude" || attribute === "frame" ? columns[0] : undefined };
}

/** The columns that the file suggests for an attribute, the likeliest first. Those that have another use are left out. */
export function proposeColumns(
  { table, options }: Pick<Reading, "table" | "options">,
  attribute: Attribute,
  kind: DataKind = "pattern",
): Candidates {
  const { columns, plain } = cached(table, `${attribute} ${kind}`, () => findCandidates(table, attribute, kind));
  const others = Object.entries(namedColumns(options)).filter(([role]) => role !== attribute && role !== "mark");
  const taken = Array.isArray(options.columns) ? options.columns : others.flatMap(([, names]) => names ?? []);
  const free = columns.filter(({ name }) => !taken.includes(name));
  return { columns: free, plain: free.find((column) => column === plain) };
}

/** The column that is named for an attribute, or that plainly holds it. Naming null switches it off. */
export function findAttribute(
  reading: Pick<Reading, "table" | "options">,
  attribute: Attribute,
  kind: DataKind = "pattern",
): { column: Column; isNamed: boolean } | undefined {
  const name = namedColumns(reading.options)[attribute];
  if (typeof name === "string") return { column: reading.table.column(name, `columns.${attribute}`), isNamed: true };
  const column = name === null ? undefined : proposeColumns(reading, attribute, kind).plain;
  return column && { column, isNamed: false };
}
