import { checkpoint } from "../../checkpoint.ts";
import { plural } from "../../text/format.ts";
import { parsePlainNumber } from "../cells/numbers.ts";
import { readName, timeRank } from "../columns/names.ts";
import { TextGrid } from "../tables/grid.ts";
import type { DataTable } from "../tables/table.ts";
import { wholeTable } from "./records.ts";

/** A line that holds nothing but rising numbers, after any label. */
interface Train {
  line: number;
  label?: string;
  times: string[];
}

/** A row of a table seldom has this many numbers that all rise. */
const LONG = 12;

/** Longer text is no list that anyone keeps on one line, and would not fit in a string. */
const MAX_BYTES = 2 ** 27;

const valueOf = (cell: string): number => parsePlainNumber(cell, "point");

function trainOf(text: string, line: number): Train | undefined {
  const bare = text.replace(/^[[("\s]+/, "").trimEnd().replace(/[\])",;]{1,4}$/, "");
  // With a space or a semicolon between the numbers, and no space after each comma, commas are decimal marks.
  const hasDecimalCommas = /\d,\d+[;\s]+\d+,\d/.test(bare.slice(0, 400));
  const cells = (hasDecimalCommas ? bare.replace(/,(?=\d)/g, ".") : bare).split(/[,;\s]+/);
  const first = cells.findIndex((cell) => !Number.isNaN(valueOf(cell))), times = cells.slice(first);
  if (first < 0 || first > 3 || !times.every((time, i) => i === 0 || valueOf(time) >= valueOf(times[i - 1]))) {
    return undefined;
  }
  return { line, times, label: first > 0 ? cells.slice(0, first).join(" ").replace(/["=:]+$/, "").trim() : undefined };
}

/** The lines as trains, if every one is, but for comments and a title. */
function trainsOf(text: string): { trains: Train[]; title?: string } | undefined {
  const trains: Train[] = [];
  let title: string | undefined;
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    if (!line.trim() || /^\s*(?:[#%]|\/\/)/.test(line)) continue;
    const train = trainOf(line, i + 1);
    if (train) trains.push(train);
    else if (trains.length > 0 || title !== undefined || line.split(/[,;\t]+|\s{2,}/).filter(Boolean).length > 1) {
      return undefined;
    } else title = line.trim();
  }
  return { trains, title };
}

/** One line of times, or lines that are too uneven or too long to be a table's rows. */
function areTrains(trains: Train[], title = ""): boolean {
  const lengths = trains.map(({ times }) => times.length).sort((a, b) => a - b), typical = lengths[lengths.length >> 1];
  if (!(typical >= 4) || title.split(/\s+/).length >= typical) return false;
  if (!trains.some(({ times }) => times[0] !== times.at(-1))) return false;
  return trains.length === 1 || typical > 2 * LONG || (new Set(lengths).size > 1 && lengths.at(-1)! >= LONG / 2 &&
    (lengths.filter((length) => length === typical).length <= lengths.length / 2 || runOn(trains)));
}

/** Whether each line takes up where the one before left off, as in a list that was wrapped. */
function runOn(trains: Train[]): boolean {
  return trains.every(({ times, label }, i) =>
    i === 0 || (!label && valueOf(times[0]) >= valueOf(trains[i - 1].times.at(-1)!))
  );
}

/** Times that run along lines, as a table with a row for each. Several lines are several trains, unless they run on. */
export function readSpikeTrains(bytes: Uint8Array, top: string, encoding: string): DataTable | undefined {
  // The top may end in the middle of a number, and almost every table is turned away by its first lines.
  const glimpse = trainsOf(top.length < 4000 ? top : top.replace(/[^,;\s]{0,400}$/, ""));
  if (!glimpse || bytes.length > MAX_BYTES || !glimpse.trains.some(({ times }) => times.length >= 4)) return undefined;
  const { trains, title } = trainsOf(new TextDecoder().decode(bytes)) ?? { trains: [] };
  if (!areTrains(trains, title)) return undefined;
  const grid = new TextGrid(), isOne = runOn(trains), heading = (isOne && trains[0].label) || title || "";
  trains.forEach(({ line, label, times }, i) => {
    checkpoint();
    for (const time of times) grid.addCells(isOne ? [time] : [time, label ?? String(i + 1)], line);
  });
  const { unit } = readName(heading),
    time = unit && timeRank(readName(heading)) !== undefined ? `time (${unit})` : "time";
  const note = isOne
    ? "The numbers that run along the file's lines were read as the times of one series."
    : `Each of the file's ${plural(trains.length, "line")} was read as a train of times.`;
  return wholeTable(grid, isOne ? [time] : [time, "train"], { format: `Times in lines, ${encoding}`, record: "line" }, [
    note,
  ]);
}
