import { InputError } from "../../errors.ts";
import { quote, quoteList } from "../../text/quote.ts";
import type { DataOptions } from "../options.ts";
import { describing, type FileContents, notATable, type RawFile } from "./format.ts";
import { listZip, type ZipEntry } from "./zip-archive.ts";

/** Formats that are archives inside, by the path of a file that they have. */
const UNREAD: [path: RegExp, what: string][] = [
  [/^xl\/workbook\.bin$/, "a binary Excel workbook (.xlsb). Save it as .xlsx or CSV"],
  [/^meta-inf\/manifest\.xml$/, "an OpenDocument file, such as .ods. Save it as .xlsx or CSV"],
  [/^(?:word\/document|ppt\/presentation)\.xml$/, "a Word or PowerPoint document. Save the table as CSV"],
  [/^index\/document\.iwa$/, "an Apple Numbers file. Export it as .xlsx or CSV"],
  [/(?:^|\/)\.z(?:array|group)$/, "a Zarr store. Save the table as CSV or Parquet"],
  [/\.gdbtable$/, "an Esri file geodatabase. Export the layer as a GeoPackage"],
];

/** What comes along with the data: the parts of a shapefile, pictures, descriptions, and the litter of systems. */
const COMPANION =
  /^__macosx\/|(?:^|\/)(?:\.|~\$|thumbs\.db$|read ?me|licen[cs]e|citations?\.|rights\.|(?:meta|eml|metadata)\.xml$|datapackage\.json$|dataset\/.*\.xml$)|\.(?:shx|dbf|prj|cpg|sb[nx]|qix|q[mp][djl]|tfw|ovr|(?:aux|shp|tif)\.xml|png|jpe?g|gif|pdf|docx?|html?|md)$/i;

/** The main file of a Darwin Core archive, of a camera-trap data package and of a KMZ. */
const MAIN = /(?:^|\/)(?:occurrence\.txt|observations\.csv|doc\.kml)$/i;

/** The entries that may hold data, the likeliest first. */
function dataEntries(entries: ZipEntry[]): ZipEntry[] {
  const weight = ({ path }: ZipEntry): number =>
    MAIN.test(path) ? 2 : /\.(?:xml|npy|mat|h5|tiff?)$/i.test(path) ? 0 : 1;
  return entries.filter(({ path, size }) => size > 0 && !COMPANION.test(path))
    .sort((a, b) => weight(b) - weight(a) || b.size - a.size);
}

/** Finds the file that has an entry's name with another extension. */
function siblingsOf(entries: ZipEntry[], { path }: ZipEntry): (extension: string) => ZipEntry | undefined {
  const stem = path.toLowerCase().replace(/\.\w+$/, "");
  return (extension) => entries.find((entry) => entry.path.toLowerCase() === `${stem}.${extension}`);
}

async function readShapefiles(
  file: RawFile,
  entries: ZipEntry[],
  found: ZipEntry[],
): Promise<[ZipEntry, FileContents]> {
  const { chooseShapefile, readShapefile } = await import("./shapefile.ts");
  const chosen = await chooseShapefile(found, file.wants);
  return [chosen, await readShapefile(siblingsOf(entries, chosen), file.wants)];
}

/** Reads a workbook, or the file that `sheet` names in any other archive, or else the likeliest. */
export async function read(file: RawFile, options: DataOptions): Promise<FileContents> {
  const isWorkbook = /\[Content_Types\]\.xml|xl\/|_rels\/|docProps\//.test(file.top);
  const entries = await listZip(file.bytes, isWorkbook ? "workbook" : "ZIP archive");
  const has = (pattern: RegExp): boolean => entries.some(({ path }) => pattern.test(path.toLowerCase()));
  const unread = UNREAD.find(([pattern]) => has(pattern));
  if (unread) throw notATable(unread[1]);
  if (has(/^(?:_rels\/\.rels|xl\/workbook\.xml)$/)) {
    return (await import("../workbooks/read-workbook.ts")).readWorkbook(entries, options);
  }
  const all = dataEntries(entries),
    paths = all.map(({ path }) => path),
    isShapefile = (path: string) => /\.shp$/i.test(path);
  if (all.length === 0) throw new InputError("The file is a ZIP archive, but holds no table, shapefile or workbook.");
  const named = all.find(({ path }) => path === options.sheet);
  if (options.sheet !== undefined && !named && !/\.(?:xls[xm]|gpkg)$/i.test(paths[0])) {
    throw new InputError(`The archive has no file ${quote(options.sheet)}. It holds ${quoteList(paths)}.`, "sheet");
  }
  const shapefiles = (named ? [named] : all).filter(({ path }) => isShapefile(path)), first = named ?? all[0];
  const [chosen, contents] = shapefiles.length > 0
    ? await readShapefiles(file, entries, shapefiles)
    : [first, await file.readInner(await first.unpack(), named ? { ...options, sheet: undefined } : options)];

  const { origin, notes } = describing(contents), others = paths.filter((path) => path !== chosen.path);
  origin.format += `, from ${quote(chosen.path)} in a ZIP archive`;
  const system = siblingsOf(entries, chosen)("prj");
  if (system && contents.kind === "raster") origin.crs ??= new TextDecoder().decode(await system.unpack());
  if (others.length > 0 && !named) {
    notes.push(`Only ${quote(chosen.path)} was read from the archive, not ${quoteList(others)}. Set sheet to choose.`);
  }
  if (others.length > 0 && contents.kind === "table" && !contents.table.origin.sheets) {
    Object.assign(origin, { sheet: chosen.path, sheets: paths });
  }
  return contents;
}
