import { checkRequest } from "../../core/run.ts";
import { resultParams, resultPart, simulatedFile } from "./result-parts.ts";
import { checkUpload, previewSource, previewUpload, summariseSource } from "./uploads.ts";

/** Work that is too heavy for the thread that serves HTTP. Arguments and results are plain data. */
export const services = {
  checkRequest,
  checkUpload,
  previewSource,
  previewUpload,
  resultParams,
  resultPart,
  simulatedFile,
  summariseSource,
};

export type Services = typeof services;
