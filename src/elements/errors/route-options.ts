import { andThen, sleep } from '../../core/awaitable.js';
import type { RouteContext, RoutePolicy } from '../../core/context.js';
import { converterTo } from '../../core/convert.js';
import { LoadError } from '../../core/problems.js';
import { doNothing, type Processor } from '../../core/processor.js';
import { hideHistory } from '../../support/errors/failure-log.js';

/** The route options that act on its messages. */
export function optionPolicies(route: RouteContext): RoutePolicy[] {
  if (route.model.options.messageHistory === false) hideHistory(route.info);
  return [delayPolicy(route) ?? [], contractPolicy(route) ?? []].flat();
}

/** A route's `delayer`. */
function delayPolicy({ model, application }: RouteContext): RoutePolicy | undefined {
  const { delayer = 0 } = model.options;
  if (delayer <= 0) return undefined;
  return {
    wrapStep: (step) => async (exchange) => {
      await sleep(delayer, application.stopping);
      await step(exchange);
    },
  };
}

/** A route's `inputType` and `outputType`. */
function contractPolicy({ model }: RouteContext): RoutePolicy | undefined {
  const { inputType, outputType } = model.options;
  if (!inputType && !outputType) return undefined;
  const [before, after] = [conversion(inputType), conversion(outputType)];
  return {
    order: 15,
    wrapRoute: (steps) => (exchange) =>
      andThen(before(exchange), () =>
        andThen(steps(exchange), () => (exchange.handled ? undefined : after(exchange))),
      ),
  };
}

function conversion(type: { readonly urn: string } | undefined): Processor {
  if (!type) return doNothing;
  const isJava = type.urn.startsWith('java:');
  const convert = converterTo(type.urn.replace(/^java:/, ''));
  if (!convert)
    throw new LoadError(
      isJava ? 'needs-java' : 'unsupported',
      `There is no conversion to "${type.urn}". Use marshal, unmarshal or convertBodyTo.`,
      { in: type, option: 'urn' },
    );
  return (exchange) => {
    exchange.body = convert(exchange.body, exchange);
  };
}
