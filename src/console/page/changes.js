import { diffLines, ownPart } from './diff.js';
import { counted, element, sourceLines } from './dom.js';

const SECTIONS = { headers: 'Headers', variables: 'Variables', properties: 'Properties' };
const MANY_VALUES = 6;
const TAGS = { '+': 'ins', '-': 'del', '': 'div' };

const heading = (title, note) => element('h3', title, element('span.soft', note));

/** What one step did: its source, then the message after it against the message before. */
export function drawChanges({ source, error, before, after = before, note }, values) {
  const isStill = before === after;
  const body = drawBody(values[before.body], values[after.body], isStill);
  const lists = Object.entries(SECTIONS).map(([key, title]) =>
    drawValues(title, before[key], after[key], values, isStill),
  );
  const sections = [body, ...lists].filter(Boolean);
  const hasChanges = (section) =>
    section.open !== false && section.querySelector('ins, del') !== null;
  return [
    note && element('p.soft', note),
    error && element('p.failure.code', error),
    element('section', heading('Source', `${source.file}:${source.line}`), sourceLines(source)),
    ...sections.filter(hasChanges),
    ...sections.filter((section) => !hasChanges(section)),
  ];
}

function drawBody(before, after, isStill) {
  const linesOf = ({ text }) => (text === '' ? [] : text.split(/\r\n|\r|\n/));
  const changed = before.text !== after.text || before.type !== after.type;
  const type = before.type === after.type ? after.type : `${before.type} → ${after.type}`;
  const state = changed ? 'changed' : isStill || after.partial ? '' : 'unchanged';
  const note = [type, state, after.partial && 'not shown in full'].filter(Boolean).join(' · ');
  const rows = diffLines(linesOf(before), linesOf(after));
  return element('section', heading('Body', note), rows.length > 0 && drawRows(rows));
}

function drawValues(title, before, after, values, isStill) {
  const [earlier, later] = [new Map(before), new Map(after)];
  const row = (sign, name, index) => ({ sign, text: `${name}: ${values[index].text}` });
  const changed = [];
  const same = [];
  let count = 0;
  for (const name of new Set([...earlier.keys(), ...later.keys()])) {
    const [old, now] = [earlier.get(name), later.get(name)];
    if (values[old]?.text === values[now]?.text && values[old]?.type === values[now]?.type) {
      same.push(row('', name, now));
      continue;
    }
    count++;
    if (old !== undefined) changed.push(row('-', name, old));
    if (now !== undefined) changed.push(row('+', name, now));
  }
  if (changed.length + same.length === 0) return undefined;
  const note =
    count > 0 ? counted(count, 'change') : `${same.length}${isStill ? '' : ', unchanged'}`;
  const details = element(
    'details',
    element('summary', heading(title, note)),
    drawRows([...changed, ...same]),
  );
  details.open =
    title !== SECTIONS.properties && (count > 0 || isStill || same.length < MANY_VALUES);
  return details;
}

function drawRows(rows) {
  const lines = rows.map(({ sign, text }, index) => {
    const other = rows[sign === '-' ? index + 1 : index - 1];
    const parts =
      sign && other?.sign && other.sign !== sign ? ownPart(text, other.text) : undefined;
    // Where little is shared, marking the rest would only be noise.
    const isEdit = parts && parts[1].length < text.length * 0.7;
    const content = isEdit ? [parts[0], element('mark', parts[1]), parts[2]] : text || ' ';
    return element(TAGS[sign], element('span.gutter', sign), element('span.text', content));
  });
  return element('div.lines.code', lines);
}
