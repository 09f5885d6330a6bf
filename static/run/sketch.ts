import type { VNode } from "preact";
import { Random } from "../../core/numeric/random.ts";
import { html } from "../html.ts";

const WIDTH = 260, HEIGHT = 110;

function repeat<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function dots(places: number[][]): VNode[] {
  return places.map(([x, y]) => html`<circle cx=${x} cy=${y} r="2.2" />`);
}

function ticks(times: number[], top: number, height: number, look: string): VNode {
  return html`<path class=${look} d=${times.map((time) => `M${time} ${top}v${height}`).join("")} />`;
}

const SKETCHES: Record<string, (random: Random) => VNode[]> = {
  random: (random) => dots(repeat(95, () => [WIDTH * random.uniform(), HEIGHT * random.uniform()])),
  clustered: (random) =>
    [[38, 40], [104, 78], [158, 32], [220, 70]].flatMap(([x, y]) => [
      html`<circle class="halo" cx=${x} cy=${y} r="24" />`,
      ...dots(repeat(20, () => [x + 9 * random.normal(), y + 9 * random.normal()])),
    ]),
  regular: (random) =>
    repeat(50, (i) => [28 * (i % 10) + 14 * (Math.floor(i / 10) % 2), 5 + 25 * Math.floor(i / 10)])
      .map((place) => place.map((value) => value + 2.2 * random.normal()))
      .flatMap(([x, y]) => [html`<circle class="halo" cx=${x} cy=${y} r="10" />`, ...dots([[x, y]])]),
  series(random): VNode[] {
    const causes = [24, 98, 128, 200];
    const effects = causes.flatMap((time) => repeat(8, () => time + 3 - 13 * Math.log(1 - random.uniform())));
    return [ticks(causes, 18, 30, "cause"), ticks(effects, 64, 28, "effect")];
  },
};

/** A small picture of the kind of data that a question is about. */
export function Sketch({ name }: { name: string }): VNode {
  return html`
    <svg class="sketch" viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
      ${(SKETCHES[name] ?? SKETCHES.random)(new Random(1, name))}
    </svg>
  `;
}
