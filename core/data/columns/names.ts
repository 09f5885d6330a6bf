import { isTimeUnit, knownUnit } from "./units.ts";

/** A header taken apart: "Centroid X µm" has the words centroid and x, and a unit. */
export interface ColumnName {
  words: string[];
  unit?: string;
}

/** What a name says of a column. A lower rank is a surer reading. */
export interface AxisMeaning {
  axis: number;
  /** Shared by the names that belong together, such as FeretX and FeretY. */
  family: string;
  rank: number;
  isDegrees: boolean;
}

export const RANKS = { exact: 0, usual: 1, likely: 1.5, possible: 2, unlikely: 3 };

const POSITION_WORD =
  /^(?:centroid|cent(?:er|re)|location|loc|position|pos|coord(?:inate)?s?|koordinate|座標|point|global|plot|utm|area|shape|cell|decimal|dec|dd|wgs|84|in)$/;

/** An object's centre, as in Nuclei_Location_Center_X or ImageJ's XM, rather than a corner or its brightest spot. */
const CENTRE = /^m$|(?:^| )(?:centroid|cent(?:er|re))$/;

const GEOGRAPHIC: [RegExp, Omit<AxisMeaning, "rank">][] = [
  [/^(?:(?:decimal)?longitude|long?|lng|longitud|längengrad|経度)$/, { axis: 0, family: "degrees", isDegrees: true }],
  [/^(?:(?:decimal)?latitude|lat|latitud|breitengrad|緯度)$/, { axis: 1, family: "degrees", isDegrees: true }],
  [/^(?:east(?:ing)?s?|utme|rechtswert)$/, { axis: 0, family: "grid", isDegrees: false }],
  [/^(?:north(?:ing)?s?|utmn|hochwert)$/, { axis: 1, family: "grid", isDegrees: false }],
];

const TIME_NAME =
  /^(?:(?:event|origin|spike|onset|occurrence|arrival|exact)?(?:times?|date|datetime|timestamps?)|(?:position)?t|ts|decyear|(?:unix|epoch|posix)+(?:time|timestamp)?|zeit|datum|uhrzeit|fecha|hora|heure|日時|日付|時刻|年月日)$/;

/** The names of a year, month, day, hour, minute and second. */
export const TIME_PARTS = [
  /^(?:year|yr|yyyy|yy|jahr|年)$/,
  /^(?:month|mon|mo|mm|monat|月)$/,
  /^(?:day|dy|dd|da|tag|日)$/,
  /^(?:hours?|hr|hh|ho|h|stunde|時)$/,
  /^(?:minutes?|min|mi|mn|mm|分)$/,
  /^(?:seconds?|sec|ss|se|sc|s|sekunde|秒)$/,
];

export const HOUR_AND_MINUTE = /^(?:time)?(?:hhmm|hrmn|hrmin|hhmi|hourmin(?:ute)?)(?:utc)?$/;

/** Words for when a thing happened, when it became known, when it ended, and when someone handled its record. */
const HAPPENED =
  /^(?:start|begin|onset|occ(?:ur|$)|observ|obs$|event|origin|detect|captur|acq|infect|incident|sighting)/;
const KNOWN = /^(?:report|notif|diagnos|confirm|death|died|arriv|since|elapsed)/;
const ENDED = /^(?:end(?:ed|ing)?$|stop|offset|finish|closed)/;
const HANDLED =
  /updat|modifi|interpreted|identified|export|edit(?!ion)|classif|review|entered|upload|download|processed|validat|verif|publi[sc]|submi|import|georef|annotat|^last/;

export const DAY_OF_YEAR = /^(?:doy|yday|jday|day ?of ?year|julian(?: day)?)$/;

/** What becomes of µm in a file that was opened in the wrong encoding and saved again. */
const GARBLED_MICRONS = /(?:Â[µμ]|Î¼|¬[µμ]|ï¿½|\uFFFD|\?)m\b/g;

export function readName(name: string): ColumnName {
  let unit: string | undefined;
  // CODEX writes each name twice, as in x:x.
  const bare = name.slice(0, 200).replace(/^([^:]+):\1$/, "$1").replace(GARBLED_MICRONS, "µm").normalize("NFKC")
    .replace(
      /[[(]([^\])]*)[\])]/g,
      (_, inside: string) => {
        const known = knownUnit(inside);
        unit = known ?? unit;
        return known ? " " : ` ${inside} `;
      },
    );
  const words = bare.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\b[XYZ])(?=\p{Lu}\p{Ll})/gu, " ").toLowerCase()
    .match(/[\p{Script=Latin}μ]+|\d+|°[nsew]?|[^\P{L}\p{Script=Latin}]+/gu) ?? [];
  const suffix = words.length > 1 && !unit ? knownUnit(words.at(-1)!) : undefined;
  return suffix ? { words: words.slice(0, -1), unit: suffix } : { words, unit };
}

