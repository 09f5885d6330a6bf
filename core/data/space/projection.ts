/** The Earth's mean radius in kilometres. */
export const EARTH_RADIUS = 6371.0088;

export const RADIANS = Math.PI / 180;

export type LonLat = [longitude: number, latitude: number];

/** Lambert's azimuthal equal-area projection of a sphere, in kilometres east and north of `centre`. */
export function project(centre: LonLat, longitude: number, latitude: number): [number, number] {
  const east = (longitude - centre[0]) * RADIANS, north = (latitude - centre[1]) * RADIANS;
  const cosine = Math.cos(latitude * RADIANS), eastHalf = Math.sin(east / 2) ** 2;
  // Haversines keep their precision for points that are metres apart.
  const haversine = Math.sin(north / 2) ** 2 + cosine * Math.cos(centre[1] * RADIANS) * eastHalf;
  const scale = EARTH_RADIUS / Math.sqrt(Math.max(1e-30, 1 - haversine));
  return [
    scale * cosine * Math.sin(east),
    scale * (Math.sin(north) + 2 * Math.sin(centre[1] * RADIANS) * cosine * eastHalf),
  ];
}

/** The longitude and latitude of a projected point. The longitude is within 180° of the centre's. */
export function unproject(centre: LonLat, x: number, y: number): LonLat {
  const radius = Math.hypot(x, y), angle = groundDistance(radius) / EARTH_RADIUS;
  if (radius === 0) return [...centre];
  const sine = Math.sin(centre[1] * RADIANS), cosine = Math.cos(centre[1] * RADIANS), along = Math.sin(angle) / radius;
  const up = Math.cos(angle) * sine + y * along * cosine, out = Math.cos(angle) * cosine - y * along * sine;
  return [centre[0] + Math.atan2(x * along, out) / RADIANS, Math.atan2(up, Math.hypot(x * along, out)) / RADIANS];
}

/** The distance over the ground to a point that is projected `radius` from the centre. */
export function groundDistance(radius: number): number {
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, radius / (2 * EARTH_RADIUS)));
}

/** The most by which the projection stretches or shrinks a length within `distance` of its centre, as a fraction. */
export function distortionWithin(distance: number): number {
  return 1 / Math.cos(distance / (2 * EARTH_RADIUS)) - 1;
}

/** The same meridian, within 180° of `near`. */
export function unwrapLongitude(longitude: number, near: number): number {
  return longitude - 360 * Math.round((longitude - near) / 360);
}

/** The place under the middle of the box that holds some points of the globe, wherever the antimeridian runs. */
export function middleOf(longitudes: ArrayLike<number>, latitudes: ArrayLike<number>): LonLat {
  const low = [1, 1, 1], high = [-1, -1, -1], vector = [0, 0, 0];
  for (let i = 0; i < longitudes.length; i++) {
    const east = longitudes[i] * RADIANS, north = latitudes[i] * RADIANS;
    vector[0] = Math.cos(north) * Math.cos(east);
    vector[1] = Math.cos(north) * Math.sin(east);
    vector[2] = Math.sin(north);
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], vector[axis]);
      high[axis] = Math.max(high[axis], vector[axis]);
    }
  }
  const [x, y, z] = low.map((value, axis) => value + high[axis]);
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}
