/** Decodes a file whose character set nobody declared. */
export function decodeSavedText(bytes: Buffer): string {
  return new TextDecoder().decode(bytes);
}
