import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { readFolder, temporaryFolder, writeFiles } from '../support/routes.js';
import { faultsOf, startEach } from './support.js';

vi.setConfig({ testTimeout: 60_000 });

const sheet = (content, version = '1.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n${content}\n</xsl:stylesheet>`;
const atRoot = (content) => `<xsl:template match="/">${content}</xsl:template>`;
const TEXT = '<xsl:output method="text"/>';

test('xslt takes parameters, includes and documents, and reloads an include', async () => {
  const unit = (name) => sheet(`<xsl:template name="unit">${name}</xsl:template>`);
  const { ask, again, logs } = await startEach([[{ to: 'xslt:xsl/total.xsl' }]], {
    'xsl/total.xsl': sheet(`${TEXT}<xsl:include href="unit.xsl"/><xsl:param name="who"/>
      ${atRoot(`<xsl:message>adding</xsl:message>
        <xsl:value-of select="concat($who, ' ', sum(//n) * document('rate.xml'))"/>
        <xsl:call-template name="unit"/>`)}`),
    'xsl/unit.xsl': unit('kr'),
    'xsl/rate.xml': '<rate>2</rate>',
  });
  const body = '<a><n>5000000</n><n>0.25</n></a>';
  expect(await ask(0, body, { who: 'Liv' })).toBe('Liv 10000000.5kr');
  expect(JSON.stringify(logs)).toContain('adding');
  await again({ 'xsl/unit.xsl': unit('EUR') });
  expect(await ask(0, body, { who: 'Liv' })).toBe('Liv 10000000.5EUR');
});

test('xslt lays out XML and HTML as the JDK does', async () => {
  const { ask } = await startEach([[{ to: 'xslt:xml.xsl' }], [{ to: 'xslt:html.xsl' }]], {
    'xml.xsl': sheet(`<xsl:output indent="yes"/>${atRoot('<a><b/></a>')}`),
    'html.xsl': sheet(atRoot('<html><br/></html>')),
  });
  expect(await ask(0, '<a/>')).toBe('<?xml version="1.0" encoding="UTF-8"?><a>\n    <b/>\n</a>\n');
  expect(await ask(1, '<a/>')).toMatch(/^<html>\s*<br>\s*<\/html>/);
});

test('XSLT 1.0 takes a node where a function wants a number', async () => {
  const select = "concat(format-number(a/@p, '0.00'), ' ', round(a/@p), ' ', substring('xyz', a))";
  const { ask } = await startEach([[{ to: 'xslt:a.xsl' }]], {
    'a.xsl': sheet(TEXT + atRoot(`<xsl:value-of select="${select}"/>`)),
  });
  expect(await ask(0, '<a p="9.5">2</a>')).toBe('9.50 10 yz');
});

test('a stylesheet reads no address, and writes only the result', async () => {
  const { ask, folder } = await startEach(
    [[{ to: 'xslt-saxon:read.xsl' }], [{ to: 'xslt-saxon:write.xsl' }]],
    {
      'read.xsl': sheet(TEXT + atRoot('<xsl:value-of select="unparsed-text(/a)"/>'), '3.0'),
      'write.xsl': sheet(
        atRoot('<xsl:result-document href="{/a}"><b/></xsl:result-document>'),
        '3.0',
      ),
      'note.txt': 'near',
    },
  );
  expect(await ask(0, '<a>note.txt</a>')).toBe('near');
  for (const place of ['http://127.0.0.1/a', import.meta.url])
    await expect(ask(0, `<a>${place}</a>`)).rejects.toThrow(/read\.xsl/);
  await expect(ask(1, `<a>file://${folder}/out.xml</a>`)).rejects.toThrow(/write\.xsl/);
  expect(readFolder(folder)['out.xml']).toBeUndefined();
});

test('xslt-saxon reads JSON, and writes bytes and files in the declared encoding', async () => {
  const { send, folder } = await startEach(
    [[{ to: 'xslt-saxon:a.xsl?useJsonBody=true&output=file' }]],
    {
      'a.xsl': sheet(
        `<xsl:output encoding="ISO-8859-1"/>${atRoot('<a><xsl:value-of select="upper-case(/*/*)"/></a>')}`,
        '3.0',
      ),
    },
  );
  const { body, exception } = await send(0, '{"port":"tromsø"}', {
    CamelXsltFileName: 'out/a.xml',
  });
  expect(exception).toBeUndefined();
  expect(body.toString('latin1')).toBe('<?xml version="1.0" encoding="ISO-8859-1"?><a>TROMSØ</a>');
  expect(Object.keys(readFolder(folder))).toContain('out/a.xml');
});

test('the Xslt strategy merges the parts of a split', async () => {
  const { ask } = await startEach(
    [[{ split: { xpath: '/a/b', aggregationStrategy: 'merge', steps: [{ log: 'part' }] } }]],
    {
      'route-beans.yaml': `- beans:
    - name: merge
      type: org.apache.camel.component.xslt.XsltAggregationStrategy
      constructors: {0: merge.xsl}`,
      'merge.xsl': sheet(`<xsl:output omit-xml-declaration="yes"/><xsl:param name="new-exchange"/>
      ${atRoot('<b><xsl:value-of select="/b + $new-exchange/b"/></b>')}`),
    },
  );
  expect(await ask(0, '<a><b>1</b><b>2</b><b>4</b></a>')).toBe('<b>7</b>');
});

test.each([
  [
    `\n${atRoot('\n<xsl:value-of select="1 +"/>')}`,
    { code: 'invalid-resource', file: 'a.xsl', line: 4 },
  ],
  ['<xsl:include href="b.xsl"/>', { code: 'invalid-resource', file: 'b.xsl', line: 2 }],
  ['<xsl:include href="none.xsl"/>', { code: 'unresolved', file: 'a.xsl', line: 2 }],
  [atRoot('<a xmlns:u="java:java.util.UUID" b="{u:randomUUID()}"/>'), { code: 'needs-java' }],
])('the stylesheet %j is a fault at load', async (content, fault) => {
  const files = { 'a.xsl': sheet(content), 'b.xsl': sheet(atRoot('<xsl:nope/>')) };
  expect(await faultsOf([{ to: 'xslt:a.xsl' }], files)).toMatchObject([fault]);
});

const printing = (version, selects, declarations = '') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema">
    ${declarations}<xsl:output method="text"/>
    <xsl:template match="/">${selects.map((select) => `<xsl:value-of select="${select}"/>`).join('|')}</xsl:template>
  </xsl:stylesheet>`;

test('numbers and times print as in Java', async () => {
  const amounts = ['9.999', '0.125', '2.675', '0.0000001', '/a'].map(
    (n) => `format-number(${n}, '#,##0.00')`,
  );
  const european =
    '<xsl:decimal-format name="eu" decimal-separator="," grouping-separator="." NaN="-"/>';
  const { ask } = await startEach([[{ to: 'xslt:one.xsl' }], [{ to: 'xslt-saxon:three.xsl' }]], {
    'one.xsl': printing(
      '1.0',
      [
        ...amounts,
        "format-number(0, '#.##')",
        "format-number(9.999, '0.00E0')",
        "format-number(/a, '#.##0,0', 'eu')",
        "format-number(/b, '0', 'eu')",
      ],
      european,
    ),
    'three.xsl': printing('3.0', [...amounts, "format-time(xs:time('09:30:00'), '[s].[f001]')"]),
  });
  expect(await ask(0, '<a>-1234.5</a>')).toBe('10.00|0.12|2.67|0.00|-1,234.50|0|1.00E1|-1.234,5|-');
  expect(await ask(1, '<a>-1234.5</a>')).toBe('10.00|0.12|2.68|0.00|-1,234.50|00.000');
});

test('a compiled stylesheet serves the next process, until it or what it includes changes', async () => {
  const part = (word) => printing('1.0', [`'${word}'`]);
  const cwd = temporaryFolder({
    'route.yaml':
      '- from: {uri: "timer:a?repeatCount=1&delay=0", steps: [{setBody: {constant: <a/>}}, {to: "xslt:main.xsl"}, {log: "Says ${body}"}]}',
    'application.properties': 'camelts.stylesheetCache=kept',
    'main.xsl':
      '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:include href="part.xsl"/></xsl:stylesheet>',
    'part.xsl': part('first'),
  });
  async function run() {
    const running = spawnCli(['run', 'route.yaml'], { cwd });
    await running.waitFor(/Says \w+/);
    await running.kill();
    const [name] = fs.readdirSync(`${cwd}/kept`);
    const file = `${cwd}/kept/${name}`;
    return {
      word: /Says (\w+)/.exec(running.stdout)[1],
      file,
      entry: fs.readFileSync(file, 'utf8'),
    };
  }
  const first = await run();
  // An entry holds the time at which it was compiled.
  expect(await run()).toEqual({ ...first, word: 'first' });
  writeFiles(cwd, { 'part.xsl': part('second') });
  const { word, file, entry } = await run();
  expect(word).toBe('second');
  fs.writeFileSync(file, entry.replace('"second"', '"damaged"'));
  expect((await run()).word).toBe('second');
});

test('XSLT 1.0 sums as Xalan does, and has its nodeset but not its other extensions', async () => {
  const withXalan = (...selects) =>
    printing('1.0', selects, '<xsl:variable name="v"><b>1</b><b>2</b></xsl:variable>').replace(
      'xmlns:xs=',
      'xmlns:x="http://xml.apache.org/xalan" $&',
    );
  const { ask } = await startEach([[{ to: 'xslt:a.xsl' }]], {
    'a.xsl': withXalan('sum(/a)', 'sum(x:nodeset($v)/b)', 'sum(/none)'),
  });
  expect(await ask(0, '<a/>')).toBe('NaN|3|0');
  expect(
    await faultsOf([{ to: 'xslt:b.xsl' }], { 'b.xsl': withXalan('x:tokenize(/a)') }),
  ).toMatchObject([{ severity: 'warning', code: 'unsupported', file: 'b.xsl', line: 3 }]);
});
