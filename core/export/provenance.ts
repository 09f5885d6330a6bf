import type { FileRecord, Result } from "../results/result.ts";
import { formatNumber, listWords, plural } from "../text/format.ts";

/** What a result does not know of itself, or did not when it was stored. */
export interface Occasion {
  /** The job's. */
  title?: string;
  /** When it was computed, as an ISO date. */
  date?: string;
  /** For a result that has no record of its files. */
  files?: FileRecord[];
}

export interface FileProvenance extends FileRecord {
  sha256: string;
  isInput: boolean;
}

/** Each file that a result came from, the main one first. */
export function originsOf(
  { provenance: { dataSha256, inputSha256, files } }: Result,
  occasion: Occasion = {},
): FileProvenance[] {
  return [dataSha256 ?? [], inputSha256].flat().map((sha256, i) => {
    const isInput = i > 0 || !dataSha256, name = isInput ? `input ${dataSha256 ? i : i + 1}` : "the data";
    return { name, ...(files ?? occasion.files)?.[i], sha256, isInput };
  });
}

/** "lansing.csv (species = maple)" */
export function originName({ name, filter }: FileRecord): string {
  return filter ? `${name} (${filter})` : name;
}

/** What was asked, and of what. */
export function resultTitle(result: Result, occasion: Occasion = {}): string {
  const names = originsOf(result, occasion).map(originName),
    title = occasion.title ?? result.provenance.title ?? result.analysis;
  const files = names.length > 3 ? `${names[0]} and ${formatNumber(names.length - 1)} more` : listWords(names);
  return files ? `${title} · ${files}` : title;
}

function describeRows({ rows, kept = rows, used = kept }: FileRecord): string | undefined {
  if (rows === undefined) return undefined;
  if (used === rows) return `all ${plural(rows, "row")}, with none left out`;
  const losses = [
    kept! < rows && `${formatNumber(rows - kept!)} left out by the filter`,
    used! < kept! && `${formatNumber(kept! - used!)} left out or merged in reading`,
  ];
  return `${formatNumber(used!)} of ${plural(rows, "row")}, with ${listWords(losses.filter((loss) => loss !== false))}`;
}

function describeColumns({ columns = {} }: FileRecord): string {
  return listWords(Object.entries(columns).map(([role, name]) => role === name ? `“${name}”` : `“${name}” (${role})`));
}

/** What is known of a file, as names and values. */
export function originFacts(origin: FileProvenance): [name: string, value: string][] {
  const facts = {
    [origin.isInput ? "Input" : "Dataset"]: origin.name,
    "SHA-256": origin.sha256,
    Columns: describeColumns(origin),
    Filter: origin.filter ?? (origin.rows === undefined ? undefined : "none"),
    Window: origin.window,
    Period: origin.period,
    "Rows used": describeRows(origin),
  };
  return Object.entries(facts).flatMap(([name, value]): [string, string][] => value ? [[name, value]] : []);
}

function describeOrigin(origin: FileProvenance): string {
  const { name, sha256, isInput, filter, window, period } = origin,
    rows = describeRows(origin),
    columns = describeColumns(origin);
  return [
    `${isInput ? "An input was" : "The data were"} read from ${name} (SHA-256 ${sha256})${
      columns && `, in the ${Object.keys(origin.columns!).length > 1 ? "columns" : "column"} ${columns}`
    }.`,
    filter && `The filter was ${filter}.`,
    rows && `The analysis used ${rows}.`,
    window && `The window was ${window}.`,
    period && `The period was ${period}.`,
  ].filter(Boolean).join(" ");
}

/** A paragraph with more files than this would not be read. */
const MAX_DESCRIBED = 4;

/** The result's methods, with what was analysed before them, and after them what is needed to repeat it. */
export function methodsParagraph(result: Result, occasion: Occasion = {}): string {
  const origins = originsOf(result, occasion),
    described = origins.length > MAX_DESCRIBED ? origins.slice(0, 1) : origins;
  const others = origins.length - described.length;
  return [
    ...described.map(describeOrigin),
    others > 0 && `The other ${plural(others, "file")} are listed, with their checksums, in the report.`,
    result.methods.text,
    `The analysis was run in Stipple ${result.provenance.version} with the random seed ${result.params.seed}.`,
  ].filter(Boolean).join(" ");
}

interface JobFile {
  name: string;
  selection?: string | null;
}

/** What a server's job tells of its result. */
export function occasionOfJob(
  job: { title: string; finishedAt: string | null; dataset: JobFile | null; inputs: JobFile[] },
): Occasion {
  const files = [job.dataset ?? [], job.inputs].flat().map(({ name, selection }) => ({
    name,
    filter: selection || undefined,
  }));
  return { title: job.title, date: job.finishedAt ?? undefined, files };
}
