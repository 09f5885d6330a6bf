import { formatNumber } from "../../core/text/format.ts";

/** "logLikelihood" becomes "log likelihood". */
export function spaceWords(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (first) => ` ${first.toLowerCase()}`);
}

/** "logLikelihood" and "log-likelihood" both become "Log likelihood". */
export function humanise(name: string): string {
  return name.charAt(0).toUpperCase() + spaceWords(name).slice(1).replace(/(?<=[a-z])[-_](?=[a-z])/g, " ");
}

export function formatDuration(seconds: number): string {
  if (seconds < 1) return "under 1 s";
  if (seconds < 90) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 90) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 > 0 ? ` ${minutes % 60} min` : ""}`;
}

/** In powers of 1,024, as the server states its limits, and with digits enough to show a deletion. */
export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${formatNumber(bytes / 1024 ** power, power < 2 ? 3 : 4)} ${["bytes", "kB", "MB", "GB"][power]}`;
}

/** "Today, 14:05" or "3 Mar 2026, 14:05", in the reader's time zone. */
export function formatMoment(iso: string): string {
  const date = new Date(iso), isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? "Today" : date.toLocaleDateString("en-GB", { dateStyle: "medium" });
  return `${day}, ${date.toLocaleTimeString("en-GB", { timeStyle: "short" })}`;
}
