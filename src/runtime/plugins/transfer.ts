import type { BeanTypeDefinition } from '../../core/definitions.js';
import type { PluginTable } from '../../core/plugins.js';

const MAIL_SCHEMES = ['smtp', 'smtps', 'imap', 'imaps', 'pop3', 'pop3s'] as const;

const CODECS = [
  'io.netty.handler.codec.string.StringDecoder',
  'io.netty.handler.codec.string.StringEncoder',
  'io.netty.handler.codec.bytes.ByteArrayDecoder',
  'io.netty.handler.codec.bytes.ByteArrayEncoder',
  'io.netty.handler.codec.LineBasedFrameDecoder',
  'io.netty.handler.codec.LengthFieldBasedFrameDecoder',
  'io.netty.handler.codec.LengthFieldPrepender',
  'org.apache.camel.component.hl7.HL7MLLPNettyDecoderFactory',
  'org.apache.camel.component.hl7.HL7MLLPNettyEncoderFactory',
  'org.apache.camel.component.hl7.HL7MLLPCodec',
];

async function codec(className: string): Promise<BeanTypeDefinition> {
  const { CODEC_BEANS } = await import('../../components/socket/codec-beans.js');
  return CODEC_BEANS.find(({ name }) => name === className) as BeanTypeDefinition;
}

export const transfer: PluginTable = {
  components: {
    ...Object.fromEntries(
      MAIL_SCHEMES.map((name) => [
        name,
        async () => (await import('../../components/mail/index.js'))[name],
      ]),
    ),
    netty: async () => (await import('../../components/socket/netty.js')).netty,
    mina: async () => (await import('../../components/socket/mina.js')).mina,
    mllp: async () => (await import('../../components/mllp/index.js')).mllp,
  },
  formats: {
    hl7: async () => (await import('../../formats/hl7.js')).hl7,
  },
  languages: {
    hl7terser: async () => (await import('../../formats/hl7.js')).hl7terser,
  },
  beanTypes: {
    ...Object.fromEntries(CODECS.map((name) => [name, () => codec(name)])),
    'org.apache.camel.component.hl7.AckExpression': async () =>
      (await import('../../formats/hl7.js')).ackExpression,
    'org.apache.camel.component.mail.SplitAttachmentsExpression': async () =>
      (await import('../../components/mail/attachments.js')).splitAttachments,
    'org.apache.camel.component.mail.SimpleSearchTerm': async () =>
      (await import('../../components/mail/search.js')).simpleSearchTerm,
  },
};
