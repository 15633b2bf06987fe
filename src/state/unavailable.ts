import { BrokerUnavailable } from '../support/messaging/failures.js';

/** The store cannot take a message now. That is not the message's fault, so its consumer keeps it. */
export class StoreUnavailable extends BrokerUnavailable {}
