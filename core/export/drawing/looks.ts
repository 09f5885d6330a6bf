import type { Layer, Role } from "../../results/plot.ts";
import { type Ink, SERIES } from "./palette.ts";
import { DOT_SHAPES, type DotShape } from "./shapes.ts";

export interface Look {
  colour: Ink;
  width: number;
  dash?: number[];
  shape?: DotShape;
  /** Of a band or of bars. */
  opacity?: number;
  /** A band that is drawn by its two edges, as more fills over one another could not be told apart. */
  isOutline?: boolean;
}

const ROLE_LOOKS: Record<Role, Look> = {
  observed: { colour: "ink", width: 1.8 },
  fitted: { colour: "blue", width: 2 },
  theory: { colour: "muted", width: 1.4 },
  simulated: { colour: "band", width: 1.2 },
};

export const DASHES = [undefined, [9, 3], [2, 3], [9, 3, 2, 3], [4, 4], [14, 5], [9, 3, 2, 3, 2, 3], [2, 7]];

/** The opacities of a chart's bands in turn, which differ enough to be told apart in greyscale. */
const TONES = [0.28, 0.55], BAR_TONES = [0.55, 0.25, 0.85];
const OUTLINE = { width: 1.1, isOutline: true };

/** In a chart that overlays several results, `source` numbers the one that a layer came from. */
type SourcedLayer = Layer & { source?: number };

function nameOf({ role, label }: Layer): string {
  return `${role}/${label}`;
}

/** The names of the layers with these marks: the observed first and theory last, but otherwise in order. */
function namesWith(layers: readonly Layer[], ...marks: Layer["mark"][]): string[] {
  const rank = ({ role }: Layer) => role === "observed" ? 0 : role === "theory" ? 2 : 1;
  return [...new Set(layers.filter(({ mark }) => marks.includes(mark)).sort((a, b) => rank(a) - rank(b)).map(nameOf))];
}

/**
 * Layers with one label and role share a colour. A role's own goes to its first label among marks of one kind, and later
 * labels take the palette's next. In an overlay each result has one colour.
 */
function coloursOf(layers: readonly SourcedLayer[]): Look[] {
  const palette = layers.some(({ role }) => role === "fitted") ? SERIES.slice(1) : SERIES;
  const byName = new Map<string, Look>(), taken = new Set<string>();
  let turn = 0;
  return layers.map((layer) => {
    const { role, mark, source } = layer, slot = `${role}/${mark === "steps" ? "line" : mark}`;
    const width = role ? ROLE_LOOKS[role].width : 1.8;
    if (source !== undefined) return { colour: SERIES[source % SERIES.length], width };
    const look = byName.get(nameOf(layer)) ??
      (role && !taken.has(slot) ? ROLE_LOOKS[role] : { colour: palette[turn++ % palette.length], width });
    byName.set(nameOf(layer), look);
    taken.add(slot);
    return look;
  });
}

/** No two entries of a legend look the same, even in greyscale: curves differ in dash, bands in tone and points in shape. */
export function looksOf(layers: readonly SourcedLayer[]): Look[] {
  const colours = coloursOf(layers), bands = namesWith(layers, "band");
  const curves = namesWith(layers, "line", "steps"), observedRules = layers.filter(({ role }) => role === "observed");
  const solid = namesWith(observedRules, "rule").slice(0, curves.length > 0 ? 0 : 1);
  // Only what is observed, or stands alone, is drawn unbroken: theory and rules are for reference.
  const isReferenceFirst = solid.length === 0 && (curves[0]?.startsWith("theory/") ?? true);
  const dashed = [...new Set([...isReferenceFirst ? [""] : solid, ...curves, ...namesWith(layers, "rule")])];
  const pick = <Item>(items: readonly Item[], names: string[], layer: Layer) =>
    items[names.indexOf(nameOf(layer)) % items.length];
  return layers.map((layer, i): Look => {
    const look = colours[i];
    switch (layer.mark) {
      case "line":
      case "steps":
        return { ...look, dash: pick(DASHES, dashed, layer) };
      case "rule":
        return { ...look, width: layer.role === "observed" ? look.width : 1.2, dash: pick(DASHES, dashed, layer) };
      case "points":
        return { ...look, shape: pick(DOT_SHAPES, namesWith(layers, "points"), layer) };
      case "bars":
        return { ...look, opacity: pick(BAR_TONES, namesWith(layers, "bars"), layer) };
      case "band": {
        const turn = bands.indexOf(nameOf(layer)), isAlone = bands.length === 1;
        if (turn < TONES.length) return { ...look, opacity: isAlone ? 0.32 : TONES[turn] };
        return { ...look, ...OUTLINE, dash: DASHES[(dashed.length + turn - TONES.length) % DASHES.length] };
      }
      default:
        return { ...look, width: layer.mark === "rug" ? 1 : 1.3 };
    }
  });
}
