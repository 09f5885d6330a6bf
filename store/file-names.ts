/** ".csv", or nothing for a name such as "Plot 3.2". */
export function extensionOf(name: string): string {
  return /(?<=.)\.[a-z][a-z\d]{0,7}$/i.exec(name)?.[0] ?? "";
}

/** A dataset's name as a file's: with its extension, and with nothing that a file system refuses or reads as a path. */
export function fileNameOf(
  { id, owner, name, extension }: { id: string; owner: string | null; name: string; extension: string },
): string {
  const stem = owner === null ? id : safeFileName(name);
  return stem.toLowerCase().endsWith(extension.toLowerCase()) ? stem : stem + extension;
}

export function safeFileName(name: string): string {
  return name.toWellFormed().replace(/[\p{C}/\\:*?"<>|]/gu, "_").replace(/^\.+/, "_");
}
