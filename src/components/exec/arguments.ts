/** Splits at white space outside quotes. Nothing else is special, since no shell reads it. */
export function splitArguments(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (const character of text) {
    if (character === quote) quote = undefined;
    else if (quote !== undefined) word = (word ?? '') + character;
    else if (character === '"' || character === "'") [quote, word] = [character, word ?? ''];
    else if (!/[ \t\r\n]/.test(character)) word = (word ?? '') + character;
    else if (word !== undefined) [words[words.length], word] = [word, undefined];
  }
  if (quote !== undefined) throw new Error(`The arguments have a ${quote} that is not closed.`);
  return word === undefined ? words : [...words, word];
}
