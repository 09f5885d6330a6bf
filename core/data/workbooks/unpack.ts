import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { InputError, messageOf } from "../../errors.ts";
import { checkpoint, Interrupted } from "../../checkpoint.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../../text/quote.ts";

/** A file of the archive, in the pieces in which it was unpacked. */
export type XmlPart = Uint8Array[];

const XML_PART = /\.xml(?:\.rels)?$/i, CHUNK = 2 ** 15;

export function damaged(reason: string): InputError {
  return new InputError(`The workbook is damaged (${reason}). Save it again, or as CSV.`);
}

/** The sizes that the archive states refuse it at once. */
function checkStatedSizes(bytes: Uint8Array): void {
  let stated = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (XML_PART.test(name)) checkLimit("workbookBytes", stated += originalSize);
      return false;
    },
  });
}

/** A ZIP archive's XML files, by their paths in lower case. Their true sizes are counted as they are unpacked. */
export function unpackXml(bytes: Uint8Array): Map<string, XmlPart> {
  const parts = new Map<string, XmlPart>();
  let unpacked = 0;
  const archive = new Unzip((file) => {
    if (!XML_PART.test(file.name)) return;
    const pieces: XmlPart = [];
    parts.set(file.name.toLowerCase().replaceAll("\\", "/"), pieces);
    file.ondata = (error, piece) => {
      if (error) throw error;
      checkLimit("workbookBytes", unpacked += piece.length);
      pieces.push(piece);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  try {
    checkStatedSizes(bytes);
    for (let at = 0; at < bytes.length; at += CHUNK) {
      checkpoint();
      archive.push(bytes.subarray(at, at + CHUNK), at + CHUNK >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError || error instanceof Interrupted ? error : damaged(quote(messageOf(error)));
  }
  return parts;
}
