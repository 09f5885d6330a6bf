function findOnPath(names) {
  const folders = (Deno.env.get("PATH") ?? "").split(Deno.build.os === "windows" ? ";" : ":");
  return names.flatMap((name) => folders.map((folder) => `${folder}/${name}`)).find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });
}

/**
 * Finds a program that a suite needs, at the path in the variable `setting` or else on PATH. Pass `skip` to
 * `describe`. Under CI a missing program fails the suite instead.
 */
export function needProgram(setting, ...names) {
  const path = Deno.env.get(setting) ?? findOnPath(names);
  if (!path && Deno.env.get("CI") === "true") throw new Error(`${names[0]} is not installed, and CI needs it.`);
  return { path, skip: path ? false : `${names[0]} is not installed` };
}
