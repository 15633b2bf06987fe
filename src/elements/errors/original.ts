import type { RoutePolicy } from '../../core/context.js';
import type { Exchange, Message } from '../../core/exchange.js';
import type { StepModel } from '../../core/model.js';
import type { Processor } from '../../core/processor.js';

export function copyMessage({ body, headers }: Message): Message {
  return { body, headers: headers.copy() };
}

export function restoreOriginal(exchange: Exchange, part: 'message' | 'body'): void {
  const { original } = exchange;
  if (!original) return;
  exchange.body = original.body;
  if (part === 'message') exchange.headers = original.headers.copy();
}

function remembering(processor: Processor): Processor {
  return (exchange) => {
    exchange.original = copyMessage(exchange);
    return processor(exchange);
  };
}

/** Whether a step is where a part, a branch or an aggregate begins a life of its own. */
function beginsOwnWork(step: StepModel, parent: StepModel | undefined): boolean {
  if (!parent || parent.options.shareUnitOfWork === true) return false;
  if (parent.name === 'multicast') return true;
  if (parent.name !== 'split' && parent.name !== 'aggregate') return false;
  return (parent.options.steps as readonly StepModel[]).find(({ disabled }) => !disabled) === step;
}

/** Keeps each message as it came in, for `useOriginalMessage`. */
export const keepOriginals: RoutePolicy = {
  order: 30,
  wrapRoute(processor) {
    const first = remembering(processor);
    return (exchange) => (exchange.depth === 1 ? first(exchange) : processor(exchange));
  },
  wrapStep: (processor, step, { ancestors }) =>
    beginsOwnWork(step, ancestors.at(-2)) ? remembering(processor) : processor,
  wrapProducer(processor, { ancestors }) {
    const step = ancestors.at(-1);
    const isOwnWork = step?.name === 'recipientList' && step.options.shareUnitOfWork !== true;
    return isOwnWork ? remembering(processor) : processor;
  },
};
