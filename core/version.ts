/** Recorded in every result. Remote workers must have the same version as their server. */
export const VERSION = "0.1.0";
