import os from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { startRoutes } from '../../support/routes.js';
import { startSshd, startVsftpd } from './servers.js';

const sshLogin = ({ base }) => ({
  username: os.userInfo().username,
  privateKeyFile: `${base}/user`,
  privateKeyPassphrase: 'open sesame',
  useUserKnownHostsFile: false,
});

test.each([
  ['sftp', startSshd, sshLogin],
  ['ftp', startVsftpd, () => ({ username: 'anonymous', password: 'guest-word' })],
])('the %s source and sink Kamelets copy a file under its name', async (scheme, serve, login) => {
  const server = await serve();
  onTestFinished(server.stop);
  const [inbox, outbox] = [server.folder({ 'a.txt': 'hello' }), server.folder()];
  const kamelet = (role, { name }) => ({
    uri: `kamelet:${scheme}-${role}`,
    parameters: {
      connectionHost: '127.0.0.1',
      connectionPort: server.port,
      directoryName: name,
      ...login(server),
    },
  });
  const steps = [{ removeHeaders: { pattern: 'Camel*' } }, { to: kamelet('sink', outbox) }];
  await startRoutes(JSON.stringify([{ from: { ...kamelet('source', inbox), steps } }]));
  await expect.poll(outbox.files).toEqual({ 'a.txt': 'hello' });
});
