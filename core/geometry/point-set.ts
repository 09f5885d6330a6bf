/** What a curve measures: the data, or one simulation. Plain data, with one entry for each point in every array. */
export interface PointSet {
  /** x, y, x, y, …: as many numbers for each point as its window has dimensions. */
  coordinates: Float64Array;
  /** Each point's type, counted from 0. */
  types?: Uint16Array;
  marks?: Float64Array;
  /** What each point counts for in sums over pairs, such as the reciprocal of a trend. */
  weights?: Float64Array;
}
