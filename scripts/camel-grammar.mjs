// Writes src/convert/camel-grammar.json from Camel's XML schema and catalogue, so that `transform`
// knows where each option stands in XML, also those that camelts lacks. Unzip the Maven artifact
// org.apache.camel:camel-catalog, then:
//   node scripts/camel-grammar.mjs FOLDER
import fs from 'node:fs';
import path from 'node:path';
import { SaxesParser } from 'saxes';

const catalogue = path.join(process.argv[2], 'org/apache/camel/catalog');
const read = (...parts) => fs.readFileSync(path.join(catalogue, ...parts), 'utf8');
const local = (name) => name?.replace(/^\w+:/, '');

function parse(text) {
  const open = [{ children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { ...attributes, tag: local(name), children: [] };
    open.at(-1).children.push(node);
    open.push(node);
  });
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}

const schema = parse(read('schemas/camel-xml-io.xsd'));
const named = (tag) =>
  new Map(schema.children.filter((node) => node.tag === tag).map((node) => [node.name, node]));
const complexTypes = named('complexType');
const elements = named('element');

/** The choices that recur, each known by one of its members. */
const GROUPS = { setBody: 'steps', simple: 'languages', json: 'formats' };
const groups = {};
const types = {};

/** The name of an element's type, which is then in `types`. Empty for plain text. */
function typeOf(element) {
  const { name, type, children } = elements.get(local(element.ref)) ?? element;
  const own = children.find(({ tag }) => tag === 'complexType');
  const declared = own ?? complexTypes.get(local(type));
  if (!declared) return '';
  const key = own ? name : declared.name;
  if (!types[key]) {
    const found = { attributes: [], children: [] };
    types[key] = {};
    gather(declared, found, false);
    const { attributes, children: inner, text } = found;
    types[key] = { attributes: attributes.join(' '), children: inner.join(' '), text };
  }
  return key;
}

function gather(node, found, withinRepeated) {
  const repeats = withinRepeated || node.maxOccurs === 'unbounded';
  const members = node.tag === 'choice' ? node.children.map(({ ref }) => local(ref)) : [];
  const group = GROUPS[members.find((name) => GROUPS[name])];
  if (group) {
    found.children.push(`#${group}`);
    if (groups[group]) return;
    groups[group] = {};
    for (const member of node.children) groups[group][local(member.ref)] = typeOf(member);
  } else if (node.tag === 'attribute') found.attributes.push(node.name);
  else if (node.tag === 'element')
    found.children.push(`${local(node.ref) ?? node.name}:${typeOf(node)}${repeats ? '*' : ''}`);
  else {
    if (node.tag === 'simpleContent') found.text = true;
    // XML has them as xmlns attributes, so the schema says nothing.
    if (node.name === 'namespaceAwareExpression')
      found.children.push(`namespace:${typeOf({ type: 'propertyDefinition', children: [] })}*`);
    const base = node.tag === 'extension' && complexTypes.get(local(node.base));
    if (base) gather(base, found, false);
    for (const child of node.children) gather(child, found, repeats);
  }
}

const TOP_LEVEL = `camel dataFormats errorHandler intercept interceptFrom interceptSendToEndpoint
  onCompletion onException rest restConfiguration route routeConfiguration routeTemplate
  templatedRoute transformers validators`.split(/\s+/);
groups.elements = Object.fromEntries(TOP_LEVEL.map((name) => [name, typeOf(elements.get(name))]));
groups.elements.sslContextParameters = 'sslContextParameters';
delete groups.languages.expressionDefinition;
delete groups.steps.route;

// The schema has most enums as text, so that they may be placeholders.
for (const folder of ['models', 'models-app', 'dataformats', 'languages']) {
  for (const file of fs.readdirSync(path.join(catalogue, folder)).sort()) {
    const { model, dataformat, language, properties } = JSON.parse(read(folder, file));
    const { modelJavaType, javaType } = model ?? dataformat ?? language;
    const className = (modelJavaType ?? javaType).split('.').at(-1).toLowerCase();
    const type = types[Object.keys(types).find((name) => name.toLowerCase() === className)];
    for (const [name, option] of Object.entries(properties))
      if (type && option.enum) (type.enums ??= {})[name] ??= option.enum.join(' ');
  }
}

const paths = fs
  .readdirSync(path.join(catalogue, 'components'))
  .sort()
  .map((file) => JSON.parse(read('components', file)).component)
  .map(({ scheme, syntax }) => [scheme, syntax.replace(/^[^:]*:?/, '')]);

const grammar = { ...groups, types, paths: Object.fromEntries(paths) };
const target = new URL('../src/convert/camel-grammar.json', import.meta.url);
fs.writeFileSync(target, `${JSON.stringify(grammar, null, 2)}\n`);
