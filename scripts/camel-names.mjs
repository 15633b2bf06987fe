// Writes src/dsl/camel-names.json from Camel's catalogue, so that diagnostics can tell a typo from
// a name that camelts lacks. Unzip the Maven artifact org.apache.camel:camel-catalog, then:
//   node scripts/camel-names.mjs FOLDER
import fs from 'node:fs';
import path from 'node:path';

const catalogue = path.join(process.argv[2], 'org/apache/camel/catalog');
const read = (folder) =>
  fs
    .readdirSync(path.join(catalogue, folder))
    .sort()
    .map((file) => JSON.parse(fs.readFileSync(path.join(catalogue, folder, file), 'utf8')));
const joined = (names) => [...new Set(names)].sort().join(' ');

const models = [...read('models'), ...read('models-app')];
const components = read('components');
const oneOf = (model, property) =>
  models.find((entry) => entry.model.name === model).properties[property].oneOf;
const optionsOf = (entry) =>
  Object.entries({ ...entry.componentProperties, ...entry.properties }).flatMap(([name, option]) =>
    option.kind === 'element' && name !== 'outputs' ? [name, ...(option.oneOf ?? [])] : [name],
  );

// The catalogue does not list what may stand at the top of a file.
const ELEMENTS =
  `beans dataFormats errorHandler from intercept interceptFrom interceptSendToEndpoint
  onCompletion onException rest restConfiguration route routeConfiguration routeTemplate
  sslContextParameters templatedRoute transformers validators`.split(/\s+/);

const names = {
  element: joined(ELEMENTS),
  step: joined(oneOf('route', 'outputs')),
  language: joined(oneOf('setBody', 'expression')),
  format: joined(oneOf('marshal', 'dataFormatType')),
  component: joined(
    components.flatMap(({ component }) => [
      component.scheme,
      ...(component.alternativeSchemes?.split(',') ?? []),
    ]),
  ),
  models: Object.fromEntries(models.map((entry) => [entry.model.name, joined(optionsOf(entry))])),
  components: Object.fromEntries(
    components.map((entry) => [entry.component.scheme, joined(optionsOf(entry))]),
  ),
};
const target = new URL('../src/dsl/camel-names.json', import.meta.url);
fs.writeFileSync(target, `${JSON.stringify(names, null, 2)}\n`);
