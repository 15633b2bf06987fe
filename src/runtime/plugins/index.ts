import type { PluginTable } from '../../core/plugins.js';
import { beans } from './beans.js';
import { brokers } from './brokers.js';
import { databases } from './databases.js';
import { documents } from './documents.js';
import { errors } from './errors.js';
import { essentials } from './essentials.js';
import { expressions } from './expressions.js';
import { files } from './files.js';
import { flow } from './flow.js';
import { formats } from './formats.js';
import { http } from './http.js';
import { logging } from './logging.js';
import { params } from './params.js';
import { production } from './production.js';
import { rest } from './rest.js';
import { routing } from './routing.js';
import { scripting } from './scripting.js';
import { stateful } from './stateful.js';
import { templates } from './templates.js';
import { transfer } from './transfer.js';

/** Everything that camelts ships, a table a family. */
export const BUILT_IN: readonly PluginTable[] = [
  essentials,
  expressions,
  logging,
  http,
  files,
  routing,
  flow,
  stateful,
  errors,
  templates,
  scripting,
  formats,
  documents,
  beans,
  rest,
  params,
  databases,
  brokers,
  transfer,
  production,
];
