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

export function cssColour(colour: Colour | Rgb, named: Record<Colour, string> = PAPER_COLOURS): string {
  return typeof colour === "string" ? named[colour] : `rgb(${colour})`;
}

export function rgbOfHex(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Rgb;
}

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"]
  .map(rgbOfHex);

/** The colour at `share`, from 0 to 1, of a ramp whose lightness rises evenly. */
export function rampColour(share: number): Rgb {
  const position = share * (VIRIDIS.length - 1), stop = Math.min(Math.floor(position), VIRIDIS.length - 2);
  return VIRIDIS[stop].map((low, i) => Math.round(low + (VIRIDIS[stop + 1][i] - low) * (position - stop))) as Rgb;
}
