import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import ssh from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { validateRoutes } from '../../support/routes.js';
import { route, start } from '../file/support.js';

/** An SSH server that takes one password by one method, and then never answers. */
async function silentServer(method) {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const hostKeys = [privateKey.export({ type: 'sec1', format: 'pem' })];
  const server = new ssh.Server({ hostKeys }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (login) => {
      const check = (password) =>
        login.username === 'me@work' && password === 'p&ss word'
          ? login.accept()
          : login.reject([method]);
      if (login.method !== method) login.reject([method]);
      else if (method === 'password') check(login.password);
      else login.prompt('Password:', ([answer]) => check(answer));
    });
    client.on('session', (accept) => accept().on('sftp', (open) => open().on('LSTAT', () => {})));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ['password', 'p&ss word', 'has not answered for 2000 ms'],
  ['keyboard-interactive', 'wrong one', 'refuses the user name, password or key'],
  ['keyboard-interactive', 'p&ss word', 'has not answered for 2000 ms'],
])('logs in by %s with "%s"', async (method, password, outcome) => {
  const uri = `sftp:me@work@127.0.0.1:${await silentServer(method)}/in`;
  const parameters = {
    password,
    timeout: outcome.includes('2000') ? 2000 : 30_000,
    useUserKnownHostsFile: false,
  };
  const { ask } = await start([route('direct:a', { to: { uri, parameters } })]);
  await expect(ask('direct:a', 'x')).rejects.toThrow(outcome);
});

test.each([
  [{ password: 'secret\r\nDELE x' }, 'cannot hold a line break'],
  [{ readLock: 'markerFile' }, 'cannot do readLock=markerFile'],
  [{ useList: false }, 'needs fileName'],
])('ftp refuses %o', async (parameters, message) => {
  const routes = [{ from: { uri: 'ftp:127.0.0.1/in', parameters, steps: [{ log: 'x' }] } }];
  const [problem] = await validateRoutes(JSON.stringify(routes));
  expect(problem.message).toContain(message);
});
