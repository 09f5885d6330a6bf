import type { FileFormat, RawFile } from "./format.ts";

function startsWith(signature: string): (file: RawFile) => boolean {
  return ({ bytes }) => bytes.subarray(0, signature.length / 2).toHex() === signature;
}

export const BINARY_FORMATS: FileFormat[] = [
  { recognises: startsWith("504b0304"), load: () => import("../workbooks/read-workbook.ts") },
];

/** Tried in order. The last takes whatever text is left. */
export const TEXT_FORMATS: FileFormat[] = [
  {
    recognises: ({ top }) => /^\s*(?:\{\s*["}]|\[\s*[[{\]]|\[[-\d\s.,e+]+(?:\]\s*)?$)/.test(top),
    load: () => import("./json.ts"),
  },
  { recognises: () => true, load: () => import("./delimited-text.ts") },
];
