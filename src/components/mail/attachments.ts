import * as z from 'zod';
import { defineBeanType } from '../../core/definitions.js';
import { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/methods.js';
import { attachmentsOf } from '../../support/bodies/attachments.js';

function eachAttachment(exchange: Exchange): MessageView[] {
  return [...attachmentsOf(exchange)].map(([key, { content }]) => {
    const part = new Exchange();
    part.body = content;
    part.headers.set('CamelSplitAttachmentId', key);
    return new MessageView(part);
  });
}

export const splitAttachments = defineBeanType({
  name: 'org.apache.camel.component.mail.SplitAttachmentsExpression',
  summary: 'For split: each attachment as a body, with its name in CamelSplitAttachmentId.',
  options: z.object({}),
  create: () => ({ process: eachAttachment, evaluate: eachAttachment }),
});
