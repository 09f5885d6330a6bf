import type { Axis } from "../../results/plot.ts";
import { TEXT_SIZE, TITLE_SIZE } from "./painter.ts";

function letterWidth(letter: string): number {
  if (/[ijlft.,:;'|!() ]/.test(letter)) return 0.3;
  if (/[mwMW%]/.test(letter)) return 0.9;
  if (/[A-Z]/.test(letter)) return 0.7;
  return letter >= "\u2e80" ? 1 : 0.57;
}

/** A slight overestimate for sans-serif fonts: there is nothing to measure with outside a browser. */
export function textWidth(text: string, size = TEXT_SIZE): number {
  return [...text].reduce((sum, letter) => sum + letterWidth(letter), 0) * size;
}

export function widestText(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, textWidth(text)), 0);
}

/** Cuts a text short, with an ellipsis, where it is wider than `width`. */
export function fitText(text: string, width: number, size = TEXT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  let kept = "", room = width / size - 1;
  for (const letter of text) {
    if ((room -= letterWidth(letter)) < 0) break;
    kept += letter;
  }
  return `${kept}…`;
}

/** Cuts an axis's title short before its unit, without which the numbers would mean nothing. */
export function fitTitle(title: string, width: number): string {
  const [unit] = title.match(/ \([^()]{1,20}\)$/) ?? [""];
  return fitText(title.slice(0, title.length - unit.length), width - textWidth(unit, TITLE_SIZE), TITLE_SIZE) + unit;
}

/** "Distance (µm)" */
export function axisTitle({ label, unit }: Pick<Axis, "label" | "unit">): string {
  return unit ? `${label} (${unit})` : label;
}
