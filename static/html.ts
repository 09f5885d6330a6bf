/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import htm from "htm";
import { type Attributes, type ComponentChildren, h as createElement, type VNode } from "preact";

type Template = (strings: TemplateStringsArray, ...values: unknown[]) => VNode;

/** For markup alone: the type checker cannot see into a template, so components are called with `h`. */
// htm's declarations describe its CommonJS build, in which the function would sit one level further down.
export const html: Template = (htm as unknown as { bind(create: typeof createElement): Template }).bind(createElement);

type WithoutChildren<Props> = unknown extends Props ? Record<never, never> : Omit<Props, "children">;

type Children<Props> = Props extends { children: (...args: never[]) => unknown } ? [Props["children"]]
  : Props extends { children: unknown } ? [ComponentChildren, ...ComponentChildren[]]
  : "children" extends keyof Props ? ComponentChildren[]
  : [];

/** Preact's `h`, with stricter types: its own accepts a misspelt optional prop, and null in place of them all. */
export const h = createElement as <Props>(
  component: (props: Props) => ComponentChildren,
  props: NoInfer<WithoutChildren<Props>> & Attributes,
  ...children: NoInfer<Children<Props>>
) => VNode;
