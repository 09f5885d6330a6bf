// The library trusts the sizes and counts that a page states, and one wrong byte among them can keep it busy for hours.
import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from "node:zlib";
import type { ColumnMetaData, Compressors, FileMetaData } from "hyparquet";
import { decompressLz4Raw } from "hyparquet-compressors";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import { checkLimit } from "../limits.ts";
import { viewOf } from "./format.ts";

type PageHeader = ReturnType<typeof parquetHeader>;

/** Writers pad a page's last run, but by far fewer values than this. */
const MAX_PADDING = 2 ** 16;

function bounded(
  unpack: (packed: Uint8Array, options: { maxOutputLength: number }) => Uint8Array,
): (packed: Uint8Array, size: number) => Uint8Array {
  return (packed, size) => new Uint8Array(unpack(packed, { maxOutputLength: Math.max(1, size) }));
}

/** Those that stop at the stated size. The library has its own for Snappy. */
export const PARQUET_UNPACKERS: Compressors = {
  GZIP: bounded(gunzipSync),
  BROTLI: bounded(brotliDecompressSync),
  ZSTD: bounded(zstdDecompressSync),
  LZ4_RAW: decompressLz4Raw,
};

function expect(isSound: boolean): void {
  if (!isSound) throw new RangeError("A page of the Parquet file contradicts itself.");
}

/** Counts the values in some runs of repeated or bit-packed numbers, as far as `most`. */
function countRuns(bytes: Uint8Array, bits: number, most: number): number {
  const reader = { view: viewOf(bytes), offset: 0 };
  let count = 0;
  while (count < most && reader.offset < bytes.length) {
    const header = readVarInt(reader) >>> 0, length = header >>> 1, isPacked = header % 2 === 1;
    expect((count += isPacked ? 8 * length : length) <= most + MAX_PADDING);
    reader.offset += isPacked ? length * bits : Math.ceil(bits / 8);
  }
  return count;
}

/** A page of data is its levels of repetition and of definition, where `maxLevels` are not 0, and then its values. */
function checkRuns(packed: Uint8Array, page: PageHeader, { codec, type }: ColumnMetaData, maxLevels: number[]): void {
  const second = page.data_page_header_v2, { num_values: count, encoding } = second ?? page.data_page_header!;
  const unpack = (bytes: Uint8Array, size: number) =>
    size > 0 ? decompressPage(bytes, size, codec, PARQUET_UNPACKERS) : bytes;
  const lengths = second && [second.repetition_levels_byte_length, second.definition_levels_byte_length];
  expect(!second || (Math.min(...lengths!, second.num_nulls) >= 0 && second.num_nulls <= count));
  let rest = second ? packed : unpack(packed, page.uncompressed_page_size);
  maxLevels.forEach((maxLevel, i) => {
    const start = lengths || maxLevel === 0 ? 0 : 4,
      length = lengths?.[i] ?? (start && viewOf(rest).getUint32(0, true));
    expect(
      maxLevel === 0 || countRuns(rest.subarray(start, start + length), 32 - Math.clz32(maxLevel), count) >= count,
    );
    rest = rest.subarray(start + length);
  });
  if (!/RLE|DICTIONARY/.test(encoding)) return;
  if (lengths && second.is_compressed) rest = unpack(rest, page.uncompressed_page_size - lengths[0] - lengths[1]);
  const isOfBits = second ? encoding === "RLE" : type === "BOOLEAN";
  countRuns(rest.subarray(isOfBits ? 4 : 1), isOfBits ? 1 : rest[0], count);
}

function* pagesOf(bytes: Uint8Array, chunk: ColumnMetaData): Generator<[PageHeader, Uint8Array]> {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const stored = bytes.subarray(start, start + Number(chunk.total_compressed_size)),
    reader = { view: viewOf(stored), offset: 0 };
  while (reader.offset < stored.length - 1) {
    checkpoint();
    const page = parquetHeader(reader);
    expect(Math.min(page.compressed_page_size, page.uncompressed_page_size) >= 0);
    yield [page, stored.subarray(reader.offset, reader.offset += page.compressed_page_size)];
  }
}

/** Checks a file against the limits, and then its pages against themselves. Returns about how many bytes it is worth. */
export function checkPages(bytes: Uint8Array, { row_groups: groups, num_rows: rows, schema }: FileMetaData): number {
  const chunks = groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data!));
  let unpacked = 0, cells = 0;
  checkLimit("rows", Number(rows));
  expect(
    groups.every(({ num_rows }) => num_rows >= 0) && groups.reduce((sum, group) => sum + group.num_rows, 0n) === rows,
  );
  for (const chunk of chunks) {
    if (chunk.codec === "LZ4" || chunk.codec === "LZO") {
      throw new InputError(
        "The Parquet file has an old compression that is not read. Save it with Snappy or Zstandard.",
      );
    }
    let values = 0;
    for (const [page] of pagesOf(bytes, chunk)) {
      const isDictionary = page.type === "DICTIONARY_PAGE", isSecond = page.type === "DATA_PAGE_V2";
      const count =
        (isDictionary ? page.dictionary_page_header : isSecond ? page.data_page_header_v2 : page.data_page_header)!
          .num_values;
      expect(
        count >= 0 && (isDictionary ? count <= page.uncompressed_page_size : isSecond === !!page.data_page_header_v2),
      );
      if (!isDictionary) values += count;
      checkLimit("unpacked", unpacked += page.uncompressed_page_size);
    }
    expect(values === Number(chunk.num_values));
    checkLimit("rows", values);
    checkLimit("cells", cells += values);
  }
  for (const chunk of chunks) {
    const path = getSchemaPath(schema, chunk.path_in_schema),
      maxLevels = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
    for (const [page, packed] of pagesOf(bytes, chunk)) {
      if (page.type !== "DICTIONARY_PAGE") checkRuns(packed, page, chunk, maxLevels);
    }
  }
  return unpacked + cells;
}
