import { type FormSchema, isNumeric, variantsOf } from "./schema.ts";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** What is not plainly a number stays text, so that the server names it instead of it being guessed at or lost. */
export function parseScalar(text: string, schema: FormSchema): string | number | undefined {
  const trimmed = text.trim(), plain = trimmed.replace("−", "-");
  if (trimmed === "") return undefined;
  const isNumber = variantsOf(schema).some(isNumeric) && NUMBER.test(plain) && Number.isFinite(Number(plain));
  return isNumber ? Number(plain) : trimmed;
}

/** Items parted by commas or semicolons, and numbers by spaces too. */
export function parseList(text: string, items: FormSchema): (string | number)[] | undefined {
  // In "0,5 1,5" the commas are decimal marks, so they must not part it into four numbers.
  const numberGap = /\d,?[\s;]+\S/.test(text) ? /,?[\s;]+|,$/ : /[\s,;]+/;
  const parts = text.split(variantsOf(items).every(isNumeric) ? numberGap : /[,;\n]/);
  const values = parts.flatMap((part) => parseScalar(part, items) ?? []);
  return values.length > 0 ? values : undefined;
}

export function showValue(value: unknown): string {
  return [value ?? []].flat().join(", ");
}
