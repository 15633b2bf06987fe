import { randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { toBytes } from '../../../src/core/convert.js';
import { FAIL, from } from '../../components/sql/suite.js';
import { freePort, startRoutes, validateRoutes } from '../../support/routes.js';
import { startRelay, startServer } from '../support/servers.js';

const KEYS = 'accessKey=S3RVER&secretKey=S3RVER';
const SOON = 'initialDelay=0&delay=10';
let [server, port, folder] = [];

beforeAll(async () => {
  // Every endpoint here has keys; this holds even if one day one has none.
  vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
  [port, folder] = [await freePort(), fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-s3-'))];
  // s3rver makes its continuation tokens with DES.
  const args = ['--openssl-legacy-provider', 'node_modules/s3rver/bin/s3rver.js', '--silent'];
  server = await startServer(
    process.execPath,
    [...args, '-d', folder, '-a', '127.0.0.1', '-p', `${port}`],
    { port },
  );
});

afterAll(async () => {
  vi.unstubAllEnvs();
  await server?.stop();
  fs.rmSync(folder, { recursive: true, force: true });
});

const aws = (bucket, more = '', at = port) =>
  `aws2-s3:${bucket}?${KEYS}&region=us-east-1&autoCreateBucket=true&overrideEndpoint=true&forcePathStyle=true&uriEndpointOverride=http://127.0.0.1:${at}&${more}`;

async function startBucket(routesFor = () => [], more = '') {
  const bucket = randomUUID();
  const base = [from('direct:s3', { to: aws(bucket, more) })];
  const running = await startRoutes(JSON.stringify(base));
  const call = async (operation, headers, body) => {
    const exchange = await running.send('direct:s3', body, {
      CamelAwsS3Operation: operation,
      ...headers,
    });
    if (exchange.exception) throw exchange.exception;
    return exchange;
  };
  const put = (key, body, headers) => call(null, { CamelAwsS3Key: key, ...headers }, body);
  const keys = async (name) =>
    (await call('listObjects', { CamelAwsS3OverrideBucketName: name })).body.map(({ key }) => key);
  const go = async () => {
    const found = await running.reload(JSON.stringify([...base, ...routesFor(bucket)]));
    expect(found.filter(({ severity }) => severity === 'error')).toEqual([]);
  };
  const said = (words) =>
    running.logs.map(({ message, msg }) => message ?? msg).filter((text) => words.test(text));
  return { ...running, bucket, call, put, keys, go, said };
}

it('stores, describes, copies, links to and deletes objects', async () => {
  const { bucket, call, put, keys } = await startBucket();
  const object = { CamelAwsS3Key: 'in/é a.txt' };
  await put(object.CamelAwsS3Key, 'abcdef', {
    CamelAwsS3ContentType: 'text/plain',
    CamelAwsS3Metadata: { partner: 'acme' },
  });
  const { body, headers } = await call('getObject', object);
  expect([
    `${body}`,
    headers.get('CamelAwsS3ContentType'),
    headers.get('CamelAwsS3Metadata'),
  ]).toEqual(['abcdef', 'text/plain', { partner: 'acme' }]);
  expect(
    `${(await call('getObjectRange', { ...object, CamelAwsS3RangeStart: 1, CamelAwsS3RangeEnd: 2 })).body}`,
  ).toBe('bc');
  expect(await (await fetch((await call('createDownloadLink', object)).body)).text()).toBe(
    'abcdef',
  );
  await call('copyObject', {
    ...object,
    CamelAwsS3BucketDestinationName: bucket,
    CamelAwsS3DestinationKey: 'copy',
  });
  await call('deleteObject', object);
  expect(await keys()).toEqual(['copy']);
  await expect(call('getObject', object)).rejects.toMatchObject({
    className: expect.stringMatching(/NoSuchKeyException$/),
  });
  await expect(put('../other/x', 'x')).rejects.toThrow('cannot hold');
  await expect(put(null, 'x')).rejects.toThrow('keyName must be set');
});

it('moves a large object in parts, and streams it on', async () => {
  const { call, put, keys, go } = await startBucket(
    (bucket) => [
      from(
        aws(bucket, `${SOON}&prefix=big`),
        { setHeader: { name: 'CamelAwsS3Key', constant: 'copy' } },
        { to: aws(bucket) },
      ),
    ],
    'multiPartUpload=true&partSize=5242880',
  );
  const content = randomBytes(11 * 1024 * 1024);
  await put('big', content);
  await go();
  await expect.poll(keys).toEqual(['copy']);
  const link = (await call('createDownloadLink', { CamelAwsS3Key: 'copy' })).body;
  expect(Buffer.from(await (await fetch(link)).arrayBuffer()).equals(toBytes(content))).toBe(true);
});

it('moves an object only after its route, and gets past one that fails', async () => {
  const move = (bucket) =>
    `moveAfterRead=true&destinationBucket=${bucket}&destinationBucketPrefix=done/&removePrefixOnMove=true&prefix=in/`;
  const { put, keys, go } = await startBucket((bucket) => [
    from(aws(bucket, `${SOON}&maxMessagesPerPoll=1&${move(bucket)}`), {
      filter: { simple: "${body} == 'a'", steps: [FAIL] },
    }),
  ]);
  for (const name of ['a', 'b', 'c']) await put(`in/${name}`, name);
  await go();
  await expect.poll(keys).toEqual(['done/b', 'done/c', 'in/a']);
});

it('does not delete an object that was replaced while its route ran', async () => {
  const replace = (bucket) => ({
    filter: {
      simple: "${body} == 'old'",
      steps: [{ setBody: { constant: 'new' } }, { to: aws(bucket) }],
    },
  });
  const { put, keys, go, said } = await startBucket((bucket) => [
    from(aws(bucket, SOON), { log: 'got ${body}' }, replace(bucket)),
  ]);
  await put('a', 'old');
  await go();
  await expect.poll(keys).toEqual([]);
  expect(said(/^got/)).toEqual(['got old', 'got new']);
});

it('waits for a server that is down', async () => {
  const relay = await startRelay(port);
  onTestFinished(() => relay.close());
  relay.down();
  const { put, keys, go, said } = await startBucket((bucket) => [
    from(aws(bucket, SOON, relay.port), { log: 'got ${body}' }),
  ]);
  await put('a', 'late');
  await go();
  await expect.poll(() => said(/keeps trying/).length).toBeGreaterThan(0);
  relay.up();
  await expect.poll(keys).toEqual([]);
  expect(said(/^got/)).toEqual(['got late']);
});

it("speaks minio's names, as a producer and a poller", async () => {
  const minio = (bucket) => `minio:${bucket}?endpoint=http://127.0.0.1:${port}&${KEYS}`;
  const { ask, keys, go } = await startBucket((bucket) => [
    from('direct:put', { to: `${minio(bucket)}&keyName=\${header.name}` }),
    from(
      'direct:take',
      { pollEnrich: { constant: minio(bucket), timeout: 0 } },
      { setBody: { simple: '${header.CamelMinioObjectName}=${body}' } },
    ),
  ]);
  await go();
  for (const name of ['a/nested', 'top']) await ask('direct:put', 'x', { name });
  expect(await ask('direct:take')).toBe('top=x');
  expect(await keys()).toEqual(['a/nested']);
});

it('has source and sink Kamelets', async () => {
  const [other, url] = [randomUUID(), `http://127.0.0.1:${port}`];
  const s3 = (role, name) =>
    `kamelet:aws-s3-${role}?bucketNameOrArn=${name}&${KEYS}&region=us-east-1&overrideEndpoint=true&forcePathStyle=true&uriEndpointOverride=${url}`;
  const minio = (role) =>
    `kamelet:minio-${role}?bucketName=${other}&${KEYS}&endpoint=${url}&autoCreateBucket=true`;
  const { put, keys, go } = await startBucket((bucket) => [
    from(`${s3('source', bucket)}&prefix=in`, { to: minio('sink') }),
    from(
      minio('source'),
      { setHeader: { name: 'file', constant: 'out' } },
      { to: s3('sink', bucket) },
    ),
  ]);
  await put('in', 'x');
  await go();
  await expect.poll(keys).toEqual(['out']);
});

it('never looks for credentials unasked', async () => {
  const found = await validateRoutes(JSON.stringify([from('direct:a', { to: 'aws2-s3:a' })]));
  expect(found).toMatchObject([{ message: expect.stringContaining('has no credentials') }]);
});
