import type { Context } from '../../core/context.js';
import { toBytes } from '../../core/convert.js';
import { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/exchange-methods.js';
import { StreamBody } from '../../core/stream-body.js';
import { type BodyLimits, bodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import { LazyList } from '../../support/expressions/lazy-list.js';
import { archiveEntries, expandedSize } from '../limits.js';
import { spooledBody } from '../output.js';
import {
  type ArchiveCodec,
  type ArchiveKind,
  baseName,
  type Content,
  type Entry,
} from './archive.js';
import { Expansion, type ExpansionLimits } from './expansion.js';
import { seekable, sliceOf } from './slices.js';

export const FILE_NAME = 'CamelFileName';

export function contentOf(exchange: Exchange): Content {
  const { body } = exchange;
  return body instanceof StreamBody ? body : (toBytes(body, exchange) ?? Buffer.alloc(0));
}

/** `maxDecompressedSize` is a format's own option, where -1 means no limit. */
export function expansionLimits(context: Context, maxDecompressedSize?: number): ExpansionLimits {
  const bytes = maxDecompressedSize ?? context.setting(expandedSize);
  return {
    bytes: bytes < 0 ? Infinity : bytes,
    raisedBy: maxDecompressedSize === undefined ? expandedSize.key : 'maxDecompressedSize',
    entries: context.setting(archiveEntries),
  };
}

/** Packs and unpacks the bodies of exchanges, through the disk where they are large. */
export class Archiver {
  private constructor(
    private readonly kind: ArchiveKind,
    private readonly codec: ArchiveCodec,
    private readonly bodies: BodyLimits,
    private readonly expansion: ExpansionLimits,
  ) {}

  static async create(
    kind: ArchiveKind,
    context: Context,
    maxDecompressedSize?: number,
  ): Promise<Archiver> {
    return new Archiver(
      kind,
      await kind.codec(context),
      bodyLimits(context),
      expansionLimits(context, maxDecompressedSize),
    );
  }

  async pack(entries: readonly Entry[], exchange: Exchange): Promise<Content> {
    const spool = new Spool(this.bodies);
    try {
      await this.codec.write(entries, (chunk) => {
        spool.write(chunk);
      });
      return spooledBody(spool, exchange);
    } finally {
      spool.discard();
    }
  }

  /** Unpacks all before it gives any, so that a damaged archive is never half processed. */
  async unpack(exchange: Exchange): Promise<Entry[]> {
    const spool = new Spool(this.bodies);
    const starts: { name: string; start: number }[] = [];
    const take = (chunk: Buffer): void => {
      spool.write(chunk);
    };
    try {
      await this.codec.read(contentOf(exchange), new Expansion(this.expansion), (name) => {
        starts.push({ name, start: spool.size });
        return take;
      });
      const { size } = spool;
      const { bodies } = this;
      const whole = seekable(spooledBody(spool, exchange));
      return starts.map(({ name, start }, index) => ({
        name,
        get content() {
          return sliceOf(whole, start, starts[index + 1]?.start ?? size, bodies);
        },
      }));
    } finally {
      spool.discard();
    }
  }

  /** What a split takes: a message for each entry, with the headers that the exchange has now. */
  messagesOf(entries: readonly Entry[], exchange: Exchange): LazyList<MessageView> {
    const headers = exchange.headers.copy();
    const { entryHeader } = this.kind;
    return new LazyList(function* () {
      for (const { name, content } of entries) {
        const message = new Exchange(headers.copy());
        message.body = content;
        message.headers.set(entryHeader, name);
        message.headers.set(FILE_NAME, baseName(name));
        yield new MessageView(message);
      }
    });
  }
}
