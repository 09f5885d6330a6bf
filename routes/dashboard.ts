import { bundleScripts } from "./bundle-scripts.ts";
import { readGlossary } from "./manual.ts";

/** One file of the dashboard. The sign-in page and what it loads are `public`; all else needs a token. */
export interface Asset {
  type: string;
  body: string | Uint8Array<ArrayBuffer>;
  public: boolean;
}

const STATIC = new URL("../static/", import.meta.url);
const HTML = "text/html; charset=utf-8", SCRIPT = "text/javascript; charset=utf-8", CSS = "text/css; charset=utf-8";

function readStatic(path: string): Promise<string> {
  return Deno.readTextFile(new URL(path, STATIC));
}

/** Every stylesheet in the folders, each folder's in order of name. */
async function joinStylesheets(...folders: string[]): Promise<string> {
  const paths: string[] = [];
  for (const folder of folders) {
    const entries = await Array.fromAsync(Deno.readDir(new URL(folder, STATIC)));
    paths.push(...entries.filter(({ name }) => name.endsWith(".css")).map(({ name }) => folder + name).sort());
  }
  return (await Promise.all(paths.map(readStatic))).join("\n");
}

/** The dashboard's files but its scripts, by the paths at which they are served. */
export async function readPages(): Promise<Map<string, Asset>> {
  const files: [path: string, type: string, body: Promise<string>, isPublic: boolean][] = [
    ["/index.html", HTML, readStatic("index.html"), false],
    ["/shared", HTML, readStatic("shared.html"), true],
    ["/assets/style.css", CSS, joinStylesheets("styles/", "figures/"), true],
    ["/assets/glossary.json", "application/json", readGlossary().then(JSON.stringify), true],
    ["/assets/icon.svg", "image/svg+xml", readStatic("icon.svg"), true],
  ];
  const bodies = await Promise.all(files.map(([, , body]) => body));
  return new Map(files.map(([path, type, , isPublic], i) => [path, { type, body: bodies[i], public: isPublic }]));
}

/** Its scripts, likewise. What they load with `import()` becomes a file of its own. */
export async function buildScripts(): Promise<Map<string, Asset>> {
  const scripts = await bundleScripts({
    app: `${STATIC}main.ts`,
    "sign-in": `${STATIC}sign-in.ts`,
    shared: `${STATIC}shared.ts`,
  });
  return new Map(
    Object.entries(scripts).map((
      [name, body],
    ) => [`/assets/${name}`, { type: SCRIPT, body, public: name !== "app.js" }]),
  );
}

export async function bundleDashboard(): Promise<Map<string, Asset>> {
  return new Map([...await readPages(), ...await buildScripts()]);
}
