import { stringify } from 'yaml';
import { fileKey, HOME, type Plan, USER_ID } from './plan.js';

const MEMORY_MIB = 512;
const STARTUP_SECONDS = 120;

function volumesOf({ name, secretFiles, mounts }: Plan): { volumes: object[]; mounted: object[] } {
  const named = mounts.map((mount, index) => ({ ...mount, volume: `${mount.kind}-${index + 1}` }));
  return {
    volumes: [
      { name: 'tmp', emptyDir: {} },
      ...(secretFiles.length > 0 ? [{ name: 'files', secret: { secretName: name } }] : []),
      ...named.map((one) =>
        one.kind === 'secret'
          ? { name: one.volume, secret: { secretName: one.name } }
          : { name: one.volume, configMap: { name: one.name } },
      ),
    ],
    mounted: [
      { name: 'tmp', mountPath: '/tmp' },
      ...secretFiles.map((file) => ({
        name: 'files',
        mountPath: `${HOME}/${file}`,
        subPath: fileKey(file),
        readOnly: true,
      })),
      ...named.map((one) => ({
        name: one.volume,
        mountPath: `/etc/camel/conf.d/_${one.kind}s/${one.name}`,
        readOnly: true,
      })),
    ],
  };
}

function container(plan: Plan, volumeMounts: object[]): object {
  const { name, workers } = plan;
  const probe = (kind: string, periodSeconds: number, failureThreshold: number): object => ({
    httpGet: { path: `${plan.healthPath}/${kind}`, port: 'management' },
    periodSeconds,
    timeoutSeconds: 3,
    failureThreshold,
  });
  return {
    name,
    image: plan.image,
    ports: [
      ...plan.ports.map(({ name: label, port }) => ({ name: label, containerPort: port })),
      { name: 'management', containerPort: plan.managementPort },
    ],
    env: [
      { name: 'OTEL_SERVICE_NAME', value: name },
      ...plan.secretVariables.map((key) => ({
        name: key,
        valueFrom: { secretKeyRef: { name, key } },
      })),
    ],
    // Not readiness: a broker that is down is no reason to restart.
    startupProbe: probe('live', 1, STARTUP_SECONDS),
    livenessProbe: probe('live', 10, 6),
    readinessProbe: probe('ready', 2, 2),
    resources: {
      requests: { cpu: `${100 * workers}m`, memory: `${(MEMORY_MIB / 4) * workers}Mi` },
      limits: { cpu: String(workers), memory: `${MEMORY_MIB * workers}Mi` },
    },
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
    volumeMounts,
  };
}

/** The manifests by file name. None of them is a Secret. */
export function manifests(plan: Plan): Record<string, string> {
  const { name, replicas, ports } = plan;
  const labels = { 'app.kubernetes.io/name': name };
  const metadata = { name, labels };
  const selector = { matchLabels: labels };
  const { volumes, mounted } = volumesOf(plan);
  const annotations = {
    'prometheus.io/scrape': 'true',
    'prometheus.io/port': String(plan.managementPort),
    'prometheus.io/path': plan.metricsPath,
  };
  const pod = {
    terminationGracePeriodSeconds: plan.graceSeconds,
    automountServiceAccountToken: false,
    securityContext: {
      runAsNonRoot: true,
      runAsUser: USER_ID,
      runAsGroup: USER_ID,
      seccompProfile: { type: 'RuntimeDefault' },
    },
    containers: [container(plan, mounted)],
    volumes,
  };
  const strategy = plan.mayOverlap
    ? { type: 'RollingUpdate', rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
    : { type: 'Recreate' };
  const template = { metadata: { labels, annotations }, spec: pod };
  const servicePorts = ports.map((one) => ({ ...one, targetPort: one.name }));
  const write = (apiVersion: string, kind: string, spec: object): string =>
    // Kubernetes reads YAML 1.1, in which `on` and `no` need quotes.
    stringify(
      { apiVersion, kind, metadata, spec },
      { aliasDuplicateObjects: false, version: '1.1' },
    );
  return {
    'deployment.yaml': write('apps/v1', 'Deployment', { replicas, selector, strategy, template }),
    ...(ports.length > 0 && {
      'service.yaml': write('v1', 'Service', { selector: labels, ports: servicePorts }),
    }),
    ...(replicas > 1 && {
      'budget.yaml': write('policy/v1', 'PodDisruptionBudget', { maxUnavailable: 1, selector }),
    }),
  };
}
