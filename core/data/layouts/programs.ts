/** What a column may be for, beside the positions and times. `image` is any image, sample or plot with its own window. */
export type ColumnRole = "type" | "id" | "frame" | "image" | "track" | "trial" | "count" | "mark" | "magnitude";

/** The table that one program writes. Names match whatever their case, spacing, punctuation and unit. */
export interface ProgramLayout {
  /** Completes "Read as …". */
  title: string;
  /** Names that the header has, every one. */
  signature: string[];
  /** For each role, the names that may have it, the likeliest first. */
  roles?: Partial<Record<ColumnRole, string[]>>;
}

/** The first whose signature a table has is its layout. */
export const PROGRAMS: ProgramLayout[] = [
  {
    title: "a QuPath export",
    signature: ["Image", "Centroid X", "Centroid Y"],
    roles: { type: ["Classification", "Class"], id: ["Object ID"], image: ["Image"] },
  },
  {
    title: "a ThunderSTORM table",
    signature: ["frame", "x [nm]", "y [nm]"],
    roles: { id: ["id"], frame: ["frame"], type: ["channel"] },
  },
];
