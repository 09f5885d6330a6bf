/** The colours of a figure on white paper. The series are Okabe and Ito's, which colour-blind readers can tell apart. */
export const PAPER_COLOURS = {
  paper: "#ffffff",
  ink: "#1a1d21",
  muted: "#5f6670",
  grid: "#e8eaed",
  window: "#f1f4f7",
  band: "#7d8793",
  departure: "#d55e00",
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  purple: "#cc79a7",
  sky: "#56b4e9",
  wine: "#882255",
  olive: "#999933",
} as const;

/** A colour by name. On screen it is the custom property `--figure-NAME`, so that it follows the theme. */
export type Colour = keyof typeof PAPER_COLOURS;

export const SERIES: readonly Colour[] = ["blue", "orange", "green", "purple", "sky", "wine", "olive"];

export type Rgb = [red: number, green: number, blue: number];

/** A colour that follows the theme, or a fixed one. */
export type Ink = Colour | Rgb;

export const BLACK: Rgb = [0, 0, 0], WHITE: Rgb = [255, 255, 255];

export function cssColour(colour: Ink, named: Record<Colour, string> = PAPER_COLOURS): string {
  return typeof colour === "string" ? named[colour] : `rgb(${colour})`;
}

export function rgbOfHex(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Rgb;
}

/** From 0 for black to 255 for white. */
export function lightness([red, green, blue]: Rgb): number {
  return Math.round(0.299 * red + 0.587 * green + 0.114 * blue);
}

/** The colour at each share of a scale, from 0 to 1. */
export type Ramp = (share: number) => Rgb;

function rampThrough(...hexes: string[]): Ramp {
  const stops = hexes.map(rgbOfHex);
  return (share) => {
    const position = share * (stops.length - 1), stop = Math.min(Math.floor(position), stops.length - 2);
    return stops[stop].map((low, i) => Math.round(low + (stops[stop + 1][i] - low) * (position - stop))) as Rgb;
  };
}

export const RAMPS = {
  /** Viridis, whose lightness rises evenly. */
  rising: rampThrough(
    "#440154",
    "#472d7b",
    "#3b528b",
    "#2c728e",
    "#21918c",
    "#28ae80",
    "#5ec962",
    "#addc30",
    "#fde725",
  ),
  /** From pale to mid-dark, so that black points show on all of it. */
  ground: rampThrough("#ffffd9", "#dcf1b2", "#9ed9b8", "#55bec1", "#2a9ac3", "#3a6fb7"),
  /** Blue below the centre, and red above it. */
  diverging: rampThrough("#17559c", "#5b9bcb", "#bcd7ea", "#f6f5f2", "#f7cdb5", "#dd7d5c", "#a8201f"),
  /** For dots, which must show on both a pale ground and a dark one. */
  dots: rampThrough("#4a3fc0", "#a83a9e", "#e2606a", "#f5a63b"),
};
