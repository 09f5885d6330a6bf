const MAX_HEADLINE_WORDS = 30;

/** The first that is short enough for a headline, or else the last. */
export function shortEnough(...sentences: string[]): string {
  return sentences.find((sentence) => sentence.split(/\s+/).length <= MAX_HEADLINE_WORDS) ?? sentences.at(-1)!;
}
