import { Exchange } from '../../src/core/exchange.js';
import { SourceFile } from '../../src/core/source.js';
import { Properties } from '../../src/dsl/properties.js';
import { createLog } from '../../src/logging/log.js';
import { Masker } from '../../src/logging/mask/masker.js';
import { Application } from '../../src/runtime/application.js';
import * as samples from './samples.js';

/* A target is {samples, run(text)}. `run` gives what is wrong, or nothing. */

// The loader turns whatever is thrown into a diagnostic, so a bug shows only by its wording.
const ENGINE_WORDING =
  /Cannot (read|set) propert|Cannot destructure|\w is not (a function|iterable|a constructor)$|Maximum call stack|Invalid (array|string|typed array) length|Invalid (time|count) value|Invalid code point|Cannot convert .* to (a BigInt|object|primitive)|converted to a BigInt|Cannot mix BigInt|BigInt (size|too)|URI malformed|Cannot use 'in'/m;
const ENGINE_ERRORS = [TypeError, RangeError, ReferenceError, SyntaxError, URIError];
const SECRET = 'Zq7hunter2Xv';
const PROPERTIES = {
  name: 'a',
  flag: 'true',
  nested: '{{name}}{{name}}',
  loop: '{{loop}}',
  'db.password': SECRET,
  'camelts.download': 'false',
  'camelts.limits.scriptTime': '200',
};

function sampleExchange(body) {
  const exchange = new Exchange();
  exchange.body = body;
  exchange.headers.setAll(Object.entries({ n: 2, s: 'a,b', list: [1, 'b'], map: { a: { b: 1 } } }));
  return exchange;
}

/** Loads a route file and, if there is a body, sends it to `direct:fuzz`. */
async function tryRoutes(folder, name, text, body) {
  const log = createLog({ level: 'error', json: true, destination: { write() {} } });
  const application = new Application({ log, folder });
  const properties = new Properties({ files: new Map(Object.entries(PROPERTIES)) });
  log.configure(properties);
  const checkOnly = body === undefined;
  const set = await application.load({
    files: [new SourceFile(name, text)],
    properties,
    checkOnly,
  });
  for (const { message, at } of set.diagnostics) {
    if (ENGINE_WORDING.test(message)) return `crash at load: ${message}`;
    if (!(at.offset >= 0 && at.offset <= text.length)) return `no position: ${message}`;
    if (log.mask(message).includes(SECRET)) return `leak: ${message}`;
  }
  if (checkOnly || !set.valid) return undefined;
  await application.activate(set);
  const exchange = sampleExchange(body);
  await application.send('direct:fuzz', exchange);
  await application.stop(100);
  const { exception } = exchange;
  const isBug =
    exception &&
    (ENGINE_ERRORS.includes(exception.constructor) || ENGINE_WORDING.test(exception.message));
  return isBug ? `crash: ${exception.message}` : undefined;
}

const masker = new Masker(true);
masker.addSecret(SECRET);

/** No text around a secret may keep the masker from finding it. */
function tryMasker(text) {
  const forms = [
    text + SECRET + text,
    `${text}\npassword=Plain7Word`,
    `${text}\n{"password": "Plain7Word"}`,
    `${text}\n<password>Plain7Word</password>`,
    `${text} ftp://me:Plain7Word@host/`,
  ];
  const leak = forms.findIndex((form) => /Zq7hunter2Xv|Plain7Word/.test(masker.mask(form)));
  return leak < 0 ? undefined : `leak in form ${leak}`;
}

/** `root` is the checkout, and `folder` an empty folder. Endpoints are checked, and never started. */
export function targets(root, folder) {
  const steps = (list, body) =>
    tryRoutes(
      folder,
      'r.yaml',
      JSON.stringify([{ from: { uri: 'direct:fuzz', steps: list } }]),
      body,
    );
  const [body] = samples.JSON_TEXTS;
  const language = (name, texts) => ({
    samples: texts,
    run: (text) => steps([{ setBody: { [name]: text } }], body),
  });
  const message = (step, texts) => ({ samples: texts, run: (text) => steps([step], text) });
  const file = (format) => ({
    samples: samples.routeFiles(root, format),
    run: (text) => tryRoutes(folder, `r.${format}`, text),
  });
  const uri = (text) => JSON.stringify([{ from: { uri: text, steps: [{ to: text }] } }]);
  return {
    uri: {
      samples: [...samples.URIS, 'timer:{{db.password}}?period={{db.password}}'],
      run: (text) => tryRoutes(folder, 'r.yaml', uri(text)),
    },
    placeholders: language('constant', samples.PLACEHOLDERS),
    simple: language('simple', samples.SIMPLE),
    condition: {
      samples: samples.SIMPLE,
      run: (text) => steps([{ filter: { simple: text, steps: [{ stop: {} }] } }], body),
    },
    groovy: language('groovy', samples.GROOVY),
    jsonpath: language('jsonpath', samples.JSONPATH),
    formula: language('formula', samples.formulas(root)),
    csv: message({ unmarshal: { csv: { useMaps: true } } }, samples.CSV),
    json: message({ unmarshal: { json: {} } }, samples.JSON_TEXTS),
    xml: message({ setBody: { xpath: 'string(/)' } }, samples.XML_TEXTS),
    masker: { samples: samples.LOG_TEXTS, run: tryMasker },
    yamlRoutes: file('yaml'),
    xmlRoutes: file('xml'),
  };
}
