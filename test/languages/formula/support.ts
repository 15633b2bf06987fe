import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';
import { Exchange } from '../../../src/core/exchange.js';
import { parameterText } from '../../../src/support/params/values.js';
import { startRoutes, validateRoutes } from '../../support/routes.js';

export const SEEDED = { seed: 7, numRuns: 300 };

const routeOf = (formula, index) => ({
  from: { uri: `direct:f${index}`, steps: [{ setBody: { formula } }] },
});

/**
 * Starts a route for each of {name: formula}, and gives a function for each. It takes parameters,
 * and `body`, and gives the result as text, or null. Its `value` gives the result as it is.
 */
export async function formulas(named, options) {
  const running = await startRoutes(JSON.stringify(Object.values(named).map(routeOf)), options);
  const evaluators = Object.keys(named).map((name, index) => {
    async function value({ body = null, ...parameters } = {}) {
      const exchange = new Exchange();
      exchange.body = body;
      exchange.variables.setAll(Object.entries(parameters));
      await running.application.send(`direct:f${index}`, exchange);
      if (exchange.exception) throw exchange.exception;
      return exchange.body;
    }
    const text = (given) =>
      value(given).then((body) => (body === null ? null : parameterText(body)));
    return [name, Object.assign(text, { value })];
  });
  return Object.fromEntries(evaluators);
}

export async function evaluate(formula, given, options) {
  return (await formulas({ formula }, options)).formula(given);
}

/** What `validate` says about a formula, each with the text from its position on. */
export async function faultsOf(formula, options) {
  const line = `            ${formula}`;
  const text = `- from:\n    uri: direct:a\n    steps:\n      - setBody:\n          formula: |-\n${line}\n`;
  return (await validateRoutes(text, options)).map(({ severity, message, column }) => ({
    severity,
    message,
    at: line.slice(column - 1),
  }));
}

export function keyPair(type, options) {
  return generateKeyPairSync(type, {
    ...options,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
}

/** A new RSA key with a self-signed certificate: {key, publicKey, cert, modulus}. */
export function rsaIdentity() {
  const { privateKey: key, publicKey } = keyPair('rsa', { modulusLength: 2048 });
  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.publicKeyFromPem(publicKey);
  certificate.serialNumber = '01';
  certificate.setSubject([{ name: 'commonName', value: 'Test' }]);
  certificate.setIssuer(certificate.subject.attributes);
  certificate.sign(forge.pki.privateKeyFromPem(key), forge.md.sha256.create());
  const cert = forge.pki.certificateToPem(certificate);
  return { key, publicKey, cert, modulus: certificate.publicKey.n.toString(16) };
}
