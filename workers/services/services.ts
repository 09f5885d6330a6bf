import { checkRequest } from "../../core/run.ts";
import { csvPiece, resultParams, resultPart, simulatedFile } from "./result-parts.ts";
import {
  checkFile,
  checkUpload,
  periodOf,
  previewSource,
  previewUpload,
  summariseSource,
  windowOf,
} from "./uploads.ts";

/** Work that is too heavy for the thread that serves HTTP. Arguments and results are plain data. */
export const services = {
  checkFile,
  checkRequest,
  checkUpload,
  csvPiece,
  periodOf,
  previewSource,
  previewUpload,
  resultParams,
  resultPart,
  simulatedFile,
  summariseSource,
  windowOf,
};

export type Services = typeof services;
