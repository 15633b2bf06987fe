const MILLISECONDS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
const DURATION_PART =
  /(\d+(?:\.\d+)?)\s*(ms|millis(?:econds?)?|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?)\s*/gy;
const ISO_DURATION = /^p(?=.)(\d+d)?(?:t(?=.)(\d+h)?(\d+m)?(\d+(?:\.\d+)?s)?)?$/;

/** Milliseconds from `500`, `5s`, `1h30m` or `PT5S`; undefined if it is none of these. */
export function parseDuration(text: string): number | undefined {
  const lower = text.trim().toLowerCase();
  if (/^[-+]?\d+$/.test(lower)) return Number(lower);
  const unsigned = lower.replace(/^-/, '');
  const plain = ISO_DURATION.exec(unsigned)?.slice(1).join('') ?? unsigned;
  let total = 0;
  let consumed = 0;
  for (const [part, amount, unit = ''] of plain.matchAll(DURATION_PART)) {
    const shortUnit = unit === 'ms' || unit.startsWith('milli') ? 'ms' : unit.charAt(0);
    total += Number(amount) * (MILLISECONDS[shortUnit] ?? 0);
    consumed += part.length;
  }
  if (consumed === 0 || consumed < plain.length) return undefined;
  return Math.round(lower === unsigned ? total : -total);
}

/** Bytes from `1024`, `64kb` or `10MB`, in powers of 1024; undefined if it is none of these. */
export function parseByteSize(text: string): number | undefined {
  const [, amount, unit] =
    /^(-?\d+(?:\.\d+)?)\s*(?:([kmg])i?)?b?$/.exec(text.trim().toLowerCase()) ?? [];
  if (amount === undefined) return undefined;
  return Math.round(Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit) + 1 : 0));
}
