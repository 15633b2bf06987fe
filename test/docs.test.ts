import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const ROOT = path.join(import.meta.dirname, '..');

const pagesIn = (folder: string, recursive = true) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.join(ROOT, folder, name));

const proseOf = (page: string) => fs.readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

/** As GitHub names them. */
function anchorsOf(page: string) {
  const anchors = new Set<string>();
  for (const [heading] of proseOf(page).matchAll(/(?<=^#+ ).*/gm)) {
    const plain = heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, '');
    const name = plain.replaceAll(' ', '-');
    let anchor = name;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${name}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

function brokenLinks(page: string) {
  const links = proseOf(page)
    .replace(/(`+).+?\1/g, '')
    .matchAll(/(?<=\]\()(?!\w+:)[^)\s]+/g);
  return [...links]
    .filter(([link]) => {
      const [file, anchor] = link.split('#');
      const target = file ? path.resolve(page, '..', file) : page;
      return !fs.existsSync(target) || (anchor !== undefined && !anchorsOf(target).has(anchor));
    })
    .map(([link]) => `${path.relative(ROOT, page)}: ${link}`);
}

test('every relative link and anchor in the manual resolves', () => {
  const pages = ['docs', 'bench', 'routes-examples'].flatMap((folder) => pagesIn(folder));
  expect([...pagesIn('.', false), ...pages].flatMap(brokenLinks)).toEqual([]);
});

test('every example has a README', () => {
  const examples = path.join(ROOT, 'routes-examples');
  const without = fs
    .readdirSync(examples, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .filter(({ name }) => !fs.existsSync(path.join(examples, name, 'README.md')));
  expect(without.map(({ name }) => name)).toEqual([]);
});
