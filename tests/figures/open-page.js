import { chromium } from "../packages/playwright.js";
import { bundleScripts } from "../../routes/bundle-scripts.ts";

const STATIC = new URL("../../static/", import.meta.url);
const POLICY = "default-src 'self'; img-src 'self' data:";
const LAYOUT =
  "main { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)); gap: 32px; " +
  "padding: 24px; background: var(--surface) }";
const PAGE = `<!doctype html><html lang="en" data-theme="light"><meta charset="utf-8"><title>Figures</title>
<link rel="icon" href="data:,"><link rel="stylesheet" href="/style.css"><main></main><script type="module" src="/script.js"></script>`;
const SHEETS = ["styles/1-theme.css", "styles/2-text.css", "styles/3-controls.css", "figures/figures.css"];

/** Chromium on a page that holds nothing but figures, under a strict content security policy. */
export async function openPage(executablePath, viewport = { width: 1100, height: 900 }) {
  const scripts = await bundleScripts({ script: import.meta.resolve("./page-script.js") });
  const files = {
    "/": ["text/html", PAGE],
    ...Object.fromEntries(Object.entries(scripts).map(([name, text]) => [`/${name}`, ["text/javascript", text]])),
    "/style.css": ["text/css", SHEETS.map((path) => Deno.readTextFileSync(new URL(path, STATIC))).join("") + LAYOUT],
  };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [type, body] = files[new URL(url).pathname] ?? ["text/plain", ""];
    return new Response(body, { headers: { "content-type": type, "content-security-policy": POLICY } });
  });
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await (await browser.newContext({ viewport })).newPage(), errors = [];
  page.setDefaultTimeout(90_000);
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  const close = async () => {
    await browser.close();
    await server.shutdown();
  };
  return { page, errors, close };
}
