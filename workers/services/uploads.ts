import { z } from "zod";
import { parseParams } from "../../core/analysis/params.ts";
import { sha256 } from "../../core/run.ts";
import { readWindow } from "../../core/data/formats/read-window.ts";
import { readPeriod } from "../../core/data/time/read-period.ts";
import { unreadKinds } from "../../core/data/inspection.ts";
import { inspectSource } from "../../core/data/inspect.ts";
import { type DataOptions, dataOptions } from "../../core/data/options.ts";
import type { ReadingFault, Source } from "../../core/data/types.ts";
import { InputError } from "../../core/errors.ts";
import type { DatasetSummary, NewDataset } from "../../store/datasets.ts";
import { extensionOf } from "../../store/file-names.ts";
import { parseJson } from "./parse-json.ts";

/** A request's body and what came with it, all as yet unchecked. */
export interface Upload {
  bytes: Uint8Array;
  type?: string;
  name?: string;
  /** Of the file itself, where a form tells it. */
  fileName?: string;
  /** JSON. */
  options?: string;
  private?: boolean;
}

export type CheckedFile = Pick<NewDataset, "name" | "extension" | "sha256" | "options" | "summary"> & {
  bytes: Uint8Array;
};

const MAX_NAME_LENGTH = 255;

export const datasetName = z.string().trim().min(1).max(MAX_NAME_LENGTH);

const formParts = z.strictObject({
  options: z.string(),
  name: datasetName,
  private: z.stringbool(),
}).partial();

export function parseOptions(json: string): DataOptions {
  return parseParams(dataOptions, parseJson(json, "The options", "options"));
}

async function openForm(upload: Upload): Promise<Upload> {
  const body = new Response(upload.bytes as BufferSource, { headers: { "Content-Type": upload.type! } });
  const form = await body.formData().catch(() => new FormData()), [file, second] = form.getAll("file");
  if (!(file instanceof File) || second !== undefined) {
    throw new InputError('A form must hold one file, with its file name, in a part named "file".', "file");
  }
  form.delete("file");
  const texts = await Array.fromAsync(
    form,
    async ([key, part]) => [key, part instanceof File ? await part.text() : part],
  );
  const parts = parseParams(formParts, Object.fromEntries(texts));
  return {
    bytes: await file.bytes(),
    name: upload.name ?? parts.name ?? file.name.slice(-MAX_NAME_LENGTH),
    fileName: file.name,
    options: upload.options ?? parts.options,
    private: parts.private,
  };
}

/** `curl -d @FILE` sends a file under this type, and without its line breaks. */
function checkLineBreaks({ type, bytes }: Upload): void {
  if (
    type !== "application/x-www-form-urlencoded" || !/^\s*[^\s[{]/.test(String.fromCharCode(...bytes.subarray(0, 99)))
  ) return;
  if (bytes.includes(0x0a) || bytes.includes(0x0d)) return;
  throw new InputError("The file arrived with no line breaks. With curl, send it by --data-binary or -F, not by -d.");
}

async function sourceOf(upload: Upload): Promise<Source & { private: boolean; fileName?: string }> {
  checkLineBreaks(upload);
  const opened = /^multipart\/form-data/i.test(upload.type ?? "") ? await openForm(upload) : upload;
  const { bytes, name, fileName, options, private: isPrivate = false } = opened;
  return {
    bytes,
    name: name || "Untitled",
    fileName,
    options: options ? parseOptions(options) : {},
    private: isPrivate,
  };
}

/** Whether an option that the uploader left out could mend a problem, so that a job's parameters still can. */
function isLeftOpen({ field }: ReadingFault, stated: DataOptions): boolean {
  const option = field?.split(".")[0];
  if (option === "outside") return !stated.window && !stated.period;
  return option !== undefined && !(option in stated);
}

/** Refuses a file that no job could use, or that contradicts its own options. */
export async function summariseSource(source: Source): Promise<DatasetSummary> {
  const { rows, kinds, warnings, problem, faults = {} } = await inspectSource(source);
  const misfits = Object.values(faults).filter(({ field }) => ["window", "period", "outside"].includes(field!));
  const fault = [problem, ...misfits].find((fault) => fault && !isLeftOpen(fault, source.options ?? {}));
  if (fault) throw new InputError(fault.message, fault.field);
  return { rows, kinds, warnings: [...problem ? [] : unreadKinds(faults), ...warnings], problem };
}

export async function checkFile(source: Source, fileName = ""): Promise<CheckedFile> {
  const { name, bytes, options = {} } = source;
  const extension = extensionOf(fileName) || extensionOf(name);
  return { name, extension, bytes, options, summary: await summariseSource(source), sha256: await sha256(bytes) };
}

export async function checkUpload(upload: Upload): Promise<CheckedFile & { private: boolean }> {
  const source = await sourceOf(upload);
  return { ...await checkFile(source, source.fileName), private: source.private };
}

function jsonBytes(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** An `Inspection`, as UTF-8 JSON. */
export async function previewSource(source: Source, map?: Source): Promise<Uint8Array> {
  return jsonBytes(await inspectSource(source, map));
}

export async function windowOf({ bytes, options }: Source): Promise<Uint8Array> {
  return jsonBytes(await readWindow(bytes, options));
}

export async function periodOf({ bytes, options }: Source): Promise<Uint8Array> {
  return jsonBytes(await readPeriod(bytes, options));
}

export async function previewUpload(upload: Upload): Promise<Uint8Array> {
  return await previewSource(await sourceOf(upload));
}
