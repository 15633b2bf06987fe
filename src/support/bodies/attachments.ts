import type { Exchange } from '../../core/exchange.js';
import type { StreamBody } from '../../core/stream-body.js';

/** The exchange property that holds a message's attachments, by name. */
export const ATTACHMENTS = 'CamelAttachmentObjects';

/** An uploaded file, or one of a mail. */
export interface Attachment {
  readonly name: string;
  readonly contentType: string;
  readonly size: number;
  readonly content: Buffer | StreamBody;
}

export function attachmentsOf({ properties }: Exchange): ReadonlyMap<string, Attachment> {
  const found = properties.get(ATTACHMENTS);
  return found instanceof Map ? (found as Map<string, Attachment>) : new Map();
}
