import { compareLabels } from "../../data/columns/read-labels.ts";
import { typeIndex } from "../../data/type-index.ts";
import type { Types } from "../../data/types.ts";

export interface TypeChoice {
  from?: string;
  to?: string;
}

/** The two types as the files spell them. One alone stands for both. Any one replicate may lack either. */
export function spellTypes(all: Omit<Types, "types">[], choice: TypeChoice): Required<TypeChoice> {
  const typeNames = [...new Set(all.flatMap(({ typeNames }) => typeNames))].sort(compareLabels);
  const spelt = (field: "from" | "to"): string | undefined =>
    choice[field] === undefined ? undefined : typeNames[typeIndex({ ...all[0], typeNames }, choice[field], field)];
  const from = spelt("from"), to = spelt("to");
  return { from: from ?? to!, to: to ?? from! };
}
