import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { DatabaseSync } from "node:sqlite";
import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { fc } from "../packages/fast-check.js";
import { strToU8, unzipSync, zipSync } from "fflate";
import { readSourceFile } from "../../cli/run/read-files.ts";
import { inspectSource } from "../../core/data/inspect.ts";
import { LIMITS } from "../../core/data/limits.ts";
import { readWindow } from "../../core/mod.ts";
import { geoTiff, POINT_WRITERS, samplePoints } from "../../tools/bench/sample-files.ts";
import { dataFile } from "../support/analysis.js";
import { assertRefused } from "../support/assertions.js";
import { open, readPoints } from "../support/import.js";

const bytesOf = (name) => dataFile(name).bytes;

/** A longer search is run by hand, with the number of cases for each format in this variable. */
const CASES = Number(Deno.env.get("STIPPLE_DAMAGE_CASES") ?? 25);

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.constantFrom("anywhere", "anywhere", "near the start", "near the end"),
    fc.constantFrom("overwrite", "overwrite", "overwrite", "insert", "cut"),
    fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, ...strToU8('<>/"-9 \n'))), {
      minLength: 1,
      maxLength: 4,
    }),
  ),
  { minLength: 1, maxLength: 3 },
);

function damage(original, edits) {
  let bytes = Array.from(original);
  for (const [offset, where, how, added] of edits) {
    const reach = offset % Math.max(1, where === "anywhere" ? bytes.length : Math.min(bytes.length, 300));
    const at = where === "near the end" ? bytes.length - 1 - reach : reach;
    if (how === "cut") bytes = bytes.slice(0, at);
    else bytes.splice(at, how === "insert" ? 0 : added.length, ...added);
  }
  return Uint8Array.from(bytes);
}

const whole = (bytes) => (edits) => damage(bytes, edits);

/** Damages a file inside an archive, which would otherwise be caught by the archive's own check. */
const inside = (bytes, path) => {
  const parts = unzipSync(bytes);
  return (edits) => zipSync({ ...parts, [path]: damage(parts[path], edits) }, { level: 0 });
};

describe("a file that is cut or corrupted", () => {
  const shapefiles = bytesOf("written/survey-shapefiles.zip"), book = bytesOf("written/libreoffice.xlsx");
  const named = (folder, ...names) => names.map((name) => [name, whole(bytesOf(`${folder}/${name}`))]);
  const FILES = [
    ...Object.entries(POINT_WRITERS).map(([format, write]) => [format, whole(write(samplePoints(12)))]),
    ...named(
      "written",
      "lzw.tif",
      "deflate-tiles.tif",
      "zstd-big.tif",
      "packbits-points.tif",
      "plot.kml",
      "types.parquet",
      "trees.geoparquet",
    ),
    ...named(
      "files",
      "cells.parquet",
      "esri.json",
      "jma.txt",
      "spike-row.txt",
      "qupath-cells.geojson",
      "halo.csv",
      "quoted-header.csv",
    ),
    ...["trees.shp", "trees.dbf", "trees.prj", "plot.shp"].map((path) => [path, inside(shapefiles, path)]),
    ...["xl/worksheets/sheet2.xml", "xl/workbook.xml"].map((path) => [path, inside(book, path)]),
    ["ASCII grid", whole(strToU8("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n4 5 6\n"))],
  ];
  for (const [name, damaged] of FILES) {
    it(`is read, or refused with a clear error: ${name}`, () => {
      const property = fc.asyncProperty(edits, async (edits) => {
        const bytes = damaged(edits);
        for (
          const read of [
            () => inspectSource({ bytes }),
            ...name.startsWith("plot") ? [() => readWindow(bytes)] : [],
          ]
        ) {
          await read().catch((error) => {
            if (error.name !== "InputError") throw error;
            assert.doesNotMatch(error.message, /^$|undefined|\[object/);
          });
        }
      });
      return fc.assert(property, { seed: 1, numRuns: CASES, endOnFailure: true });
    });
  }

  it("never gives a part of its points, where its format knows its own length", async () => {
    for (const [format, write] of Object.entries(POINT_WRITERS).slice(1)) {
      const bytes = write(samplePoints(40));
      for (const share of [0.3, 0.6, 0.97]) {
        await assert.rejects(readPoints(bytes.slice(0, share * bytes.length)), { name: "InputError" }, format);
      }
    }
  });
});

describe("a small file that would unpack to a huge one", () => {
  const CSV = strToU8("x,y\n1,2\n3,4\n");
  const withSize = (bytes, size) => {
    const view = new DataView(bytes.buffer);
    view.setUint32(view.getUint32(bytes.length - 6, true) + 24, size, true);
    return bytes;
  };
  const FILES = {
    "a ZIP that states its size": [
      () => withSize(zipSync({ "a.csv": CSV }), LIMITS.unpacked + 1),
      /bytes when unpacked/,
    ],
    "a ZIP that hides its size": [() => withSize(zipSync({ "a.csv": new Uint8Array(2 ** 21) }), 10), /fails its check/],
    "a ZIP of many files": [
      () => zipSync(Object.fromEntries(Array.from({ length: LIMITS.entries + 1 }, (_, i) => [i, CSV])), { level: 0 }),
      /10,000 files/,
    ],
    "archives in archives": [() => gzipSync(gzipSync(gzipSync(CSV))), /2 archives inside one another/],
    "a line of endless corners": [
      () => strToU8(`{"type":"LineString","coordinates":[${"[],".repeat(LIMITS.vertices)}[]]}`),
      /2,000,000 corners/,
    ],
    "Parquet with −1 columns in a structure": [() => bytesOf("written/types.parquet").with(1302, 1), /damaged/],
    "deep KML": [() => strToU8(`<kml>${"<Folder>".repeat(1e4)}`), /64 levels/],
    "a vast GeoTIFF": [() => geoTiff(1e5, 1e5, CSV), /25,000,000 cells in a map/],
    "a GeoTIFF whose strip is too long": [() => geoTiff(10, 10, deflateSync(new Uint8Array(2 ** 24))), /damaged/],
    "a vast ASCII grid": [
      () => strToU8("ncols 100000\nnrows 100000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1"),
      /cells in a map/,
    ],
    "a GeoPackage whose layer is an endless view": [() => {
      using database = new DatabaseSync(":memory:");
      database.deserialize(gunzipSync(bytesOf("written/survey.gpkg.gz")));
      database.exec(
        `CREATE VIEW endless AS WITH RECURSIVE r(geom) AS (SELECT 1 UNION ALL SELECT geom FROM r) SELECT max(geom) geom FROM r;
        DELETE FROM gpkg_geometry_columns WHERE table_name = 'plot'; PRAGMA foreign_keys = OFF; UPDATE gpkg_geometry_columns SET table_name = 'endless'`,
      );
      return database.serialize();
    }, /is a view/],
  };
  for (const [name, [write, message]] of Object.entries(FILES)) {
    it(`is refused: ${name}`, () => assertRefused(open(write()), message));
  }
});

describe("a file on disk that is over the limit", () => {
  it("is refused by its size", () => {
    const path = Deno.makeTempFileSync();
    try {
      Deno.truncateSync(path, 3 * LIMITS.bytes);
      assert.throws(() => readSourceFile(path), {
        name: "InputError",
        message: /over the limit of 1,073,741,824 bytes/,
      });
    } finally {
      Deno.removeSync(path);
    }
  });
});
