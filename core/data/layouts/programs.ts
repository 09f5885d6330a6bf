import type { ProgramLayout } from "./layout.ts";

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
