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
  trend: (random) => dots(repeat(130, () => [WIDTH * random.uniform() ** 0.4, HEIGHT * random.uniform()])),
  types: (random) =>
    repeat(100, () => {
      const x = WIDTH * random.uniform(),
        y = HEIGHT * random.uniform(),
        isOther = Math.sin(x / 32 + y / 45) + 0.3 * random.normal() > 0;
      return html`<circle class=${isOther ? "other" : ""} cx=${x} cy=${y} r="2.6" />`;
    }),
  marks: (random) =>
    repeat(48, (i) => {
      const isCrowded = i < 34, x = isCrowded ? 80 + 24 * random.normal() : 140 + 36 * (i % 4) + 6 * random.normal();
      const y = isCrowded ? 55 + 20 * random.normal() : 10 + 30 * Math.floor((i - 32) / 4) + 5 * random.normal();
      return html`<circle cx=${x} cy=${y} r=${isCrowded ? 1.5 + random.uniform() : 4 + 4 * random.uniform()} />`;
    }),
  aftershocks: (random) => [
    ticks([36], 12, 84, "cause"),
    ...repeat(44, () => {
      const height = Math.min(60, 8 - 13 * Math.log(1 - random.uniform()));
      return ticks([39 + 220 * random.uniform() ** 2.6], 96 - height, height, "effect");
    }),
  ],
  network(): VNode[] {
    const nodes = [[40, 58], [98, 24], [104, 86], [164, 52], [218, 24], [222, 86]];
    const links = [[0, 1], [0, 2], [1, 3], [3, 4], [3, 5]].map(([from, to]) => `M${nodes[from]}L${nodes[to]}`);
    return [
      html`<path d=${links.join("")} />`,
      ...nodes.map(([x, y], i) => html`<circle class=${i === 0 ? "other" : ""} cx=${x} cy=${y} r="7" />`),
    ];
  },
  "space-time": (random) => [
    ...dots(repeat(55, () => [WIDTH * random.uniform(), HEIGHT * random.uniform()])),
    ...[16, 32].map((radius) => html`<circle class="halo" cx="150" cy="54" r=${radius} />`),
    ...repeat(
      14,
      () => html`<circle class="other" cx=${150 + 11 * random.normal()} cy=${54 + 11 * random.normal()} r="2.8" />`,
    ),
  ],
  outlines: (random) => [
    ...dots(repeat(24, () => [WIDTH * random.uniform(), HEIGHT * random.uniform()])),
    ...[[54, 60], [134, 38], [206, 70]].flatMap(([x, y]) => [
      html`<path class="outline" d=${`M${
        repeat(6, (i) => [x + (20 + 7 * random.uniform()) * Math.cos(i * 1.05), y + 23 * Math.sin(i * 1.05)]).join("L")
      }Z`} />`,
      ...dots(repeat(16, () => [x + 28 * (random.uniform() - 0.5), y + 28 * (random.uniform() - 0.5)])),
    ]),
  ],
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
