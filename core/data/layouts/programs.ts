/**
 * What a column may be for, beside the positions and times. `image` is any image, sample or plot with a window of its own,
 * `frame` a camera frame in which a molecule was seen, and `timePoint` one picture of a film.
 */
export type ColumnRole =
  | "type"
  | "id"
  | "frame"
  | "timePoint"
  | "image"
  | "track"
  | "unit"
  | "trial"
  | "count"
  | "mark"
  | "magnitude";

/**
 * The table that one program writes. Names match whatever their case, spacing, punctuation and unit. What a layout leaves
 * unsaid is found by the general rules.
 */
export interface ProgramLayout {
  /** Completes "Read as …". */
  title: string;
  /** Names that the header has, every one. */
  signature?: string[];
  /** For a file with no header: what each column means, and what its cells look like. More columns may follow. */
  unnamed?: [name: string, cells: RegExp][];
  /** The usual name for each column whose own would mislead. */
  means?: Record<string, string>;
  /** x, y and any z: the first of these whose x and y are there. */
  positions?: string[][];
  /** Of positions whose names give none: the unit, or the column that holds it. */
  unit?: string | { column: string };
  /** The columns that make up the time: the first of these that is all there. */
  times?: string[][];
  /** The column that tells apart rows which the program writes once for each view. */
  distinctBy?: string;
  /** For each role, the names that may have it, the likeliest first. */
  roles?: Partial<Record<ColumnRole, string[]>>;
}

const NUMBER = /^-?[\d.]+(?:e[-+]\d+)?$/, WHOLE = /^\d+$/;
const LONGITUDE = /^-?[123]?\d?\d(?:\.\d*)?$/, LATITUDE = /^-?\d?\d(?:\.\d*)?$/, YEAR = /^[12]?\d{3}(?:\.\d*)?$/;
const MONTH = /^(?:0?[1-9]|1[0-2])$/, DAY = /^(?:0?[1-9]|[12]\d|3[01])$/;
const HOUR = /^(?:[01]?\d|2[0-4])$/, MINUTE = /^(?:[0-5]?\d|60)$/;

/** Arrays count their axes from the slowest, so x comes last. */
function lastAxisFirst(stem: string): string[][] {
  return [[3, 2, 1], [2, 1, 0], [1, 0]].map((axes) => axes.map((axis) => `${stem}-${axis}`));
}

const VISIUM = {
  title: "Visium's tissue positions",
  positions: [["pxl_col_in_fullres", "pxl_row_in_fullres"]],
  unit: "px",
  roles: { id: ["barcode"], type: ["in_tissue"] },
};

const CELLS: ProgramLayout[] = [
  {
    title: "a QuPath export",
    signature: ["Image", "Centroid X", "Centroid Y"],
    roles: { type: ["Classification", "Class"], id: ["Object ID"], image: ["Image"] },
  },
  {
    title: "QuPath's objects",
    signature: ["x", "y", "objectType"],
    unit: "px",
    roles: { type: ["classification.name"] },
  },
  {
    title: "an inForm cell table",
    signature: ["Sample Name", "Cell X Position", "Cell Y Position"],
    roles: { type: ["Phenotype", "Tissue Category"], id: ["Cell ID"], image: ["Sample Name"] },
  },
  {
    title: "a HALO object table",
    signature: ["Object Id", "XMin", "XMax", "YMin", "YMax"],
    roles: { type: ["Classifier Label"], id: ["Object Id"], image: ["Image Location", "Image File Name"] },
  },
  {
    title: "a CODEX cell table",
    signature: ["x:x", "y:y"],
    // Its z is the plane in which the cell was sharpest.
    positions: [["x:x", "y:y"]],
    unit: "px",
    roles: { id: ["cell_id:cell_id"], image: ["region:region"], mark: ["size:size"] },
  },
  {
    title: "a CellProfiler table",
    signature: ["ImageNumber", "ObjectNumber"],
    roles: { id: ["ObjectNumber"], image: ["ImageNumber"], mark: ["AreaShape_Area"] },
  },
  {
    title: "an Imaris export",
    signature: ["Position X", "Position Y", "Category", "Collection"],
    unit: { column: "Unit" },
    roles: { id: ["ID"], timePoint: ["Time"], track: ["TrackID"], image: ["Original Image Name"] },
  },
  {
    title: "TrackMate's spots",
    signature: ["POSITION_X", "POSITION_Y", "FRAME"],
    roles: { id: ["ID"], timePoint: ["FRAME"], track: ["TRACK_ID"] },
  },
  {
    title: "napari's points",
    signature: ["axis-0", "axis-1"],
    positions: lastAxisFirst("axis"),
    roles: { id: ["index"] },
  },
  {
    title: "scikit-image's region properties",
    signature: ["centroid-0", "centroid-1"],
    positions: lastAxisFirst("centroid"),
    roles: { id: ["label"], mark: ["area"] },
  },
  { ...VISIUM, signature: ["barcode", "pxl_row_in_fullres", "pxl_col_in_fullres"] },
  {
    ...VISIUM,
    unnamed: [
      ["barcode", /^[ACGT]{16}-\d+$/],
      ["in_tissue", /^[01]$/],
      ["array_row", WHOLE],
      ["array_col", WHOLE],
      ["pxl_row_in_fullres", NUMBER],
      ["pxl_col_in_fullres", NUMBER],
    ],
  },
  {
    title: "Xenium's cells",
    signature: ["cell_id", "x_centroid", "y_centroid"],
    unit: "µm",
    roles: { id: ["cell_id"], mark: ["cell_area"] },
  },
  {
    title: "Xenium's transcripts",
    signature: ["feature_name", "x_location", "y_location"],
    unit: "µm",
    roles: { id: ["transcript_id"], type: ["feature_name"] },
  },
  {
    title: "MERSCOPE's transcripts",
    signature: ["barcode_id", "global_x", "global_y"],
    // Its global_z numbers the planes.
    positions: [["global_x", "global_y"]],
    unit: "µm",
    roles: { type: ["gene"] },
  },
  {
    title: "MERSCOPE's cells",
    signature: ["fov", "volume", "center_x", "center_y"],
    unit: "µm",
    roles: { id: ["EntityID"], mark: ["volume"] },
  },
  { title: "CosMx's cells", signature: ["fov", "CenterX_global_px"], roles: { id: ["cell"], image: ["slide_ID"] } },
  { title: "CosMx's transcripts", signature: ["fov", "x_global_px"], roles: { type: ["target"] } },
];

