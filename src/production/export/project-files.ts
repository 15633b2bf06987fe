import { manifests } from './kubernetes.js';
import { fileKey, HOME, type Plan, USER_ID } from './plan.js';

const NODE_IMAGE = 'node:22-slim';

const lines = (...all: (string | false)[]): string =>
  `${all.filter((line) => line !== false).join('\n')}\n`;

const quoted = (word: string): string =>
  /^[\w./=:@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

function manifest(plan: Plan): string {
  const start = ['camelts', 'run', ...plan.arguments].map(quoted).join(' ');
  const { name, dependencies } = plan;
  const fields = { name, version: '1.0.0', private: true, scripts: { start }, dependencies };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

function dockerfile(plan: Plan): string {
  const command = ['node', 'node_modules/camelts/bin/camelts.js', 'run', ...plan.arguments];
  return lines(
    `FROM ${NODE_IMAGE}`,
    'ENV NODE_ENV=production',
    `WORKDIR ${HOME}`,
    `RUN chown ${USER_ID}:${USER_ID} ${HOME}`,
    `USER ${USER_ID}:${USER_ID}`,
    `COPY --chown=${USER_ID}:${USER_ID} package*.json ./`,
    `COPY --chown=${USER_ID}:${USER_ID} vendor vendor`,
    'RUN if [ -f package-lock.json ]; then npm ci --ignore-scripts; else npm install --ignore-scripts; fi \\',
    '  && npm cache clean --force',
    `COPY --chown=${USER_ID}:${USER_ID} . .`,
    `EXPOSE ${[...plan.ports.map(({ port }) => port), plan.managementPort].join(' ')}`,
    '# Not through npm, so that SIGTERM reaches camelts.',
    `CMD ${JSON.stringify(command)}`,
  );
}

export function secretCommand({ name, secretVariables, secretFiles }: Plan): string | undefined {
  const sources = [
    ...secretVariables.map((key) => `--from-literal=${key}="$${key}"`),
    ...secretFiles.map((file) => quoted(`--from-file=${fileKey(file)}=${file}`)),
  ];
  if (sources.length === 0) return undefined;
  return [`kubectl create secret generic ${name}`, ...sources].join(' \\\n  ');
}

function readme(plan: Plan): string {
  const secret = secretCommand(plan);
  const needed = [...plan.secretVariables, ...plan.secretFiles].map((one) => `\`${one}\``);
  const mounted = plan.mounts.map(({ kind, name }) => `${kind} \`${name}\``);
  return lines(
    `# ${plan.name}`,
    '',
    'Camel routes that run on camelts, a copy of which is in `vendor/`.',
    needed.length > 0 &&
      `These variables and files are secret, and not included: ${needed.join(', ')}.`,
    mounted.length > 0 && `The cluster must also have: ${mounted.join(', ')}.`,
    '',
    '## Run',
    '',
    '```sh',
    'npm install  # Keep the package-lock.json that this writes: it pins the indirect packages.',
    'npm start',
    '```',
    '',
    `Health is at \`${plan.healthPath}\` and metrics at \`${plan.metricsPath}\`, on port ${plan.managementPort}.`,
    '',
    '## Deploy',
    '',
    '```sh',
    `docker build -t ${quoted(plan.image)} .`,
    `docker push ${quoted(plan.image)}`,
    secret ?? false,
    'kubectl apply -f kubernetes/',
    '```',
  );
}

/** The files that an export adds to the user's, by name. */
export function projectFiles(plan: Plan): Record<string, string> {
  const unshipped = ['node_modules', '.env', ...plan.secretFiles];
  const kubernetes = Object.entries(manifests(plan));
  return {
    'package.json': manifest(plan),
    Dockerfile: dockerfile(plan),
    '.dockerignore': lines(...unshipped, '.git', '.npmrc', 'kubernetes'),
    '.gitignore': lines(...unshipped),
    'README.md': readme(plan),
    ...Object.fromEntries(kubernetes.map(([name, text]) => [`kubernetes/${name}`, text])),
  };
}
