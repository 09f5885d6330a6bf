import { useRef } from "preact/hooks";
import { RequestError } from "./request.ts";

type Edits<Fields> = Partial<Fields> & { expected: Partial<Fields> };

/**
 * Gives the function that saves an edit of `start`. It sends only the fields that differ, with what they were, so that the
 * server can refuse to overwrite a change that was made elsewhere. Whoever has been told so may save again, and does overwrite it.
 */
export function useEdits<Fields extends object>(
  start: Fields,
  send: (edits: Edits<Fields>) => Promise<unknown>,
): (draft: Fields) => Promise<void> {
  const original = useRef(start).current, overruled = useRef(new Set<string>()).current;
  return async (draft) => {
    const names = (Object.keys(draft) as (keyof Fields & string)[])
      .filter((name) => JSON.stringify(draft[name]) !== JSON.stringify(original[name]));
    const pick = (fields: Fields, picked: typeof names) =>
      Object.fromEntries(picked.map((name) => [name, fields[name]])) as Partial<Fields>;
    try {
      await send({ ...pick(draft, names), expected: pick(original, names.filter((name) => !overruled.has(name))) });
    } catch (error) {
      if (!(error instanceof RequestError) || error.status !== 409 || !error.field) throw error;
      overruled.add(error.field);
      throw new Error(`${error.message} Reload the page to see that change, or save again to replace it with yours.`);
    }
  };
}
