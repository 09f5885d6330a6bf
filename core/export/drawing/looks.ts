import type { Layer, Role } from "../../results/plot.ts";
import { type Colour, SERIES } from "./palette.ts";

export interface Look {
  colour: Colour;
  width: number;
  dash?: number[];
  /** A band that is drawn by its two edges, as two fills over one another could not be told apart. */
  isOutline?: boolean;
}

const ROLE_LOOKS: Record<Role, Look> = {
  observed: { colour: "ink", width: 1.8 },
  fitted: { colour: "blue", width: 2 },
  theory: { colour: "muted", width: 1.4, dash: [6, 4] },
  simulated: { colour: "band", width: 1.2 },
};

const OUTLINE = { width: 1.2, dash: [2, 2], isOutline: true };

/** Once the colours run out they come round again, with another dash. */
const DASHES = [undefined, [7, 3], [2, 3], [8, 3, 2, 3]];

/** In a chart that overlays several results, `source` numbers the one that a layer came from. */
type SourcedLayer = Layer & { source?: number };

/** Each result has one colour, and its curves differ by their dashes. */
function looksBySource(layers: readonly SourcedLayer[]): Look[] {
  return layers.map(({ source = 0, label, role }) => {
    const curves = layers.filter((other) => other.source === source && ["line", "steps"].includes(other.mark));
    const labels = curves.toSorted((a, b) => Number(b.role === "observed") - Number(a.role === "observed")).map((
      curve,
    ) => curve.label);
    const dash = DASHES[Math.max(0, [...new Set(labels)].indexOf(label)) % DASHES.length];
    return { colour: SERIES[source % SERIES.length], width: role ? ROLE_LOOKS[role].width : 1.8, dash };
  });
}

/**
 * Layers with one label and role share a look. A role's own colour goes to its first label among marks of one kind,
 * and later labels take the palette's next, so that no two entries of a legend look the same.
 */
export function looksOf(layers: readonly SourcedLayer[]): Look[] {
  if (layers.some(({ source }) => source !== undefined)) return looksBySource(layers);
  const palette = layers.some(({ role }) => role === "fitted") ? SERIES.slice(1) : SERIES;
  const byLabel = new Map<string, Look>(), taken = new Set<string>();
  let turn = 0;
  const nextLook = (): Look => {
    const dash = DASHES[Math.floor(turn / palette.length) % DASHES.length];
    return { colour: palette[turn++ % palette.length], width: 1.8, dash };
  };
  return layers.map(({ label, role, mark }) => {
    const name = `${role}/${label}`, slot = `${role}/${mark === "steps" ? "line" : mark}`;
    const fresh = (): Look => {
      if (!role) return { ...nextLook(), ...mark === "band" && taken.has("simulated/band") && OUTLINE };
      if (!taken.has(slot)) return ROLE_LOOKS[role];
      return { ...ROLE_LOOKS[role], ...mark === "band" && OUTLINE, colour: nextLook().colour };
    };
    const look = byLabel.get(name) ?? fresh();
    byLabel.set(name, look);
    taken.add(slot);
    return look;
  });
}
