// Bits of a frame as words.

export function wordsOf(bits: number, words: Readonly<Record<number, string>>): string[] {
  return Object.entries(words).filter(([bit]) => (bits & Number(bit)) !== 0).map(([, word]) => word);
}
