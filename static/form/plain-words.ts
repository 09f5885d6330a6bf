const REWORDINGS: [RegExp, string][] = [
  [/^ is missing.*/s, " is needed."],
  [/^ is \[\]: .*/s, " needs at least one."],
  [/expected (?:number|int) to be >=/, "it must be at least "],
  [/expected (?:number|int) to be <=/, "it must be at most "],
  [/expected (?:number|int) to be >/, "it must be above "],
  [/expected (?:number|int) to be </, "it must be below "],
  [/expected a whole number/, "it must be a whole number"],
  [/(?<=\d,\d+": )expected number/, "write decimals with a point, and thousands with no comma"],
  [/expected number\b/, "it must be a number"],
];

/** The server speaks to scripts, of parameters and their types. Beside a field, its title and plainer words will do. */
export function inPlainWords(message: string, title: string): string {
  const complaint = /^Parameter "[^"]*"(.*)$/s.exec(message)?.[1];
  if (complaint === undefined) return message;
  return title + REWORDINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), complaint);
}
