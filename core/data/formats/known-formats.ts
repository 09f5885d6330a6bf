// deno-lint-ignore-file no-control-regex
import type { FileFormat } from "./format.ts";

export const BINARY_FORMATS: FileFormat[] = [
  { signature: /^PK(?:\x03\x04|\x05\x06)/, load: () => import("./zip.ts") },
  { signature: /^\x1f\x8b/, load: () => import("./gzip.ts") },
  { signature: /^PAR1(?:\x15|.{0,64}\0)/s, load: () => import("./parquet.ts") },
  { signature: /^SQLite format 3\0/, load: () => import("./geopackage.ts") },
  { signature: /^(?:II[*+]\0|MM\0[*+])/, load: () => import("./geotiff.ts") },
];

/** Tried in order. The last takes whatever text is left. */
export const TEXT_FORMATS: FileFormat[] = [
  { signature: /^\s*(?:\{\s*["}]|\[\s*[[{\]]|\[[-\d\s.,e+]+(?:\]\s*)?$)/, load: () => import("./json.ts") },
  { signature: /^\s*(?=<)[^]*?<(?:\w+:)?kml[\s>]/, load: () => import("./kml.ts") },
  { signature: /^\s*(?=<)[^]*?<(?:\w+:)?quakeml[\s>]/, load: () => import("./quakeml.ts") },
  { signature: /^\s*n(?:cols|rows)[ \t]+[\d.]+\s+n(?:cols|rows)\s/i, load: () => import("./ascii-grid.ts") },
  { signature: /^[A-Z]\d{8}[\d ]{12}[-\d ]{14}[-\d ]{4}[\d ]{5}/, load: () => import("./jma.ts") },
  { signature: /^/, load: () => import("./delimited-text.ts") },
];

/** What people bring that is not read, and how to get a table out of it. */
export const UNREAD_BINARY: [signature: RegExp, what: string][] = [
  [/^\x93NUMPY/, 'a NumPy array (.npy). Save it as text, with numpy.savetxt("data.csv", array, delimiter=",")'],
  [
    /^(?:\x89HDF\r\n|CDF[\x01\x02\x05])/,
    "an HDF5 or NetCDF file, such as AnnData's .h5ad, NWB or Picasso's. Save the table as CSV: from AnnData, with " +
    'adata.obs.assign(x=adata.obsm["spatial"][:, 0], y=adata.obsm["spatial"][:, 1]).to_csv("cells.csv")',
  ],
  [
    /^\xd0\xcf\x11\xe0/,
    "an old (.xls) or password-protected Excel workbook. Save it as .xlsx without a password, or as CSV",
  ],
  [
    /^(?:RD[ABX][23]\n|[XB]\n\0\0\0[\x02\x03])/,
    'R data (.rds or .RData). Save it as CSV, with write.csv(data, "data.csv")',
  ],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file. Save it as CSV, with writetable(data, "data.csv") or writematrix'],
  [/^ARROW1\0/, "an Arrow or Feather file. Save it as Parquet or CSV"],
  [/^\x80[\x02-\x05]/, "a Python pickle. Save it as Parquet or CSV"],
  [/^(?:\$FL[23]@|<stata_dta>)/, "an SPSS or Stata file. Export it as CSV"],
  [/^\xfd7zXZ|^BZh\d1AY/, "compressed with xz or bzip2. Unpack it first; if it is R data, save it with write.csv"],
  [/^(?:7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd)/, "a 7z, RAR or Zstandard archive. Unpack it first"],
  [/^.{257}ustar[\0 ]/s, "a tar archive. Unpack it, and give the table in it"],
  [/^\0\0\x27\x0a/, "one part of a shapefile. Put it in a ZIP archive with its .dbf and .prj files"],
  [/^%PDF/, "a PDF document. Save the data as CSV"],
  [/^(?:\x89PNG|\xff\xd8\xff)/, "an image. Measure the positions in it, and save them as CSV"],
  [/^\xff\xfe\0\0/, "in UTF-32. Save it as UTF-8"],
];

/** Text that no reader above has claimed, and that is no table. */
export const UNREAD_TEXT: [signature: RegExp, what: string][] = [
  [/^\s*(?=<)[^]*?<gpx[\s>]/, "a GPX file. Export its waypoints as CSV, KML or GeoJSON"],
  [/^\s*<(?:[!?]|[a-z]+[ >].*<)/is, "a web page or XML. Save the data as CSV"],
  [/^\s*(?:```|\/\/).*\s+(?:\[\s*)?\{\s*"/, "JSON under a comment or a code fence. Remove those lines"],
];
