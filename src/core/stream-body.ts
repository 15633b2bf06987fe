/**
 * A body that lies on disk: a consumed file, or a large download or upload.
 * It can be read any number of times, and without waiting, so expressions stay synchronous.
 */
export abstract class StreamBody {
  abstract readonly size: number;

  /** The character set that its source declared, if any. */
  abstract readonly charset: string | undefined;

  /** What routes may read from it by name, as in `${body.exitValue}`. */
  readonly fields: ReadonlyMap<string, unknown> | undefined = undefined;

  /** The whole content. Throws if that is past the limit for buffered bodies. */
  abstract bytes(): Buffer;

  /** The content from its start, a piece at a time. */
  abstract chunks(): Iterable<Buffer>;

  /** Keeps the content readable, even if its file is moved or deleted, until the result is called. */
  abstract retain(): () => void;
}
