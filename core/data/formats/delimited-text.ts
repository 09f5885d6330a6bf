import type { DataOptions, Delimiter } from "../options.ts";
import { findDelimiter } from "../tables/find-delimiter.ts";
import { layOut } from "../tables/lay-out.ts";
import { joinVectors } from "../tables/point-cells.ts";
import { unwrapLines } from "../tables/quoted-lines.ts";
import { splitText } from "../tables/split-text.ts";
import { DataTable } from "../tables/table.ts";
import type { FileContents, RawFile } from "./format.ts";
import { readSpikeTrains } from "./spike-trains.ts";

const FORMATS: Record<Delimiter, string> = {
  comma: "Comma-separated text",
  semicolon: "Semicolon-separated text",
  tab: "Tab-separated text",
  pipe: "Pipe-separated text",
  spaces: "Space-separated text",
  none: "One column of text",
};

export async function read({ bytes, top, encoding }: RawFile, options: DataOptions): Promise<FileContents> {
  const trains = options.headerLine === undefined ? readSpikeTrains(bytes, top, encoding) : undefined;
  if (trains) return { kind: "table", table: trains };
  const joined = joinVectors(unwrapLines(bytes, top), top),
    delimiter = options.delimiter ?? await findDelimiter(joined);
  const placement = layOut(await splitText(joined, delimiter), options.headerLine);
  const format = `${FORMATS[delimiter]}, ${encoding}`;
  return { kind: "table", table: new DataTable(placement, { format, record: "line", delimiter }) };
}
