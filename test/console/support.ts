import { expect } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { freePort, temporaryFolder } from '../support/routes.js';

export const SHOP = `- route:
    id: orders
    from:
      uri: platform-http:/orders
      steps:
        - unmarshal: { json: {} }
        - setVariable: { name: customer, simple: '\${body[customer]}' }
        - choice:
            when:
              - simple: '\${body[total]} > 100'
                steps:
                  - setHeader: { name: priority, constant: high }
                  - to: direct:charge
            otherwise:
              steps:
                - log: 'Small order'
        - marshal: { json: {} }
- route:
    id: charge
    from:
      uri: direct:charge
      steps:
        - validate: { simple: '\${body[total]} < 5000' }
        - setHeader: { name: receipt, simple: 'R-\${body[id]}' }
        - script: { simple: "\${body.put('status', 'paid')}" }
        - log: 'Charged \${variable.customer}'
`;

/** `camelts run --console` on a free loopback port. Adds `folder`, `url` and `page`, the console's URL. */
export async function runWithConsole(files, ...flags) {
  const folder = temporaryFolder(files);
  const port = await freePort();
  const args = ['run', '--console', `--port=${port}`, '--host=127.0.0.1', ...flags];
  const running = spawnCli(args, { cwd: folder });
  await running.waitFor(/The console is at/);
  await expect.poll(running.output).toMatch(/Started \d+ route|No routes are running/);
  const url = `http://127.0.0.1:${port}`;
  return Object.assign(running, { folder, url, page: `${url}/q/dev` });
}
