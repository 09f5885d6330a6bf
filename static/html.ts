/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import htm from "htm";
import { h, type VNode } from "preact";

type Template = (strings: TemplateStringsArray, ...values: unknown[]) => VNode;

// htm's declarations describe its CommonJS build, in which the function would sit one level further down.
export const html: Template = (htm as unknown as { bind(create: typeof h): Template }).bind(h);
