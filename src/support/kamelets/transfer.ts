import type { Parameter } from '../templates/template.js';
import {
  HAND_ON,
  headerFrom,
  type KameletFamily,
  optional,
  passedOn,
  required,
  type RouteKamelet,
  secret,
  taking,
} from './built-in.js';

const LOGIN = [required('username'), secret(required('password'))];

const SSH_LOGIN = [
  optional('username'),
  secret(optional('password')),
  optional('privateKeyFile'),
  secret(optional('privateKeyPassphrase')),
  optional('privateKeyUri'),
  optional('strictHostKeyChecking'),
  optional('useUserKnownHostsFile'),
];

const TRANSFER = [optional('passiveMode'), optional('binary'), optional('autoCreate')];

const server = (port: string): Parameter[] => [
  required('connectionHost'),
  optional('connectionPort', port),
];

const folderUri = (scheme: string): string =>
  `${scheme}:{{connectionHost}}:{{connectionPort}}/{{directoryName}}`;

function fileSource(scheme: string, port: string, login: readonly Parameter[]): RouteKamelet {
  const passed = [
    ...login,
    ...TRANSFER,
    optional('recursive'),
    optional('idempotent', 'true'),
    optional('delete'),
    optional('ignoreFileNotFoundOrPermissionError'),
  ];
  return {
    summary: `Reads the files of a folder over ${scheme.toUpperCase()}. The "file" header has the name.`,
    parameters: [...server(port), required('directoryName'), ...passed],
    from: {
      uri: folderUri(scheme),
      parameters: passedOn(passed),
      steps: [headerFrom('file', 'CamelFileName'), headerFrom('ce-file', 'CamelFileName'), HAND_ON],
    },
  };
}

function fileSink(scheme: string, port: string, login: readonly Parameter[]): RouteKamelet {
  const passed = [...login, ...TRANSFER, optional('fileExist')];
  return {
    summary: `Writes each message over ${scheme.toUpperCase()}, named by the "file" header.`,
    parameters: [...server(port), required('directoryName'), ...passed],
    from: taking(headerFrom('CamelFileName', 'file', 'ce-file'), {
      to: { uri: folderUri(scheme), parameters: passedOn(passed) },
    }),
  };
}

const IMAP = [...LOGIN, optional('fetchSize', '10'), optional('delay', '60000')];
const SMTP = [...LOGIN, optional('from'), optional('to'), optional('subject')];

const MAIL_FIELDS = ['Subject', 'From', 'To', 'Cc'];
const HEADER_CHOICES = ['useHeaderRecipients', 'useHeaderFrom', 'useHeaderSubject'].map((name) =>
  optional(name),
);

export const transfer: KameletFamily = {
  'ftp-source': fileSource('ftp', '21', LOGIN),
  'ftp-sink': fileSink('ftp', '21', LOGIN),
  'ftps-source': fileSource('ftps', '21', LOGIN),
  'ftps-sink': fileSink('ftps', '21', LOGIN),
  'sftp-source': fileSource('sftp', '22', SSH_LOGIN),
  'sftp-sink': fileSink('sftp', '22', SSH_LOGIN),
  'file-watch-source': {
    summary: 'Tells of changes to the files of a folder.',
    parameters: [required('filePath'), optional('events', 'CREATE,MODIFY,DELETE')],
    from: {
      uri: 'file-watch:{{filePath}}',
      parameters: { events: '{{events}}' },
      steps: [HAND_ON],
    },
  },
  'exec-sink': {
    summary: 'Runs a program with the arguments in the "args" header. Its output is the new body.',
    parameters: [required('executable')],
    from: taking(
      // The message chooses the arguments, and nothing else about the command.
      { removeHeaders: { pattern: 'CamelExec*' } },
      headerFrom('CamelExecCommandArgs', 'args', 'ce-args'),
      { to: { uri: 'exec:{{executable}}', parameters: { allowControlHeaders: 'true' } } },
    ),
  },
  'mail-imap-source': {
    summary: 'Reads unread mail over IMAP with TLS.',
    parameters: [...server('993'), ...IMAP],
    from: {
      uri: 'imaps:{{connectionHost}}:{{connectionPort}}',
      parameters: passedOn(IMAP),
      steps: [...MAIL_FIELDS.map((name) => headerFrom(`ce-${name.toLowerCase()}`, name)), HAND_ON],
    },
  },
  'mail-sink': {
    summary: 'Sends each message as a mail. The useHeader parameters let ce-to and its like count.',
    parameters: [...server('25'), ...SMTP, ...HEADER_CHOICES],
    from: taking(
      ...MAIL_FIELDS.map((name) => headerFrom(name, `ce-${name.toLowerCase()}`)),
      { removeHeaders: { pattern: 'ce-*' } },
      {
        to: {
          uri: 'smtp:{{connectionHost}}:{{connectionPort}}',
          parameters: passedOn([...SMTP, ...HEADER_CHOICES]),
        },
      },
    ),
  },
};
