import type { Result, ValueLabel } from "../results/result.ts";
import { formatNumber } from "../text/format.ts";
import { formatCell } from "./format-cell.ts";

/** An entry of a result's summary, as people read it. */
export interface ShownValue extends Pick<ValueLabel, "title" | "unit" | "note"> {
  name: string;
  text: string;
  /** "12 to 130,000" */
  interval?: string;
  isKey: boolean;
}

type Ends = readonly [number | null, number | null];

/** Of a result that marks none as key, the first few are: a summary comes in order of importance. */
const USUAL_KEY_COUNT = 4;

function twoFigures(value: number): string {
  return formatNumber(Number(value.toPrecision(2)), 2);
}

/** Rounds to two figures of the interval's width. One that spans powers of ten gives each number two of its own. */
function rounderFor(value: number, [low, high]: Ends): (value: number) => string {
  if (low === null || high === null) return twoFigures;
  if (low * high > 0 && Math.max(high / low, low / high) > 10) return twoFigures;
  if (!(high > low)) return formatNumber;
  const isCount = [value, low, high].every(Number.isInteger);
  const power = Math.max(isCount ? 0 : -Infinity, Math.floor(Math.log10(high - low)) - 1), step = 10 ** power;
  return (number) => {
    const rounded = Math.round(number / step) * step + 0, decimals = Math.max(0, -power);
    if (decimals > 6 || power > 12) return formatNumber(rounded, 15);
    return rounded.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  };
}

/** An estimate and its interval, with no more digits than the interval leaves a meaning to. */
export function formatEstimate(value: number, ends: Ends): { text: string; interval: string } {
  const round = rounderFor(value, ends), write = (number: number) => round(number).replace(/^-/, "−");
  // Whether an interval holds zero is often the point, so an end never rounds to it.
  const writeEnd = (end: number) =>
    end !== 0 && /^[0.]+$/.test(write(end)) ? formatNumber(end, 1).replace(/^-/, "−") : write(end);
  const [low, high] = ends.map((end) => end === null ? undefined : writeEnd(end));
  return {
    text: write(value),
    interval: low && high ? `${low} to ${high}` : low ? `${low} or more` : high ? `${high} or less` : "unbounded",
  };
}

export function shownValues(
  { summary, intervals = {}, labels }: Pick<Result, "summary" | "intervals" | "labels">,
): ShownValue[] {
  const marksKeys = Object.values(labels.summary).some(({ key }) => key);
  return Object.entries(summary).map(([name, value], place) => {
    const { title = name, unit, note, words, key = false } = labels.summary[name] ?? {};
    const shown = { name, title, note, isKey: value !== null && (marksKeys ? key : place < USUAL_KEY_COUNT) };
    if (typeof value !== "number") return { ...shown, text: words ?? formatCell(value) };
    if (words) return { ...shown, text: words };
    if (Object.hasOwn(intervals, name)) return { ...shown, unit, ...formatEstimate(value, intervals[name]) };
    return { ...shown, unit, text: shown.isKey ? formatNumber(value).replace(/^-/, "−") : formatCell(value) };
  });
}

/** "0.047 m (0.031 to 0.068)" */
export function valueInFull({ text, unit, interval }: ShownValue): string {
  return [text, unit, interval && `(${interval})`].filter(Boolean).join(" ");
}

/** The warnings that may change the answer, apart from the notes, which do not. */
export function partWarnings(
  { warnings, notes = [] }: Pick<Result, "warnings" | "notes">,
): { warnings: string[]; notes: string[] } {
  return { warnings: warnings.filter((text) => !notes.includes(text)), notes };
}

/** The plot that a result opens on, and the others. */
export function partPlots(
  { plots }: Pick<Result, "plots">,
): { lead?: Result["plots"][number]; others: Result["plots"] } {
  const lead = plots.find(({ rank }) => rank === "lead") ?? plots[0];
  return { lead, others: plots.filter((plot) => plot !== lead) };
}
