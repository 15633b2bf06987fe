import type { Container } from 'rhea';
import type { EndpointContext } from '../../core/context.js';
import { inTurn } from '../../support/messaging/addresses.js';
import { settingsOf } from '../../support/messaging/beans.js';
import type { Link } from '../../support/messaging/link.js';
import { type Broker, brokerOf } from './broker.js';
import { type Destination, destinationOf } from './destination.js';
import { CONFIGURATION, onlyWritten } from './factories.js';
import { Messages } from './messages.js';
import type { JmsOptions } from './options.js';
import { Session } from './session.js';

/** What the consumer and the producer both need. */
export interface JmsEndpoint {
  readonly options: JmsOptions;
  readonly rhea: Container;
  readonly broker: Broker;
  readonly destination: Destination;
  readonly messages: Messages;
  readonly connect: (link: Link, clientId?: string) => Promise<Session>;
}

export async function jmsEndpoint(own: JmsOptions, context: EndpointContext): Promise<JmsEndpoint> {
  const shared =
    own.configuration === undefined
      ? {}
      : await settingsOf<object>(context, own.configuration, CONFIGURATION, 'configuration');
  const options = { ...own, ...shared, ...onlyWritten(own) };
  const destination = destinationOf(options);
  const broker = await brokerOf(options, context);
  const rhea = (await context.package<{ default: Container }>('rhea')).default;
  const nextServer = inTurn(broker.servers);
  return {
    options,
    rhea,
    broker,
    destination,
    messages: new Messages(rhea, options),
    connect: (link, clientId) =>
      Session.open(rhea, broker, nextServer(), link, { ...options, clientId }),
  };
}
