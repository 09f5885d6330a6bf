import {
  type ColumnData,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { checkpoint } from "../../checkpoint.ts";
import { checkLimit } from "../limits.ts";
import { DEGREES } from "./crs.ts";
import { FeatureCollector } from "./features.ts";
import { damaged, decoding, type FileContents, type RawFile } from "./format.ts";
import { checkPages, PARQUET_UNPACKERS as compressors } from "./parquet-pages.ts";
import { RecordGrid, wholeTable } from "./records.ts";
import { geometryOfWkb } from "./wkb.ts";

const WHAT = "Parquet file";

/** How many cells the library decodes at once. */
const BATCH_CELLS = 2 ** 23;

function leavesOf(node: SchemaTree): SchemaTree[] {
  checkLimit("nesting", node.path.length);
  return node.children.length === 0 ? [node] : node.children.flatMap(leavesOf);
}

/** The library decodes a column that the schema lacks too, and if that fails, nothing is there to catch it. */
function checkColumns({ row_groups: groups }: FileMetaData, schema: SchemaTree): void {
  const paths = leavesOf(schema).map(({ path }) => JSON.stringify(path)), expected = paths.join();
  if (new Set(paths).size < paths.length) throw damaged(WHAT, "two of its columns have one name");
  for (const { columns } of groups) {
    if (columns.map(({ meta_data }) => JSON.stringify(meta_data?.path_in_schema)).join() !== expected) {
      throw damaged(WHAT);
    }
  }
}

/** An instant without a zone, to the microsecond. `perSecond` is how many of its units make a second. */
function timestamp(count: bigint, perSecond: bigint): string {
  const part = (count % perSecond + perSecond) % perSecond, seconds = Number((count - part) / perSecond);
  const fraction = part === 0n ? "" : `.${String(part * 1_000_000n / perSecond).padStart(6, "0")}`;
  return `${new Date(1000 * seconds).toJSON()?.slice(0, -5) ?? seconds}${fraction}`;
}

const orNull = <From>(parse: (value: From) => unknown) => (value: From | null) =>
  value === null || value === undefined ? null : parse(value);

const PARSERS = {
  timestampFromMilliseconds: orNull((count: bigint) => timestamp(count, 1000n)),
  timestampFromMicroseconds: orNull((count: bigint) => timestamp(count, 1_000_000n)),
  timestampFromNanoseconds: orNull((count: bigint) => timestamp(count, 1_000_000_000n)),
  dateFromDays: orNull((days: number) => timestamp(BigInt(days) * 86_400n, 1n).slice(0, 10)),
  geometryFromBytes: orNull(geometryOfWkb),
  geographyFromBytes: orNull(geometryOfWkb),
};

/** What a column's values need beyond the library's parsing: the zone of an instant, and the clock of a time of day. */
function finisherOf({ element: { logical_type: type } }: SchemaTree): ((value: unknown) => unknown) | undefined {
  if (type?.type === "TIMESTAMP" && type.isAdjustedToUTC) return (time) => `${time}Z`;
  if (type?.type !== "TIME") return undefined;
  const perSecond = { MILLIS: 1000n, MICROS: 1_000_000n, NANOS: 1_000_000_000n }[type.unit];
  return (count) => timestamp(BigInt(count as number), perSecond).slice(11);
}

/** GeoParquet's column of geometries, and its coordinate system. Where none is named, that is degrees. */
function geometryColumn(
  { key_value_metadata: pairs }: FileMetaData,
  columns: SchemaTree[],
): { name: string; crs?: string } | undefined {
  const geo = JSON.parse(pairs?.find(({ key }) => key === "geo")?.value ?? "{}");
  const found = columns.map(({ element }) => element).filter(({ logical_type }) =>
    /^GEO/.test(logical_type?.type ?? "")
  );
  const element = found.find(({ name }) => name === geo.primary_column) ?? found[0];
  if (!element) return undefined;
  const stated = geo.columns?.[element.name]?.crs, { crs } = element.logical_type as { crs?: string };
  return { name: element.name, crs: stated === null ? undefined : crs ?? (stated ? JSON.stringify(stated) : DEGREES) };
}

/** Some rows, decoded by columns and made into objects only one at a time. */
async function decodeRows(
  file: ArrayBuffer,
  metadata: FileMetaData,
  columns: SchemaTree[],
  rowStart: number,
  rowEnd: number,
): Promise<Iterable<Record<string, unknown>>> {
  const pages = new Map(columns.map(({ element }) => [element.name, [] as ColumnData[]]));
  const onChunk = (page: ColumnData): void => void pages.get(page.columnName)?.push(page);
  await parquetRead({ file, metadata, compressors, parsers: PARSERS, rowStart, rowEnd, onChunk });
  const cursors = [...pages].map(([name, list]) => ({ name, list: list.sort((a, b) => b.rowStart - a.rowStart) }));
  return (function* () {
    for (let row = rowStart; row < rowEnd; row++) {
      yield Object.fromEntries(cursors.map(({ name, list }) => {
        while (list.at(-1)!.rowEnd <= row) list.pop();
        return [name, list.at(-1)!.columnData[row - list.at(-1)!.rowStart] ?? null];
      }));
    }
  })();
}

async function readRows({ bytes, wants }: RawFile): Promise<FileContents> {
  const file = bytes.byteLength === bytes.buffer.byteLength
    ? bytes.buffer as ArrayBuffer
    : Uint8Array.from(bytes).buffer;
  // In its search for geometries, the library would loop for ever on a negative number of columns.
  if (parquetMetadata(file, { geoparquet: false }).schema.some(({ num_children = 0 }) => num_children < 0)) {
    throw damaged(WHAT);
  }
  const metadata = parquetMetadata(file), schema = parquetSchema(metadata), columns = schema.children;
  checkLimit("columns", metadata.schema.length - 1);
  checkColumns(metadata, schema);
  const size = checkPages(bytes, metadata), geometry = geometryColumn(metadata, columns);
  const finishers = columns.map((column) => [column.element.name, finisherOf(column)] as const).filter(([, finish]) =>
    finish
  );
  const structures = columns.filter(({ children, element }) => children.length > 0 && !element.converted_type).map((
    { element },
  ) => element.name);
  const records = new RecordGrid(size), features = new FeatureCollector(size, wants);
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const end = rowStart + Number(group.num_rows), step = Math.ceil(BATCH_CELLS / columns.length);
    while (rowStart < end) {
      checkpoint();
      const rowEnd = Math.min(end, rowStart + step);
      for (const row of await decodeRows(file, metadata, columns, rowStart, rowEnd)) {
        for (const [name, finish] of finishers) if (row[name] !== null) row[name] = finish!(row[name]);
        for (const name of structures) row[name] ??= {};
        if (geometry) {
          const { [geometry.name]: shape, ...properties } = row;
          features.add({ geometry: shape, properties });
        } else records.add([], row, records.grid.length + 1);
      }
      rowStart = rowEnd;
    }
  }
  if (geometry) return features.contents("GeoParquet", geometry.crs);
  return {
    kind: "table",
    table: wholeTable(records.grid, [...records.keys.keys()], { format: "Parquet", record: "row" }),
  };
}

export function read(file: RawFile): Promise<FileContents> {
  return decoding(WHAT, () => readRows(file));
}