/** "gx" and "xcoord" as the two words that they are. */
function splitAxisLetter(word: string): string[] {
  const [, before, letter, after] =
    /^(|[gpcqlb]|pos|coord|utm|centroid|feret)([xyz])(|m|c|pos|coord(?:inate)?)$/.exec(word) ?? [];
  return letter ? [before, letter, after].filter(Boolean) : [word];
}

/** An image's columns run along x, and its rows along y. Those counted in pixels beat those of a plate or an array. */
function rowOrColumn(parts: string[]): AxisMeaning | undefined {
  const words = parts.flatMap((word) => /^(image|img|pixel)(row|col)$/.exec(word)?.slice(1) ?? [word]);
  const at = words.findIndex((word) => /^(?:row|col|column)$/.test(word)), others = words.toSpliced(at, 1).join(" ");
  if (at < 0) return undefined;
  const rank = /\b(?:px|pxl|pixel|image|img|centroid|cent(?:er|re))\b/.test(others) ? RANKS.possible : RANKS.unlikely;
  return { axis: words[at] === "row" ? 1 : 0, family: `cells ${others}`, rank, isDegrees: false };
}

export function axisMeaning({ words, unit }: ColumnName): AxisMeaning | undefined {
  // In XMin, "min" is no unit.
  const parts = [...words.flatMap(splitAxisLetter), ...isTimeUnit(unit) ? [unit!] : []];
  const qualify = (at: number, bare: number): { others: string; rank: number } => {
    const rest = parts.filter((_, i) => i !== at), others = rest.join(" ");
    const isUsual = others === "g" || others === "p" || rest.every((word) => POSITION_WORD.test(word));
    const otherwise = CENTRE.test(others) ? RANKS.likely : RANKS.possible;
    return { others, rank: rest.length === 0 ? bare : isUsual ? RANKS.usual : otherwise };
  };
  for (const [pattern, meaning] of GEOGRAPHIC) {
    const at = parts.findIndex((word) => pattern.test(word));
    if (at < 0) continue;
    const { others, rank } = qualify(at, RANKS.usual), isLettered = /^[xy]$/.test(others);
    return isLettered ? { ...meaning, rank: RANKS.usual } : { ...meaning, family: `${meaning.family} ${others}`, rank };
  }
  if (/^[en]$/.test(parts.join(" "))) {
    return { axis: "en".indexOf(parts[0]), family: "compass", rank: RANKS.possible, isDegrees: unit === "degrees" };
  }
  const letters = parts.includes("utm") && !parts.some((word) => /^[xy]$/.test(word)) ? ["e", "n"] : ["x", "y", "z"];
  const at = parts.findIndex((word) => letters.includes(word));
  if (at < 0) return rowOrColumn(parts);
  const { others, rank } = qualify(at, RANKS.exact);
  return { axis: letters.indexOf(parts[at]), family: others, rank, isDegrees: unit === "degrees" };
}

/** How the rest of a name bears on the rank of a time: better for when a thing began, and worse for later moments. */
export function momentRank(words: string[], otherwise: number): number {
  if (HANDLED.test(words.join(""))) return RANKS.unlikely + 1;
  if (words.some((word) => ENDED.test(word))) return otherwise + 0.5;
  if (words.some((word) => HAPPENED.test(word))) return RANKS.possible - 0.25;
  return words.some((word) => KNOWN.test(word)) ? RANKS.possible : otherwise;
}

/** How surely a name is that of the events' times, if at all. */
export function timeRank({ words, unit }: ColumnName): number | undefined {
  const joined = words.filter((word) => !/^(?:utc|gmt|iso|8601|in)$/.test(word)).join("");
  if (joined === "time") return RANKS.exact;
  if (TIME_NAME.test(joined) || (unit === "years" && /^dec(?:imal)?$/.test(joined))) return RANKS.usual;
  if (HANDLED.test(joined) || /created|error|uncertain|duration|zone|delay|ofweek|weekday/.test(joined)) {
    return undefined;
  }
  if (words.some((word) => !/^ts?$/.test(word) && TIME_NAME.test(word))) return momentRank(words, RANKS.possible);
  // ReportedDay, day of onset, eventStart
  const isCounted = isTimeUnit(unit) || /^(?:days?|weeks?)$/.test(words[0]) ||
    /^(?:event)?(?:start|begin|onset)$/.test(joined);
  const rank = momentRank(words, RANKS.unlikely);
  return isCounted && rank <= RANKS.possible ? rank : undefined;
}

export function isIdentifier({ words }: ColumnName): boolean {
  return words.some((word) => /^(?:id|no|nr|number|index|row|label|tag|unnamed)$/.test(word));
}

/** Whether a cell is one of the usual names for a coordinate or a time. */
export function isMeaningful(text: string): boolean {
  // Most cells that are tried are numbers under the wrong delimiter, and reading a name is slow.
  if (!/\p{L}/u.test(text)) return false;
  const name = readName(text), rank = axisMeaning(name)?.rank ?? timeRank(name) ?? RANKS.unlikely;
  return rank <= RANKS.usual || TIME_PARTS.slice(0, 3).some((part) => part.test(name.words.join(" ")));
}
