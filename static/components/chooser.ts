import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { h, html } from "../html.ts";
import type { Page } from "../lib/api.ts";
import type { Query } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";
import { Dialog } from "./dialog.ts";
import { Pager } from "./pager.ts";
import { SearchBox, TYPING_PAUSE } from "./search-box.ts";
import { Pending } from "./states.ts";

interface Props<Item> {
  title: string;
  list(query: Query): Promise<Page<Item>>;
  /** An item that is `unfit` is listed, but cannot be chosen. */
  describe(item: Item): { name: string; detail: string; unfit?: boolean };
  /** It stays open after a choice, until the user is done. */
  many?: boolean;
  onChoose(item: Item): void;
  onClose(): void;
}

const PAGE_SIZE = 8;

/** A dialog in which to pick one of a list that may be long. */
export function Chooser<Item>({ title, list, describe, many, onChoose, onClose }: Props<Item>): VNode {
  const [query, setQuery] = useState({ search: "", offset: 0 });
  const found = useLoad(() => list({ ...query, limit: PAGE_SIZE }), query, TYPING_PAUSE), page = found.value;
  function row(item: Item): VNode {
    const { name, detail, unfit } = describe(item);
    const choose = () => onChoose(item);
    return html`
      <li>
        <button type="button" disabled=${unfit}
          onClick=${choose}><b>${name}</b> <span class="hint">${detail}</span></button>
      </li>
    `;
  }
  return h(
    Dialog,
    { title, onClose },
    h(SearchBox, {
      label: "Search",
      value: query.search,
      onChange: (search: string) => setQuery({ search, offset: 0 }),
    }),
    !page && h(Pending, { of: found }),
    page?.total === 0 && html`<p class="hint">Nothing was found.</p>`,
    page && html`
      <ul class="choices">${page.items.map(row)}</ul>
      ${h(Pager, {
        offset: query.offset,
        size: PAGE_SIZE,
        total: page.total,
        onChange: (offset: number) => setQuery({ ...query, offset }),
      })}
    `,
    many && html`<button type="button" class="button primary" onClick=${onClose}>Done</button>`,
  );
}
