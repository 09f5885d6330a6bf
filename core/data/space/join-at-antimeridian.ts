import { InputError } from "../../errors.ts";
import { signedArea } from "../../geometry/polygon-shape.ts";
import type { Polygons } from "../../geometry/window-option.ts";

type Vertex = number[];

/** The directed edges of the outer rings, anticlockwise, with those along the seam cut at every vertex on it. */
function outerEdges(polygons: Polygons, seam: number): [Vertex, Vertex][] {
  const rings = polygons.map(([ring]) => signedArea(ring.flat()) < 0 ? ring.toReversed() : ring);
  const stops = [...new Set(rings.flat().filter(([x]) => x === seam).map(([, y]) => y))].sort((a, b) => a - b);
  const rank = new Map(stops.map((y, i) => [y, i]));
  // The parts of a valid window run along each stretch of the seam twice at most.
  let spare = 2 * stops.length;
  return rings.flatMap((ring) =>
    ring.flatMap((from, i): [Vertex, Vertex][] => {
      const to = ring[(i + 1) % ring.length];
      if (from[0] !== seam || to[0] !== seam) return from[0] === to[0] && from[1] === to[1] ? [] : [[from, to]];
      const first = rank.get(from[1])!, last = rank.get(to[1])!, step = Math.sign(last - first);
      if ((spare -= Math.abs(last - first)) < 0) {
        throw new InputError("The window's parts overlap at the antimeridian.", "window");
      }
      return Array.from({ length: Math.abs(last - first) }, (_, k) => [
        [seam, stops[first + k * step]],
        [seam, stops[first + (k + 1) * step]],
      ]);
    })
  );
}

/** GeoJSON cuts a region in two at the antimeridian. This joins the parts, whose longitudes meet at `seam`. */
export function joinAtAntimeridian(polygons: Polygons, seam: number): Polygons {
  const touches = ([outer]: Polygons[number]): boolean => outer?.some(([x]) => x === seam);
  const parts = polygons.filter(touches);
  if (parts.length < 2) return polygons;
  const edges = outerEdges(parts, seam), present = new Set(edges.map((edge) => edge.join()));
  const leaving = Map.groupBy(edges.filter(([from, to]) => !present.has([to, from].join())), ([from]) => from.join());
  const rings: Vertex[][] = [];
  for (const starts of leaving.values()) {
    while (starts.length > 0) {
      const ring: Vertex[] = [];
      for (let edge = starts.pop(); edge; edge = leaving.get(edge[1].join())?.pop()) ring.push(edge[0]);
      rings.push(ring);
    }
  }
  const isHole = (ring: Vertex[]): boolean => signedArea(ring.flat()) < 0;
  const joined = rings.filter((ring) => !isHole(ring)).map((ring) => [ring]);
  // A window is one list of rings in the end, so it does not matter which part carries the holes.
  joined[0]?.push(...rings.filter(isHole), ...parts.flatMap((part) => part.slice(1)));
  return [...joined, ...polygons.filter((polygon) => !touches(polygon))];
}
