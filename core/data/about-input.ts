import { InputError } from "../errors.ts";
import { quote } from "../text/quote.ts";

export function inputLabel(name: string, index: number): string {
  return `Input ${index + 1} (${quote(name.split(/[/\\]/).at(-1)!)})`;
}

/** An error in reading an input, made to name the input and its own option. */
export function aboutInput(error: unknown, name: string, index: number): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${inputLabel(name, index)}: ${error.message}`;
  if (!error.field || error.field === "period") return new InputError(message, error.field ?? "inputs");
  return new InputError(`${message} An input's options go in inputOptions.`, `inputOptions.${index}.${error.field}`);
}
