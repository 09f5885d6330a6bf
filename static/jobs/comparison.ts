import { type ShownValue, valueInFull } from "../../core/export/shown-result.ts";
import type { Result } from "../../core/results/result.ts";
import type { FormSchema } from "../form/schema.ts";
import type { JobDetail } from "../lib/api.ts";
import type { Lab } from "../lib/lab.ts";
import { formatMoment } from "../lib/words.ts";
import { describeFiles } from "./job-status.ts";
import { settingsInWords } from "./setting-words.ts";

export interface Compared {
  job: JobDetail;
  result: Result;
}

/** A title, and then a cell for each of the two results. */
export type ComparisonRow = [string, string, string];

const ABSENT = "–";
/** A longer name would not fit in a legend. */
const MAX_NAME_LENGTH = 60;

/** Numbers share a row only where both results give them one title, for two analyses may mean different things by one name. */
export function numberRows(sides: ShownValue[][]): { key: ComparisonRow[]; others: ComparisonRow[] } {
  const rows = new Map<string, { isKey: boolean; cells: ComparisonRow }>();
  sides.forEach((values, side) => {
    for (const value of values) {
      const id = `${value.name} ${value.title}`,
        row = rows.get(id) ?? { isKey: false, cells: [value.title, ABSENT, ABSENT] };
      row.cells[side + 1] = valueInFull(value);
      rows.set(id, { ...row, isKey: row.isKey || value.isKey });
    }
  });
  const cellsOf = (areKey: boolean) =>
    [...rows.values()].filter(({ isKey }) => isKey === areKey).map(({ cells }) => cells);
  return { key: cellsOf(true), others: cellsOf(false) };
}

/** The settings that differ, by their names in `params`, each under the title that its own analysis gives it. */
export function settingRows(
  sides: Compared[],
  { analyses }: Pick<Lab, "analyses">,
): { name: string; cells: ComparisonRow }[] {
  const [first, second] = sides.map(({ result }) =>
    settingsInWords(result.params, analyses.get(result.analysis)?.params as FormSchema | undefined)
  );
  const match = (settings: typeof first, { name, title }: typeof first[number]) =>
    settings.find((one) => one.name === name && one.title === title);
  return [...first, ...second.filter((setting) => !match(first, setting))].flatMap((setting) => {
    const [ours, theirs] = [match(first, setting), match(second, setting)];
    if (JSON.stringify(ours?.value) === JSON.stringify(theirs?.value)) return [];
    const texts = [ours?.text ?? ABSENT, theirs?.text ?? ABSENT];
    return [{
      name: setting.name,
      cells: [setting.title, texts[0], texts[0] === texts[1] ? `${texts[1]}, but another` : texts[1]],
    }];
  });
}

/** What to call each of two results: by whatever tells them apart. */
export function nameSides(sides: Compared[], lab: Pick<Lab, "analyses" | "titleOf">): string[] {
  const distinct = (describe: (job: JobDetail) => string) => {
    const texts = sides.map(({ job }) => describe(job));
    return texts[0] !== texts[1] ? texts : undefined;
  };
  const filesOf = ({ dataset, inputs }: JobDetail) => [dataset ?? [], inputs].flat();
  const files = distinct((job) => JSON.stringify(filesOf(job).map(({ name }) => name)))
    ? distinct(describeFiles)
    : distinct((job) => filesOf(job).map(({ selection }) => selection ?? "all rows").join("; "));
  const subjects = [distinct((job) => lab.titleOf(job.analysis)), files].filter((texts) => !!texts);
  // What the user chose comes before the defaults that followed from it, and the seed last.
  const rank = ({ name }: { name: string }) =>
    name === "seed" ? 2 : sides.some(({ job }) => name in job.params) ? 0 : 1;
  const [setting] = settingRows(sides, lab).sort((a, b) => rank(a) - rank(b));
  const candidates = [
    subjects.length > 0 && sides.map((_, i) => subjects.map((texts) => texts[i]).filter(Boolean).join(" · ")),
    setting && setting.cells.slice(1).map((text) => `${setting.cells[0]}: ${text === ABSENT ? "not set" : text}`),
    distinct((job) => formatMoment(job.createdAt)),
  ];
  const shorten = (text: string) =>
    text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH / 2)}…${text.slice(-MAX_NAME_LENGTH / 2)}` : text;
  const found =
    candidates.map((texts) => texts && texts.map(shorten)).find((texts) => texts && texts[0] !== texts[1]) ||
    ["First", "Second"];
  return distinct((job) => job.name) ? sides.map(({ job }, i) => shorten(job.name) || found[i]) : found;
}
