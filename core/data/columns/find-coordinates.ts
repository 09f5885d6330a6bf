import { InputError } from "../../errors.ts";
import { listWords } from "../../text/format.ts";
import { MAX_DIMENSION } from "../../geometry/window-option.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { layoutColumns } from "../layouts/layout.ts";
import type { DataOptions } from "../options.ts";
import { quote } from "../../text/quote.ts";
import { namedColumns, type Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { holdsRounded, measurementColumns } from "./measurements.ts";
import { axisMeaning, isMeaningful, RANKS, TIME_PARTS, timeRank } from "./names.ts";

interface Candidate {
  /** x and y, and z where it is named like them. */
  columns: Column[];
  rank: number;
  family: string;
  isDegrees: boolean;
}

const HEIGHT = /^(?:z|depth|elevation|elev|altitude|alt)$/;
const MARK = /^(?:value|mag|magnitude|amplitude|count|weight|size|area|intensity|channel|neuron|unit|trial|cluster)$/;

/** How many dimensions a stated window has. */
function windowDimension({ window }: DataOptions): number | undefined {
  return Array.isArray(window) ? Math.ceil(window.length / 2) : typeof window === "object" ? 2 : undefined;
}

/** The pairs of columns whose names go together, the surest first. */
function namedCandidates({ table, options }: Reading): Candidate[] {
  const meant = table.columns.flatMap((column) => axisMeaning(column) ? [{ column, ...axisMeaning(column)! }] : [])
    .slice(0, 200);
  const candidates = meant.filter(({ axis }) => axis === 0).flatMap((x) => {
    const kin = (axis: number) => {
      const all = meant.filter((other) => other.axis === axis && other.family === x.family);
      const alike = all.filter(({ column }) => column.unit === x.column.unit);
      return (alike.length > 0 ? alike : all).map(({ column }) => column);
    };
    // R calls a column of row numbers X, beside the true x.
    const isShadowed = x.column.name === "X" && kin(0).some(({ name }) => name === "x") &&
      !kin(1).some(({ name }) => name === "Y");
    return isShadowed ? [] : kin(1).slice(0, 2).map((y) => ({ ...x, columns: [x.column, y, ...kin(2).slice(0, 1)] }));
  });
  const prefer = (list: Candidate[], test: (candidate: Candidate) => boolean) =>
    list.some(test) ? list.filter(test) : list;
  const numeric = prefer(
    candidates,
    ({ columns }) => columns.slice(0, 2).every((column) => table.kind(column) === "number"),
  );
  return prefer(numeric, ({ isDegrees }) => options.coordinates === (isDegrees ? "lonlat" : "planar")).sort((a, b) =>
    a.rank - b.rank
  );
}

/** Of two pairs for the same points, words for the one to use, and for the one to mention. */
const FINISHED = /\b(?:global|stitched|corrected|corr|aligned|registered|drift|undrifted|dc)\b/;
const UNFINISHED = /\b(?:local|raw|uncorrected|orig(?:inal)?|tile|fov|c|wc?)\b/;

function pairOf(table: DataTable, { columns }: Pick<Candidate, "columns">): string {
  return table.listColumns(columns.slice(0, 2));
}

/** The pair that a reader would expect to hear of, having been passed over. */
function notableRival(rivals: Candidate[]): Candidate | undefined {
  return rivals.find(({ rank, family }) => rank <= RANKS.usual || FINISHED.test(family) || UNFINISHED.test(family));
}

/** Whether a stated window has numbers that cannot be degrees. */
function hasPlanarWindow({ window }: DataOptions): boolean {
  const numbers = typeof window === "object" && !("crs" in window)
    ? JSON.stringify(window).match(/(?<=[[,])-?[\d.]+/g)
    : null;
  return numbers?.some((number) => Math.abs(Number(number)) > 360) ?? false;
}

function chooseCandidate({ table, options, warn }: Reading, candidates: Candidate[]): Column[] {
  const pair = (candidate: Candidate): string => pairOf(table, candidate);
  const repeats = (copy: Candidate, { columns }: Candidate): boolean =>
    [0, 1].every((axis) => holdsRounded(table, copy.columns[axis], columns[axis]));
  // "Drift X" is the correction itself.
  const finished = candidates.filter(({ family }) => FINISHED.test(family) && family !== "drift");
  const pool = finished.length > 0 ? finished : candidates, surest = pool.filter(({ rank }) => rank === pool[0].rank);
  // Degrees hold across the zones of a grid, so they are taken unless the window is in the grid's metres.
  const isBoth = surest.length === 2 && surest[0].isDegrees !== surest[1].isDegrees;
  const contenders = isBoth ? surest.filter(({ isDegrees }) => isDegrees !== hasPlanarWindow(options)) : surest;
  // CellProfiler writes each centre twice, and some versions round one of them.
  const best = contenders.reduce((finest, next) => repeats(finest, next) && !repeats(next, finest) ? next : finest);
  const rivals = candidates.filter((candidate) => !repeats(candidate, best));
  const ties = rivals.filter((rival) => contenders.includes(rival));
  if (ties.length > 0) {
    const choices = listWords([best, ...ties].slice(0, 4).map(pair), "or in");
    throw new InputError(`The positions could be in ${choices}. Set columns to say which hold x and y.`, "columns");
  }
  // QGIS adds X and Y beside the longitude and latitude that they repeat.
  const chosen = candidates.find((candidate) => candidate.isDegrees && repeats(best, candidate)) ?? best;
  const passedOver = notableRival(rivals);
  if (passedOver || best.rank > RANKS.usual) {
    const instead = passedOver ? `, not ${pair(passedOver)}` : "";
    warn(`Positions were read from ${pair(chosen)}${instead}. Set columns to choose others.`);
  }
  return chosen.columns;
}

/** The columns that a known program gives the positions, with a word on any other pair that it writes. */
function programColumns({ table, warn }: Reading, candidates: Candidate[]): Column[] | undefined {
  const columns = layoutColumns(table, "positions");
  const passedOver = columns && notableRival(candidates.filter((candidate) => candidate.columns[0] !== columns[0]));
  if (passedOver) {
    warn(
      `Positions were read from ${pairOf(table, { columns })}, not ${pairOf(table, passedOver)}. Set columns to ` +
        "choose others.",
    );
  }
  return columns;
}

/** Whether the rows being read hold two different values in a column, leaving aside those that are missing. */
function varies({ table, rows }: Reading, column: Column): boolean {
  let first: string | undefined;
  return rows.some((row) => {
    const text = table.text(row, column);
    return text !== first && !isMissing(text) && text !== (first ??= text) && Number(text) !== Number(first);
  });
}

/** A z that never changes adds nothing, and a window in the plane has no room for one. */
function settleThird(reading: Reading, [x, y, z]: Column[]): Column[] {
  const { table, options, warn } = reading, dimension = windowDimension(options);
  if (z && dimension === 3) return [x, y, z];
  if (
    z && dimension === undefined && table.kind(z) === "number" && varies(reading, z)
  ) {
    warn(`${quote(z.name)} was read as a third coordinate. To work in the plane, set columns to x and y alone.`);
    return [x, y, z];
  }
  const unused = z ?? table.columns.find(({ words }) => HEIGHT.test(words.join(" ")));
  if (unused && table.kind(unused) === "number") {
    warn(`${quote(unused.name)} was not used: distances are in the plane. Name it as z in columns to use it.`);
  }
  return [x, y];
}

/** x1, x2, x3, …, or coords.x1 and so on from R's sp. */
function numberedColumns(table: DataTable): Column[] | undefined {
  const numberOf = ({ words }: Column): number => Number(/^(?:coords )?x (\d+)$/.exec(words.join(" "))?.[1]);
  const columns = table.columns.filter((column) => numberOf(column) >= 0).sort((a, b) => numberOf(a) - numberOf(b));
  const isRun = columns.every((column, i) => numberOf(column) === i + 1);
  return isRun && columns.length >= 2 && columns.length <= MAX_DIMENSION ? columns : undefined;
}

/** Where names tell nothing: two columns of numbers, or as many as the window has dimensions. */
function guessColumns({ table, options, warn }: Reading): Column[] | undefined {
  const columns = measurementColumns(table), dimension = windowDimension(options);
  const isTimed = table.columns.some((column) =>
    timeRank(column) !== undefined || table.kind(column) === "date" || TIME_PARTS[0].test(column.words.join(" "))
  );
  if (isTimed && dimension === undefined) return undefined;
  const isUnknown = columns.every(({ name, words }) => !isMeaningful(name) && !MARK.test(words.join(" ")));
  if (columns.length === (dimension ?? 2) && (isUnknown || (dimension === 1 && !isTimed))) {
    warn(`No columns are named x and y, so ${table.listColumns(columns)} were read as the coordinates, in that order.`);
    return columns;
  }
  if (columns.length < 2 || isTimed) return undefined;
  throw new InputError(
    `It is not clear which of the columns ${table.listColumns(columns)} hold the positions. Set columns to say which ` +
      "hold x and y.",
    "columns",
  );
}

function statedColumns(reading: Reading): Column[] | undefined {
  const { table, options } = reading, { x, y, z } = namedColumns(options);
  if (Array.isArray(options.columns)) return options.columns.map((name, i) => table.column(name, `columns.${i}`));
  if (x === undefined && y === undefined && z === undefined) return undefined;
  const partner = (axis: number, field: string): Column => {
    const usual = table.columns.filter((column) =>
      axisMeaning(column)?.axis === axis && axisMeaning(column)!.rank <= RANKS.usual
    );
    if (usual.length === 1) return usual[0];
    throw new InputError(`Name both x and y in columns, or list the one column of points on a line.`, field);
  };
  const columns = [x, y].map((name, axis) => {
    const field = `columns.${"xy"[axis]}`;
    return name === undefined ? partner(axis, field) : table.column(name, field);
  });
  return z === undefined ? columns : [...columns, table.column(z, "columns.z")];
}

/** The columns of coordinates; undefined where there are none, and an error where the choice is open. */
export function findCoordinates(reading: Reading): Column[] | undefined {
  const { table } = reading, stated = statedColumns(reading);
  if (stated && new Set(stated).size < stated.length) {
    throw new InputError(`The coordinates ${table.listColumns(stated)} name one column twice.`, "columns");
  }
  if (stated) return stated;
  const { geometry } = table.origin;
  if (geometry) return settleThird(reading, geometry.columns.map((index) => table.columns[index]));
  const candidates = namedCandidates(reading), known = programColumns(reading, candidates);
  if (known) return settleThird(reading, known);
  if (candidates.length > 0) return settleThird(reading, chooseCandidate(reading, candidates));
  return numberedColumns(table) ?? guessColumns(reading);
}
