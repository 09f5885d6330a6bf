import { posix } from "node:path";
import type { Token } from "marked";
import { escapeMarkup } from "../core/export/escape-markup.ts";
import { analyses } from "../core/registry.ts";
import type { Asset } from "./dashboard.ts";

export interface GlossaryEntry {
  title: string;
  /** The words that it explains, as they stand in a sentence. */
  terms: string[];
  text: string;
}

export interface ManualPage {
  title: string;
  html: string;
}

export interface ManualContents {
  pages: { name: string; title: string }[];
  /** The page on which each analysis is explained. */
  pageOf: Record<string, string>;
}

const DOCS = new URL("../docs/", import.meta.url);
const JSON_TYPE = "application/json; charset=utf-8";
const PICTURES: Record<string, string> = { ".png": "image/png", ".svg": "image/svg+xml" };

/** These list every analysis, and explain none. */
const LISTS = ["parameters", "upgrading", "performance", "validation", "development", "command-line", "api", "results"];

function readDoc(path: string): Promise<string> {
  return Deno.readTextFile(new URL(path, DOCS));
}

/** Each entry is a heading and a paragraph. Its terms are what the paragraph has in bold. */
export async function readGlossary(): Promise<GlossaryEntry[]> {
  return (await readDoc("glossary.md")).split(/^## /m).slice(1).map((entry) => {
    const [title, paragraph] = entry.split("\n\n"), text = paragraph.replace(/\s+/g, " ").trim();
    const terms = Array.from(text.matchAll(/\*\*(.+?)\*\*/g), ([, term]) => term);
    return { title, terms, text: text.replace(/\*\*|`/g, "").replace(/\[(.*?)\]\(.*?\)/g, "$1") };
  });
}

/** The anchor that GitHub gives a heading, which is what the pages' links use. */
function anchorOf(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-");
}

/** Where a link or a picture of a page leads within the dashboard, if it stays within the manual. */
function addressOf(href: string, page: string): string | undefined {
  if (/^\w+:/.test(href)) return href;
  const [file, anchor] = href.split("#"), path = file ? posix.join(posix.dirname(page), file) : `${page}.md`;
  if (path.startsWith("..")) return undefined;
  return path.endsWith(".md") ? `#/manual/${path.slice(0, -3)}${anchor ? `?at=${anchor}` : ""}` : `/manual/${path}`;
}

async function renderPage(name: string, markdown: string): Promise<ManualPage> {
  const { Marked } = await import("marked");
  const walkTokens = (token: Token) => {
    if (token.type === "link" || token.type === "image") token.href = addressOf(token.href, name) ?? "";
  };
  const html = new Marked({
    walkTokens,
    renderer: {
      html: ({ text }) => text.startsWith("<!--") ? "" : /^<br ?\/?>$/.test(text) ? text : escapeMarkup(text),
      link({ href, tokens }) {
        return href ? false : this.parser.parseInline(tokens);
      },
      heading({ depth, text, tokens }) {
        return `<h${depth} id="at-${anchorOf(text)}" tabindex="-1">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
    },
  }).parse(markdown, { async: false });
  // What scrolls sideways must be within reach of the keyboard.
  return { title: markdown.match(/^# (.*)/m)?.[1] ?? name, html: html.replace(/<(pre|table)>/g, '<$1 tabindex="0">') };
}

/** The tutorial comes first, and then the pages as the README's tables list them. An analysis's page is the one that names it most. */
async function contentsOf(sources: Map<string, string>): Promise<ManualContents> {
  const readme = await Deno.readTextFile(new URL("../README.md", DOCS)).catch(() => "");
  const placeOf = (name: string) => name === "tutorial" ? 0 : readme.lastIndexOf(`(docs/${name}.md`) >>> 0;
  const names = [...sources.keys()].filter((name) => !name.includes("/")).sort((a, b) => placeOf(a) - placeOf(b));
  const pageOf = analyses.map(({ name: analysis }) => {
    const mentions = (page: string) =>
      sources.get(page)!.split(new RegExp(`\`${analysis}\`|stipple run ${analysis}\\s`)).length - 1;
    const pages = names.filter((page) => !LISTS.includes(page) && mentions(page) > 0).sort((a, b) =>
      mentions(b) - mentions(a)
    );
    return [analysis, pages[0] ?? "parameters"];
  });
  const pages = names.map((name) => ({ name, title: sources.get(name)!.match(/^# (.*)/m)?.[1] ?? name }));
  return { pages, pageOf: Object.fromEntries(pageOf) };
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await Array.fromAsync(Deno.readDir(new URL(folder || ".", DOCS)));
  const found = entries.map(({ name, isDirectory }) => isDirectory ? filesUnder(`${folder}${name}/`) : [folder + name]);
  return (await Promise.all(found)).flat().sort();
}

/** The manual's pages as JSON, its contents and its pictures, by the paths at which they are served. */
export async function buildManual(): Promise<Map<string, Asset>> {
  const assets = new Map<string, Asset>(), sources = new Map<string, string>();
  const add = (path: string, type: string, body: Asset["body"]) =>
    assets.set(`/manual/${path}`, { type, body, public: false });
  for (const path of await filesUnder("")) {
    const extension = posix.extname(path);
    if (extension === ".md") sources.set(path.slice(0, -3), await readDoc(path));
    else if (extension in PICTURES) add(path, PICTURES[extension], await Deno.readFile(new URL(path, DOCS)));
  }
  for (const [name, markdown] of sources) {
    add(`${name}.json`, JSON_TYPE, JSON.stringify(await renderPage(name, markdown)));
  }
  add("contents.json", JSON_TYPE, JSON.stringify(await contentsOf(sources)));
  return assets;
}
