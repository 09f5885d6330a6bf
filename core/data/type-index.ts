import { InputError } from "../errors.ts";
import { quote, quoteList } from "../text/quote.ts";
import type { Types } from "./types.ts";

/** The number of the type that a user names in the parameter `field`, whatever its case where that leaves no doubt. */
export function typeIndex(
  { typeNames, typeColumn }: Omit<Types, "types">,
  name: string | number,
  field: string,
): number {
  const wanted = String(name).trim().normalize(), exact = typeNames.indexOf(wanted);
  if (exact >= 0) return exact;
  const alike = typeNames.filter((known) => known.toLowerCase() === wanted.toLowerCase());
  if (alike.length === 1) return typeNames.indexOf(alike[0]);
  throw new InputError(
    `There is no type ${quote(wanted)} in ${quote(typeColumn)}. Its types are ${quoteList(typeNames, 40)}.`,
    field,
  );
}
