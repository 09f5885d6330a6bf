/** What a search compares: lower case, and without accents, so that "emile" finds Émile. */
export function searchText(...parts: string[]): string {
  return parts.join(" ").normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]/g, "").normalize();
}

const MAX_SEARCH_WORDS = 16;

/** Without the punctuation that a list puts around them, so that a line copied from one finds its row. */
export function searchWords(search: string): string[] {
  const words = searchText(search).split(/\s+/).map((word) => word.replace(/^[("“·]+|[)"”,:;·]+$/g, ""));
  return words.filter(Boolean).slice(0, MAX_SEARCH_WORDS);
}

/** From its start up to its end, as the store writes times. */
export type DateRange = [from: string, until: string];

export function spanOf(start: Temporal.PlainDate, length: Temporal.DurationLike, timeZone: string): DateRange {
  const [from, until] = [start, start.add(length)].map((day) =>
    new Date(day.toZonedDateTime(timeZone).epochMilliseconds).toISOString()
  );
  return [from, until];
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const MONTH = `(?<month>${MONTHS.flatMap((name) => [name, name.slice(0, 3)]).join("|")}|sept)`;
const DAY = String.raw`(?<day>\d\d?)`, YEAR = String.raw`(?<year>\d{4})`, NUMBERED = String.raw`(?<month>\d\d?)`;
const DATE = new RegExp(
  `(?<=^| )(?:${
    [
      `${YEAR}-${NUMBERED}(?:-${DAY})?`,
      `${DAY}[/.]${NUMBERED}[/.]${YEAR}`,
      `${DAY} ${MONTH}(?: ${YEAR})?`,
      `${MONTH}(?: ${DAY})?(?: ${YEAR})?`,
      YEAR,
      "(?<relative>today|yesterday)",
    ].join("|")
  })(?: \\d\\d?:\\d\\d)?(?= |$)`,
  "g",
);

function spanOfDate({ year, month, day, relative }: Record<string, string | undefined>, timeZone: string): DateRange {
  const today = Temporal.Now.plainDateISO(timeZone);
  if (relative) return spanOf(today.subtract({ days: relative === "today" ? 0 : 1 }), { days: 1 }, timeZone);
  const monthNumber = month ? MONTHS.findIndex((name) => name.startsWith(month)) + 1 || Number(month) : 1;
  const fields = { year: Number(year ?? today.year), month: monthNumber, day: Number(day ?? 1) };
  const start = Temporal.PlainDate.from(fields, { overflow: "reject" });
  const isAhead = !year && Temporal.PlainDate.compare(start, today) > 0;
  const length = day ? { days: 1 } : month ? { months: 1 } : { years: 1 };
  return spanOf(isAhead ? start.subtract({ years: 1 }) : start, length, timeZone);
}

/** Words that a row must all hold, unless they also read as a date on which it was made. */
export interface SearchTerm {
  words: string[];
  span?: DateRange;
}

/** A date without its year is the latest such date, and a time of day after it is passed over. */
export function parseSearch(search: string, timeZone = "UTC"): SearchTerm[] {
  const dates: SearchTerm[] = [];
  const rest = searchWords(search).join(" ").replace(DATE, (phrase, ...match) => {
    try {
      dates.push({ words: phrase.split(" "), span: spanOfDate(match.at(-1), timeZone) });
      return "";
    } catch {
      // There is no such day, so these are only words.
      return phrase;
    }
  });
  return [...dates, ...searchWords(rest).map((word) => ({ words: [word] }))];
}
