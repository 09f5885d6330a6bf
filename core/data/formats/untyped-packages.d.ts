declare module "epsg" {
  const definitions: Record<string, string>;
  export default definitions;
}

declare module "shpjs" {
  export function parseShp(shp: Uint8Array): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding: string): Record<string, unknown>[];
}
