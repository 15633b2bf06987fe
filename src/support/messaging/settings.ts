import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';
import { byteSize, duration } from '../../core/options.js';

export const brokerWait = defineSetting({
  key: 'camelts.limits.brokerWait',
  summary: 'How long a send keeps trying to reach a broker. Kafka has deliveryTimeoutMs instead.',
  schema: duration().min(0).default(2000),
});

export const brokerBacklog = defineSetting({
  key: 'camelts.limits.brokerBacklog',
  summary: 'How many messages may wait for a route whose broker takes no acknowledgements.',
  schema: z.int().min(1).default(10_000),
});

export const failedFolder = defineSetting({
  key: 'camelts.messaging.failedFolder',
  summary: 'Where failed messages are kept if their broker has no place for them.',
  schema: z.string().default('.camelts/failed'),
});

export const failedFileSize = defineSetting({
  key: 'camelts.limits.failedFileSize',
  summary: "How large one route's file of failed messages may grow.",
  schema: byteSize().default(256 * 1024 * 1024),
});
