// A pack is one file of numbered pieces behind a line of JSON, so that a reader takes only what it needs.
const fs = require('node:fs');

const LENGTH_DIGITS = 8;

function writePack(file, details, pieces) {
  const head = JSON.stringify({ details, sizes: pieces.map((piece) => piece?.length ?? 0) });
  const start = `${String(head.length).padStart(LENGTH_DIGITS, '0')}${head}`;
  const staged = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(staged, Buffer.concat([Buffer.from(start), ...pieces.filter(Boolean)]));
    fs.renameSync(staged, file);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}

/** Undefined if the file is absent or damaged. It stays open, so an upgrade cannot change it under a run. */
function openPack(file) {
  try {
    const descriptor = fs.openSync(file, 'r');
    const read = (position, length, into = Buffer.allocUnsafe(length)) => {
      fs.readSync(descriptor, into, 0, length, position);
      return into.subarray(0, length);
    };
    const headLength = Number(read(0, LENGTH_DIGITS).toString());
    const { details, sizes } = JSON.parse(read(LENGTH_DIGITS, headLength).toString());
    let end = LENGTH_DIGITS + headLength;
    const starts = sizes.map((size) => (end += size) - size);
    if (end !== fs.fstatSync(descriptor).size) return undefined;
    return {
      details,
      count: sizes.length,
      largest: Math.max(...sizes),
      piece: (number, into) =>
        sizes[number] ? read(starts[number], sizes[number], into) : undefined,
    };
  } catch {
    return undefined;
  }
}

module.exports = { openPack, writePack };
