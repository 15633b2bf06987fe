import { createHash, createPrivateKey, X509Certificate } from 'node:crypto';
import net from 'node:net';
import forge from 'node-forge';
import { expect, test } from 'vitest';
import { selfSigned } from '../../../src/support/tls/self-signed.js';
import { startBackend } from '../../support/http.js';
import { freePort, startRoutes, validateRoutes } from '../../support/routes.js';

const [server, client] = [selfSigned(forge), selfSigned(forge)];

function pkcs12({ key, cert }) {
  const store = forge.pkcs12.toPkcs12Asn1(
    key ? forge.pki.privateKeyFromPem(key) : null,
    cert,
    'changeit',
    { algorithm: '3des' },
  );
  return Buffer.from(forge.asn1.toDer(store).getBytes(), 'binary');
}

function jks({ key, cert }) {
  const sha1 = (...pieces) => createHash('sha1').update(Buffer.concat(pieces)).digest();
  const int = (value, size = 4) => Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex');
  const sized = (bytes, size) => Buffer.concat([int(bytes.length, size), Buffer.from(bytes)]);
  const der = (tag, ...pieces) =>
    Buffer.concat([Buffer.from([tag, 0x82]), sized(Buffer.concat(pieces), 2)]);
  const password = Buffer.from('changeit', 'utf16le').swap16();
  const plain = createPrivateKey(key).export({ format: 'der', type: 'pkcs8' });
  const salt = Buffer.alloc(20, 7);
  let mask = salt;
  const masked = plain.map(
    (byte, at) => byte ^ (at % 20 ? mask : (mask = sha1(password, mask)))[at % 20],
  );
  const algorithm = Buffer.from('300e060a2b060104012a021101010500', 'hex');
  const sealed = der(0x30, algorithm, der(4, salt, masked, sha1(password, plain)));
  const content = Buffer.concat([
    ...[int(0xfeedfeed), int(2), int(1), int(1), sized('me', 2), int(0, 8), sized(sealed, 4)],
    ...[int(1), sized('X.509', 2), sized(new X509Certificate(cert).raw, 4)],
  ]);
  return Buffer.concat([content, sha1(password, Buffer.from('Mighty Aphrodite'), content)]);
}

const FILES = {
  'server.key': server.key,
  'server.crt': server.cert,
  'server.p12': pkcs12(server),
  'server.jks': jks(server),
  'trust.p12': pkcs12({ cert: server.cert }),
  'client.pem': client.cert + client.key,
};
const SECURE = '- from: {uri: "platform-http:/a", steps: [{setBody: {constant: secure}}]}\n';
const serving = (keyStore, more) => ({
  properties: {
    'camel.ssl.enabled': 'true',
    'camel.ssl.key-store': keyStore,
    'camel.ssl.keystorePassword': 'changeit',
    ...more,
  },
});

test.each([
  ['server.key, server.crt', 'server.crt'],
  ['server.p12', 'trust.p12'],
  ['server.jks', 'server.jks'],
])('serves with %s to a client that trusts %s', async (keyStore, trustStore) => {
  const element = `- sslContextParameters: {id: own, trustStore: ${trustStore}, trustStorePassword: changeit}`;
  const { ask, port } = await startRoutes(
    { ...FILES, 'route.yaml': SECURE + element },
    serving(keyStore),
  );
  expect(await ask(`https://127.0.0.1:${port}/a?sslContextParameters=#own`)).toBe('secure');
  await expect(ask(`https://127.0.0.1:${port}/a`)).rejects.toMatchObject({
    className: 'javax.net.ssl.SSLHandshakeException',
  });
});

test('a server on its own port requires the certificate that nested beans give a client', async () => {
  const port = await freePort();
  const jsse = 'org.apache.camel.support.jsse';
  const { ask } = await startRoutes({
    ...FILES,
    'route.yaml': `
- sslContextParameters: {id: door, keyStore: server.jks, keystorePassword: changeit, trustStore: client.pem, clientAuthentication: REQUIRE}
- sslContextParameters: {id: stranger, trustAllCertificates: true}
- beans:
    - {name: keys, type: ${jsse}.KeyStoreParameters, properties: {resource: client.pem}}
    - {name: managers, type: ${jsse}.KeyManagersParameters, properties: {keyStore: "#keys"}}
    - name: member
      type: ${jsse}.SSLContextParameters
      properties: {keyManagers: "#managers", trustManagers.keyStore.resource: server.crt}
- from: {uri: "jetty:https://127.0.0.1:${port}/a?sslContextParameters=#door", steps: [{setBody: {constant: in}}]}`,
  });
  expect(await ask(`https://127.0.0.1:${port}/a?sslContextParameters=#member`)).toBe('in');
  await expect(ask(`https://127.0.0.1:${port}/a?sslContextParameters=#stranger`)).rejects.toThrow();
});

test('TLS tunnels through a proxy, and a reload renews the certificate', async () => {
  const element = '- sslContextParameters: {id: own, trustStore: client.pem}';
  const files = { ...FILES, 'route.yaml': SECURE + element };
  const { ask, port, reload } = await startRoutes(files, serving('server.p12'));
  await reload(files, serving('client.pem').properties);
  const proxy = await startBackend();
  const tunnels = [];
  proxy.server.on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.on('error', () => undefined).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(net.connect(port, '127.0.0.1').on('error', () => undefined)).pipe(socket);
  });
  const via = `sslContextParameters=#own&proxyHost=127.0.0.1&proxyPort=${proxy.port}`;
  expect(await ask(`https://127.0.0.1:${port}/a?${via}`)).toBe('secure');
  expect(tunnels).toEqual([`127.0.0.1:${port}`]);
});

test.each([
  ['server.p12', 'wrong', 'password is wrong'],
  ['server.jks', 'wrong', 'password is wrong'],
  ['server.crt', 'changeit', 'private key'],
  ['route.yaml', 'changeit', 'not PEM'],
])('%s with the password %s is refused at load', async (keyStore, password, cause) => {
  const options = serving(keyStore, { 'camel.ssl.keystorePassword': password });
  const found = await validateRoutes({ ...FILES, 'route.yaml': SECURE }, options);
  expect(found).toMatchObject([
    { code: 'invalid-resource', message: expect.stringContaining(cause) },
  ]);
});