const MOLECULES: ProgramLayout[] = [
  {
    title: "a ThunderSTORM table",
    signature: ["frame", "x [nm]", "y [nm]"],
    roles: { id: ["id"], frame: ["frame"], type: ["channel"] },
  },
  {
    title: "an N-STORM molecule list",
    signature: ["Channel Name", "Xc", "Yc", "Frame"],
    // Corrected for drift, and with w for the warp between colours too.
    positions: [["Xwc", "Ywc", "Zwc"], ["Xc", "Yc", "Zc"]],
    unit: "nm",
    roles: { frame: ["Frame"], type: ["Channel Name"] },
  },
];

const FIELDWORK: ProgramLayout[] = [
  {
    title: "a Movebank download",
    signature: ["timestamp", "location-long", "location-lat"],
    times: [["timestamp"]],
    roles: { id: ["event-id"], track: ["individual-local-identifier", "tag-local-identifier"] },
  },
  {
    title: "an eBird download",
    signature: ["COMMON NAME", "OBSERVATION DATE"],
    times: [["OBSERVATION DATE", "TIME OBSERVATIONS STARTED"], ["OBSERVATION DATE"]],
    roles: { id: ["GLOBAL UNIQUE IDENTIFIER"], type: ["COMMON NAME"] },
  },
  {
    title: "an iNaturalist export",
    signature: ["observed_on", "quality_grade"],
    times: [["time_observed_at"], ["observed_on"]],
    roles: { id: ["id"], type: ["scientific_name", "common_name"] },
  },
  { title: "a GBIF download", signature: ["gbifID"], roles: { id: ["gbifID"], type: ["species", "scientificName"] } },
  {
    title: "Camtrap DP observations",
    signature: ["deploymentID", "eventStart"],
    times: [["eventStart"]],
    roles: { id: ["observationID"], type: ["scientificName"], unit: ["deploymentID"] },
  },
  {
    title: "a Raven selection table",
    signature: ["Selection", "Begin Time (s)"],
    times: [["Begin Time (s)"]],
    distinctBy: "Selection",
    roles: { id: ["Selection"], type: ["Annotation", "Species"], unit: ["Channel"] },
  },
  {
    title: "FIRMS fire detections",
    signature: ["acq_date", "acq_time", "latitude"],
    means: { acq_time: "hhmm" },
    times: [["acq_date", "acq_time"]],
    roles: { mark: ["frp"] },
  },
];

const EARTHQUAKES: ProgramLayout[] = [
  {
    title: "a ComCat catalogue",
    signature: ["time", "latitude", "longitude", "mag", "magType"],
    roles: { id: ["id"], magnitude: ["mag"] },
  },
  {
    title: "an FDSN event list",
    signature: ["EventID", "Time", "Latitude", "Magnitude"],
    roles: { id: ["EventID"], magnitude: ["Magnitude"] },
  },
  {
    title: "a SAPP catalogue",
    signature: ["no.", "magnitude", "time", "depth", "year", "month", "day"],
    means: { time: "time (days)" },
    times: [["time"]],
    roles: { id: ["no."], magnitude: ["magnitude"] },
  },
  {
    title: "a SAPP catalogue",
    unnamed: [
      ["no", WHOLE],
      ["longitude", LONGITUDE],
      ["latitude", LATITUDE],
      ["magnitude", NUMBER],
      ["time (days)", NUMBER],
      ["depth", NUMBER],
      ["year", YEAR],
      ["month", MONTH],
      ["day", DAY],
    ],
    times: [["time"]],
    roles: { id: ["no"], magnitude: ["magnitude"] },
  },
  {
    title: "a ZMAP catalogue",
    unnamed: [
      ["longitude", LONGITUDE],
      ["latitude", LATITUDE],
      ["year", YEAR],
      ["month", MONTH],
      ["day", DAY],
      ["magnitude", NUMBER],
      ["depth (km)", NUMBER],
      ["hour", HOUR],
      ["minute", MINUTE],
      ["second", /^(?:(?:[0-5]?\d|60)(?:\.\d*)?|)$/],
    ],
    roles: { magnitude: ["magnitude"] },
  },
];

/** The first that fits a table is its layout. */
export const PROGRAMS: ProgramLayout[] = [...CELLS, ...MOLECULES, ...FIELDWORK, ...EARTHQUAKES];
