import type { Warn } from "./reading.ts";

const caches = new WeakMap<object, Map<string, unknown>>();

/** Computes a value once for as long as `owner` lives, so that the groups of one file share the work. */
export function cached<Value>(owner: object, key: string, compute: () => Value): Value {
  const cache = caches.get(owner) ?? new Map<string, unknown>();
  caches.set(owner, cache);
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

/** The same for work that warns: each caller hears what it had to say. */
export function cachedWithWarnings<Value>(
  owner: object,
  key: string,
  warn: Warn,
  compute: (warn: Warn) => Value,
): Value {
  const { value, said } = cached(owner, key, () => {
    const said: Parameters<Warn>[] = [];
    return { value: compute((...remark) => said.push(remark)), said };
  });
  for (const remark of said) warn(...remark);
  return value;
}
