import type { z } from "zod";

export type Schema = z.core.JSONSchema.JSONSchema;

/** JSON Schema allows `true`, `false` or nothing in the place of a schema. */
export function asSchema(schema: unknown): Schema {
  return typeof schema === "object" && schema !== null ? schema as Schema : {};
}

/** The forms that a value may take, with every union opened. */
export function alternatives(schema: Schema): Schema[] {
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return (schema.anyOf ?? schema.oneOf)?.flatMap(alternatives) ?? [schema];
}

export function allows(schema: Schema, type: Schema["type"]): boolean {
  return alternatives(schema).some((alternative) => alternative.type === type);
}

/** The only values that are allowed, where they are listed. */
export function choices(schema: Schema): unknown[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

/** The `name` that tells this kind of object from its alternatives, as with a model. */
export function kindName(schema: Schema): unknown {
  return asSchema(schema.properties?.name).const;
}

export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** The key that `given` spells, in camelCase or kebab-case. */
export function findKey(keys: string[], given: string): string | undefined {
  return keys.includes(given) ? given : keys.find((key) => kebabCase(key) === given);
}
