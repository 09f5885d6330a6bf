import { dirname, join, relative } from "node:path/posix";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

function filesIn(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  );
}

/** Every source file of the product, with its text and the files that it imports, types included. */
export const sources = ["cli", "core", "routes", "static", "store", "workers"].flatMap(filesIn).map((path) => {
  const text = Deno.readTextFileSync(ROOT + path), code = text.replace(/\/\*\*[^]*?\*\//g, "");
  const imports = [...code.matchAll(/(?:from |import[ (])"(\.[^"]+)"/g)].map(([, target]) =>
    relative(".", join(dirname(path), target))
  );
  return { path, text, imports };
});
