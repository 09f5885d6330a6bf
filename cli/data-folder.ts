import { resolve } from "node:path";

export const DATA_HELP = "The folder that holds the store (./stipple-data)";

export function dataFolder(flag: string | undefined): string {
  return resolve(flag || Deno.env.get("STIPPLE_DATA") || "stipple-data");
}
