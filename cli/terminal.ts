import { messageOf } from "../core/errors.ts";

const encoder = new TextEncoder();
const WIDEST_TEXT = 100;

/** Writes a line to standard output, all of it. A reader that has had enough, such as `head`, is no error. */
export async function print(text: string): Promise<void> {
  for (let rest = encoder.encode(`${text}\n`); rest.length > 0;) {
    try {
      rest = rest.subarray(await Deno.stdout.write(rest));
    } catch (error) {
      if (error instanceof Deno.errors.BrokenPipe) return;
      if (!(error instanceof Deno.errors.WouldBlock)) throw new Error(`Cannot write the output: ${messageOf(error)}`);
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
}

/** Writes to standard error at once, even while this thread computes. */
export function writeError(text: string): void {
  try {
    for (let rest = encoder.encode(text); rest.length > 0;) rest = rest.subarray(Deno.stderr.writeSync(rest));
  } catch {
    // There is nowhere left to say so.
  }
}

export function printError(text: string): void {
  writeError(`${printable(text)}\n`);
}

/** Text from a file must not be able to command the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "�");
}

export function terminalWidth(): number {
  try {
    return Math.min(Deno.consoleSize().columns || WIDEST_TEXT, WIDEST_TEXT);
  } catch {
    return WIDEST_TEXT;
  }
}

/** Breaks text between words. Lines after the first are indented, and the first is taken to start there too. */
export function wrap(text: string, indent = 0): string {
  const room = Math.max(30, terminalWidth() - indent), lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= room) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join(`\n${" ".repeat(indent)}`);
}

/** An indented list of terms, each with its text beside it, or below it where the term is longer than `widest`. */
export function columns(rows: string[][], widest = 30): string {
  const indent = 4 + Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= widest));
  return rows.map(([term, text]) => {
    const lead = term.length > widest ? `  ${term}\n${" ".repeat(indent)}` : `  ${term}`.padEnd(indent);
    return lead + wrap(text, indent);
  }).join("\n");
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + +(from[i] !== to[j])));
    row = next;
  }
  return row[to.length];
}

/** ' Did you mean "serve"?', or nothing where no name is close. */
export function didYouMean(given: string, names: string[]): string {
  const [nearest] = names.toSorted((a, b) => editDistance(given, a) - editDistance(given, b));
  return nearest && editDistance(given, nearest) <= 2 ? ` Did you mean "${nearest}"?` : "";
}
