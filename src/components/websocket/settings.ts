import { defineSetting } from '../../core/definitions.js';
import { byteSize } from '../../core/options.js';

export const webSocketMessage = defineSetting({
  key: 'camelts.limits.webSocketMessage',
  summary:
    'The size of a WebSocket message, and of what a peer may leave unread. Past it the connection is closed.',
  schema: byteSize().default(16 * 1024 * 1024),
});
