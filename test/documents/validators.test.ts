import { diag } from 'libxml2-wasm';
import { expect, onTestFinished, test } from 'vitest';
import { faultsOf, startEach } from './support.js';

const xsd = (content) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${content}\n</xs:schema>`;
const ports = (name) =>
  xsd(`<xs:simpleType name="Port"><xs:restriction base="xs:string">
    <xs:enumeration value="${name}"/></xs:restriction></xs:simpleType>`);
const SCHEMAS = {
  'my schemas/trip.xsd': xsd(`<xs:include schemaLocation="parts/port.xsd"/>
    <xs:element name="trip"><xs:complexType><xs:sequence>
      <xs:element name="to" type="Port"/></xs:sequence></xs:complexType></xs:element>`),
  'my schemas/parts/port.xsd': Buffer.from(`\ufeff${ports('Tromsø')}`, 'utf16le'),
};
const TRIP = [{ to: 'validator:my schemas/trip.xsd' }];

test('a failed XSD validation says where, and what was expected', async () => {
  const { ask, again } = await startEach([TRIP], SCHEMAS);
  const latin = '<?xml version="1.0" encoding="ISO-8859-1"?><trip><to>Tromsø</to></trip>';
  await expect(ask(0, Buffer.from(latin, 'latin1'))).resolves.toContain('<trip>');
  await expect(ask(0, '<trip>\n<to>Oslo</to></trip>')).rejects.toThrow(
    /line 2, \/trip\/to: .*'Oslo' is not an element of the set \{'Tromsø'\}/,
  );
  await expect(ask(0, '<trip><to></trip>')).rejects.toThrow(/line 1, column 17/);
  await expect(ask(0, '<trip>'.repeat(3000))).rejects.toThrow('xmlNesting');
  await expect(ask(0, null)).rejects.toThrow('no body');

  expect(await again({ 'my schemas/parts/port.xsd': ports('Oslo') })).toEqual([]);
  await expect(ask(0, '<trip><to>Oslo</to></trip>')).resolves.toContain('Oslo');
});

test('no document or schema stays in WebAssembly memory', async () => {
  diag.configure({ enabled: true });
  onTestFinished(() => diag.configure({ enabled: false }));
  const { send, application } = await startEach([TRIP], SCHEMAS);
  for (const body of ['<trip><to>Tromsø</to></trip>', '<trip/>', '<trip']) await send(0, body);
  await application.stop(2000);
  expect(diag.report()).toEqual({});
});

test.each([
  ['\n<xs:element name="a" type="Nope"/>', { code: 'invalid-resource', file: 'a.xsd', line: 3 }],
  ['<xs:include schemaLocation="broken.xsd"/>', { code: 'invalid-resource', file: 'broken.xsd' }],
  ['<xs:include schemaLocation="wrong.xsd"/>', { file: 'wrong.xsd', line: 2 }],
  ['<xs:include schemaLocation="none.xsd"/>', { code: 'unresolved', file: 'a.xsd', line: 2 }],
  [
    '<xs:import namespace="urn:b" schemaLocation="http://127.0.0.1/b.xsd"/>',
    { code: 'unsupported' },
  ],
])('the schema %j is a fault at load', async (content, fault) => {
  const files = {
    'a.xsd': xsd(content),
    'broken.xsd': '<xs:schema',
    'wrong.xsd': xsd('<xs:nope/>'),
  };
  expect(await faultsOf([{ to: 'validator:a.xsd' }], files)).toMatchObject([fault]);
});

test('rng checks a header against a grammar with an include', async () => {
  const grammar = (content) =>
    `<grammar xmlns="http://relaxng.org/ns/structure/1.0">${content}</grammar>`;
  const { ask } = await startEach([[{ to: 'rng:trip.rng?headerName=trip' }]], {
    'trip.rng': grammar(
      '<include href="to.rng"/><start><element name="trip"><ref name="to"/></element></start>',
    ),
    'to.rng': grammar('<define name="to"><element name="to"><text/></element></define>'),
  });
  expect(await ask(0, 'kept', { trip: '<trip><to/></trip>' })).toBe('kept');
  await expect(ask(0, '', { trip: '<trip><from/></trip>' })).rejects.toThrow(/line 1.*from/);
  await expect(ask(0, '')).rejects.toThrow('no header "trip"');
});

test.each([
  { $schema: 'http://json-schema.org/draft-04/schema#', id: 'urn-less.json' },
  { $schema: 'http://json-schema.org/draft-07/schema#', $id: 'https://example.org/s/trip.json' },
  { $schema: 'https://json-schema.org/draft/2020-12/schema' },
  {},
])('json-validator follows references under %j', async (head) => {
  const properties = { stops: { type: 'array', items: { $ref: 'parts/port.yaml' } } };
  const { ask } = await startEach([[{ to: 'json-validator:trip.json' }]], {
    'trip.json': JSON.stringify({ ...head, required: ['id'], properties }),
    'parts/port.yaml': 'enum: [Oslo]',
  });
  expect(await ask(0, '{"id":1,"stops":["Oslo"]}')).toContain('Oslo');
  await expect(ask(0, { stops: ['Oslo', 'Rome'] })).rejects.toThrow(
    /\$: must have required property 'id'; \$\.stops\[1\]: .*\["Oslo"\]/,
  );
  await expect(ask(0, '{\n,')).rejects.toThrow('line 2, column 1');
});

test.each([
  ['{\n"type": "text"}', { code: 'invalid-resource', file: 'a.json', line: 2 }],
  ['{\n\n"type": }', { code: 'invalid-resource', file: 'a.json', line: 3 }],
  ['{\n"$ref": "#/$defs/none"}', { code: 'invalid-resource', line: 2 }],
  ['{"$ref": "http://127.0.0.1/b.json"}', { code: 'unsupported' }],
])('the JSON Schema %j is a fault at load', async (schema, fault) => {
  expect(await faultsOf([{ to: 'json-validator:a.json' }], { 'a.json': schema })).toMatchObject([
    fault,
  ]);
});
