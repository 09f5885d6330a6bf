import { addDecoder, BaseDecoder, GeoTIFF, type GeoTIFFImage } from "geotiff";
import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import type { RasterGrid } from "../../geometry/raster.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { crsOfGeoKeys } from "./crs.ts";
import { damaged, decoding, type FileContents, notATable, type RawFile } from "./format.ts";
import { TIFF_UNPACKERS } from "./tiff-blocks.ts";

const WHAT = "GeoTIFF", USER_DEFINED = 32767, PIXEL_IS_POINT = 2;

/** How many cells are decoded between two checkpoints. */
const BAND_CELLS = 2 ** 20;

for (const [compression, unpack] of Object.entries(TIFF_UNPACKERS)) {
  class Decoder extends BaseDecoder {
    override decodeBlock(buffer: ArrayBufferLike): ArrayBufferLike {
      const { tileWidth, tileHeight, bitsPerSample } = this.parameters;
      const bits = Array.from(bitsPerSample as ArrayLike<number>).reduce((sum, size) => sum + size, 0);
      const size = Math.min(Math.ceil(tileWidth * bits / 8) * tileHeight, 8 * LIMITS.rasterCells);
      return Uint8Array.from(unpack(new Uint8Array(buffer), size)).buffer;
    }
  }
  addDecoder(Number(compression), () => Promise.resolve(Decoder));
}

function openTiff(bytes: Uint8Array): Promise<GeoTIFF> {
  const slice = ({ offset, length }: { offset: number; length: number }) =>
    Uint8Array.from(bytes.subarray(offset, offset + length)).buffer;
  const source = { fetch: (slices: { offset: number; length: number }[]) => Promise.resolve(slices.map(slice)) };
  return GeoTIFF.fromSource(source as Parameters<typeof GeoTIFF.fromSource>[0]);
}

/** Where the image lies, and whether its first row is the one with the greatest y. */
function placeOf(image: GeoTIFFImage, isOfPoints: boolean): { grid: RasterGrid; isTopDown: boolean } {
  const tags = image.getFileDirectory(), columns = image.getWidth(), rows = image.getHeight();
  const matrix = tags.getValue("ModelTransformation"),
    tie = tags.getValue("ModelTiepoint"),
    scale = tags.getValue("ModelPixelScale");
  if (!matrix && !(tie && scale)) {
    throw notATable(
      "an image, with no place on a map as a GeoTIFF has. Measure the positions in it, and save them as CSV",
    );
  }
  const [dx, dy] = matrix ? [matrix[0], matrix[5]] : [scale![0], -scale![1]], half = isOfPoints ? 0.5 : 0;
  if (dx < 0 || (matrix && (matrix[1] !== 0 || matrix[4] !== 0))) {
    throw new InputError("The GeoTIFF is rotated or mirrored. Save it with north up, as gdalwarp does.");
  }
  const x = (matrix ? matrix[3] : tie![3] - tie![0] * dx) - half * dx;
  const first = (matrix ? matrix[7] : tie![4] - tie![1] * dy) - half * dy;
  if (!(dx * Math.abs(dy) > 0 && columns * rows > 0 && Number.isFinite(x + first + dx * dy))) throw damaged(WHAT);
  const grid = { x, y: Math.min(first, first + rows * dy), cellWidth: dx, cellHeight: Math.abs(dy), columns, rows };
  return { grid, isTopDown: dy < 0 };
}

function checkSize(image: GeoTIFFImage): void {
  const compression = image.getFileDirectory().getValue("Compression") ?? 1;
  if (!Object.hasOwn(TIFF_UNPACKERS, compression)) {
    throw new InputError(
      "The GeoTIFF's compression is not read. Save it with none, or with LZW, Deflate or Zstandard.",
    );
  }
  const [across, down] = [image.getWidth() / image.getTileWidth(), image.getHeight() / image.getTileHeight()].map(
    Math.ceil,
  );
  checkLimit("rasterCells", image.getWidth() * image.getHeight());
  if (!(across * down <= LIMITS.rasterCells / 64)) throw damaged(WHAT);
  checkLimit("unpacked", across * down * image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel());
}

async function readImage(bytes: Uint8Array): Promise<FileContents> {
  const image = await (await openTiff(bytes)).getImage(), keys = image.getGeoKeys() ?? {};
  const { grid, isTopDown } = placeOf(image, keys.GTRasterTypeGeoKey === PIXEL_IS_POINT), { columns, rows } = grid;
  checkSize(image);
  const metadata = await image.getGDALMetadata(0), noData = image.getGDALNoData() ?? NaN;
  const scale = Number(metadata?.SCALE ?? 1), offset = Number(metadata?.OFFSET ?? 0);
  const values = new Float64Array(columns * rows), tall = image.getTileHeight();
  const step = tall * Math.ceil(BAND_CELLS / (columns * tall));
  for (let top = 0; top < rows; top += step) {
    checkpoint();
    const bottom = Math.min(rows, top + step);
    const [band] = await image.readRasters({ window: [0, top, columns, bottom], samples: [0] });
    const mark = band instanceof Float32Array ? Math.fround(noData) : noData;
    for (let row = top, i = 0; row < bottom; row++) {
      for (let at = (isTopDown ? rows - 1 - row : row) * columns, end = at + columns; at < end; at++, i++) {
        values[at] = band[i] === mark || !(Math.abs(band[i]) < 3e38) ? NaN : band[i] * scale + offset;
      }
    }
  }
  const bands = image.getSamplesPerPixel(),
    code = keys.ProjectedCSTypeGeoKey ?? (keys.GTModelTypeGeoKey === 2 && keys.GeographicTypeGeoKey);
  const crs = code && code !== USER_DEFINED ? `EPSG:${code}` : await crsOfGeoKeys(keys);
  const notes = bands > 1 ? [`The GeoTIFF has ${bands} bands, and only the first was read.`] : [];
  return { kind: "raster", raster: { grid, values }, format: "GeoTIFF", notes, crs };
}

/** The first band of a GeoTIFF's first image. */
export function read({ bytes }: RawFile): Promise<FileContents> {
  return decoding(WHAT, () => readImage(bytes));
}
