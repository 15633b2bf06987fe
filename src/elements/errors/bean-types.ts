import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { DEAD_LETTER_CHANNEL, DEFAULT_HANDLER, ErrorHandlerBean } from './error-handler.js';
import { checkDelayPattern, REDELIVERY_POLICY, RedeliveryPolicyBean } from './redelivery-policy.js';

export const redeliveryPolicy = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Retry options that several error handlers can share.',
    options: REDELIVERY_POLICY,
    create(options) {
      checkDelayPattern(options);
      return new RedeliveryPolicyBean(options);
    },
  });

export const deadLetterChannel = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'A dead letter channel, for errorHandlerRef.',
    options: DEAD_LETTER_CHANNEL,
    constructorOptions: ['deadLetterUri'],
    create: (options) => new ErrorHandlerBean({ deadLetterChannel: options }),
  });

export const defaultErrorHandler = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'A default error handler, for errorHandlerRef.',
    options: DEFAULT_HANDLER,
    create: (options) => new ErrorHandlerBean({ defaultErrorHandler: options }),
  });

export const noErrorHandler = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'No error handling, for errorHandlerRef.',
    options: z.object({}),
    create: () => new ErrorHandlerBean({ noErrorHandler: {} }),
  });
