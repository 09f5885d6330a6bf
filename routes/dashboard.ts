/** One file of the dashboard. The sign-in page and what it loads are `public`; all else needs a token. */
export interface Asset {
  type: string;
  body: string;
  public: boolean;
}

const STATIC = new URL("../static/", import.meta.url);
const HTML = "text/html; charset=utf-8", SCRIPT = "text/javascript; charset=utf-8", CSS = "text/css; charset=utf-8";

function readStatic(path: string): Promise<string> {
  return Deno.readTextFile(new URL(path, STATIC));
}

async function bundleScript(entry: string): Promise<string> {
  const { outputFiles, errors } = await Deno.bundle({
    entrypoints: [new URL(entry, STATIC).href],
    platform: "browser",
    minify: true,
    write: false,
  });
  if (errors.length === 0 && outputFiles) return outputFiles[0].text();
  const reasons = errors.map(({ text, location }) => location ? `${location.file}:${location.line}: ${text}` : text);
  throw new Error(`The dashboard could not be bundled. ${reasons.join("\n")}`);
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

/** Builds the dashboard from its source, and returns its files by the paths at which they are served. */
export async function bundleDashboard(): Promise<Map<string, Asset>> {
  const files: [path: string, type: string, body: Promise<string>, isPublic: boolean][] = [
    ["/index.html", HTML, readStatic("index.html"), false],
    ["/assets/app.js", SCRIPT, bundleScript("main.ts"), false],
    ["/sign-in.html", HTML, readStatic("sign-in.html"), true],
    ["/assets/sign-in.js", SCRIPT, bundleScript("sign-in.ts"), true],
    ["/assets/style.css", CSS, joinStylesheets("styles/", "figures/"), true],
    ["/assets/icon.svg", "image/svg+xml", readStatic("icon.svg"), true],
  ];
  const bodies = await Promise.all(files.map(([, , body]) => body));
  return new Map(files.map(([path, type, , isPublic], i) => [path, { type, body: bodies[i], public: isPublic }]));
}
