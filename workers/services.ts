import { checkRequest } from "../core/analyses/run-analysis.ts";

/** Work that is too heavy for the thread that serves HTTP. Arguments and results are plain data. */
export const services = { checkRequest };

export type Services = typeof services;
