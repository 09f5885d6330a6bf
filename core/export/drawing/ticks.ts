import { LINE_HEIGHT } from "./painter.ts";
import type { Domain } from "./scale.ts";
import { lineCount, textWidth, widestText, wrapText } from "./text.ts";

/** A minor tick has an empty label. */
export interface Tick {
  value: number;
  label: string;
  /** Reads from bottom to top, where names are too close to lie along a horizontal axis. */
  upright?: boolean;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(Math.min(Math.max(digits, 0), 15)).split("e");
  const raised = String(Number(exponent)).replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return mantissa === "1" ? `10${raised}` : `${mantissa}×10${raised}`;
}

function decade(value: number): number {
  return Math.floor(Math.log10(value) + 1e-9);
}

/** Writes a multiple of `step` on an axis whose largest value is `size`, with the same digits as its neighbours. */
function linearLabel(value: number, step: number, size: number): string {
  if (value === 0) return "0";
  if (size < 1e-3 || size >= 1e15 || step >= 1e6) return scientific(value, decade(Math.abs(value)) - decade(step));
  const decimals = Math.min(Math.max(0, -decade(step)), 20);
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, useGrouping: size >= 1e4 };
  return value.toLocaleString("en-US", digits);
}

function wholeNumbers(from: number, to: number): number[] {
  const first = Math.ceil(from - 1e-9), count = Math.floor(to + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => first + i);
}

function linearTicks({ min, max, whole }: Domain, count: number): Tick[] {
  const rough = (max - min) / count, power = 10 ** decade(rough), ratio = rough / power;
  const round = power * (ratio > 7 ? 10 : ratio > 3.2 ? 5 : ratio > 1.4 ? 2 : 1);
  const step = whole && max - min >= 1 ? Math.max(1, round) : round, size = Math.max(-min, max);
  return wholeNumbers(min / step, max / step).map((multiple) => {
    const value = multiple * step + 0;
    return { value, label: linearLabel(value, step, size).replace("-", "−") };
  });
}

function logTicks(domain: Domain, count: number): Tick[] {
  const { min, max } = domain, decades = Math.log10(max) - Math.log10(min);
  if (decades < 1) return linearTicks(domain, count);
  const stride = Math.ceil(decades / (count * 1.2)), isPlain = min >= 1e-4 && max < 1e6;
  const labelled = decades * 3 <= count * 1.3 || decades < 2 ? [1, 2, 5] : [1];
  const multiples = stride === 1 && decades <= 7 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
  return wholeNumbers(decade(min), decade(max)).flatMap((power) =>
    multiples.map((multiple) => {
      const value = Number(`${multiple}e${power}`);
      const label = isPlain ? value.toLocaleString("en-US", { maximumFractionDigits: 5 }) : scientific(value, 0);
      return { value, label: labelled.includes(multiple) && power % stride === 0 ? label : "" };
    })
  ).filter(({ value }) => value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9));
}

const NAME_WIDTH = 150;

/** The room that a category needs along an axis, where its name is written across that axis. */
export function categoryRoom(names: string[]): number {
  return LINE_HEIGHT * names.reduce((most, name) => Math.max(most, lineCount(wrapText(name, NAME_WIDTH))), 1);
}

function categoryTicks({ min, max }: Domain, names: string[], length: number, isHorizontal: boolean): Tick[] {
  const slot = length / (max - min), widths = names.map((name) => textWidth(name));
  // A long name may borrow room from short neighbours.
  const fitWhole = widths.every((width, i) =>
    (width + (widths[i + 1] ?? widths[i - 1] ?? width)) / 2 + 4 <= slot && width <= 1.5 * slot
  );
  const fitWrapped = names.every((name) => widestText(name.split(" ")) + 4 <= slot && textWidth(name) <= 2.5 * slot);
  const lieAlong = isHorizontal && (fitWhole || fitWrapped);
  const stride = lieAlong ? 1 : Math.ceil((categoryRoom(names) - 3) / slot);
  const room = !lieAlong ? NAME_WIDTH : fitWhole ? Infinity : slot - 4;
  return wholeNumbers(Math.max(min, 1), Math.min(max, names.length))
    .filter((value) => (value - 1) % stride === 0)
    .map((value) => ({ value, label: wrapText(names[value - 1], room), upright: isHorizontal && !lieAlong }));
}

/** Round values along an axis `length` pixels long, as many as can be labelled without crowding. */
export function ticksOf(domain: Domain, length: number, direction: "horizontal" | "vertical"): Tick[] {
  const isHorizontal = direction === "horizontal";
  if (domain.categories) return categoryTicks(domain, domain.categories, Math.max(length, 1), isHorizontal);
  for (let count = Math.max(isHorizontal ? 4 : 2, Math.round(length / (isHorizontal ? 80 : 55)));; count--) {
    const ticks = domain.log ? logTicks(domain, count) : linearTicks(domain, count);
    const labels = ticks.map(({ label }) => label).filter(Boolean);
    if (!isHorizontal || count <= 1 || labels.length * (widestText(labels) + 12) <= length) return ticks;
  }
}
