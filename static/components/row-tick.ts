import type { VNode } from "preact";
import { h, html } from "../html.ts";
import { Checkbox } from "./checkbox.ts";

export interface RowSelection<Item> {
  selected: Item[];
  onSelect(items: Item[]): void;
}

/** The box that selects one row of a list, or all of them. */
export function rowTick<Item extends { id: string }>(
  { selected, onSelect }: RowSelection<Item>,
  label: string,
  items: Item[],
): VNode {
  const isAmong = (list: Item[], { id }: Item) => list.some((item) => item.id === id);
  return h(Checkbox, {
    value: items.every((item) => isAmong(selected, item)),
    onChange: (isOn) => onSelect([...selected.filter((item) => !isAmong(items, item)), ...isOn ? items : []]),
  }, html`<span class="visually-hidden">Select ${label}</span>`);
}
