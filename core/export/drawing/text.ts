import type { Axis } from "../../results/plot.ts";
import { LINE_HEIGHT, type Painter, TEXT_SIZE, type TextStyle } from "./painter.ts";

function letterWidth(letter: string): number {
  if (/[ijl'|]/.test(letter)) return 0.29;
  if (/[.,:; ]/.test(letter)) return 0.34;
  if (/[frtIJ!()\-/]/.test(letter)) return 0.42;
  if (/[mMW%@…—]/.test(letter) || letter >= "\u2e80") return 1;
  return /[\p{Lu}w−×+=<>≤≥±&#~]/u.test(letter) ? 0.82 : 0.64;
}

/** Its width in DejaVu Sans, the widest of the fonts that stand in for Helvetica. Outside a browser nothing can measure. */
export function textWidth(text: string, size = TEXT_SIZE): number {
  const widths = text.split("\n").map((line) => [...line].reduce((sum, letter) => sum + letterWidth(letter), 0));
  return Math.max(...widths) * size;
}

export function widestText(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, textWidth(text)), 0);
}

export function lineCount(text: string): number {
  return text.split("\n").length;
}

/** Breaks a text into lines no wider than `width`: between words, and within one only where it is too long itself. */
export function wrapText(text: string, width: number, size = TEXT_SIZE): string {
  const lines = [""];
  for (const word of text.trim().split(/\s+/)) {
    const joined = lines.at(-1) ? `${lines.at(-1)} ${word}` : word;
    if (textWidth(joined, size) <= width) {
      lines[lines.length - 1] = joined;
      continue;
    }
    if (lines.at(-1)) lines.push("");
    for (const letter of word) {
      if (lines.at(-1) && textWidth(lines.at(-1) + letter, size) > width) lines.push("");
      lines[lines.length - 1] += letter;
    }
  }
  return lines.join("\n");
}

/** Lines of text, with the middle of them all at `x`, `y`. */
export function paintLines(painter: Painter, text: string, x: number, y: number, style: TextStyle = {}): void {
  text.split("\n").forEach((line, i, { length }) => {
    const shift = (i - (length - 1) / 2) * LINE_HEIGHT;
    painter.text(line, style.upright ? x + shift : x, style.upright ? y : y + shift, style);
  });
}

/** "Distance (µm)" */
export function axisTitle({ label, unit }: Pick<Axis, "label" | "unit">): string {
  return unit ? `${label} (${unit})` : label;
}
