export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The records of an object that holds a table, in any of the ways that pandas writes one. None where it holds no table. */
export function* recordsOfFrame(frame: JsonObject): Generator<unknown> {
  const { data, columns } = frame, entries = Object.entries(frame) as [string, JsonObject][];
  if (Array.isArray(data) && data.every((row) => typeof row === "object")) {
    for (const row of data) {
      const isBare = Array.isArray(columns) && Array.isArray(row);
      yield isBare ? Object.fromEntries(row.map((cell, i) => [columns[i], cell])) : row;
    }
  } else if (entries.length > 0 && entries.every(([, part]) => typeof part === "object" && part !== null)) {
    const keys = Object.keys(entries[0][1]), isNumber = (key: string): boolean => /^\d+$/.test(key);
    if (entries.every(([name]) => isNumber(name)) && !keys.every(isNumber)) yield* Object.values(frame);
    else if (entries.every(([, part]) => Object.keys(part).length === keys.length)) {
      for (const key of keys) yield Object.fromEntries(entries.map(([name, part]) => [name, part[key]]));
    }
  }
}
