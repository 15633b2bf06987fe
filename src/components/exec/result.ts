import { StreamBody } from '../../core/stream-body.js';

type Output = Buffer | StreamBody;

/** The body after `exec`: it reads as the program's output, and has the parts of Camel's ExecResult. */
export class ExecResult extends StreamBody {
  readonly charset = undefined;
  readonly size: number;
  override readonly fields: ReadonlyMap<string, unknown>;

  constructor(
    private readonly content: Output,
    exitValue: number,
    private readonly stdout: Output | null,
    private readonly stderr: Output | null,
  ) {
    super();
    this.fields = new Map(Object.entries({ exitValue, stdout, stderr }));
    this.size = content instanceof StreamBody ? content.size : content.length;
  }

  bytes(): Buffer {
    return this.content instanceof StreamBody ? this.content.bytes() : this.content;
  }

  chunks(): Iterable<Buffer> {
    return this.content instanceof StreamBody ? this.content.chunks() : [this.content];
  }

  retain(): () => void {
    const releases = [this.content, this.stdout, this.stderr].flatMap((part) =>
      part instanceof StreamBody ? part.retain() : [],
    );
    return () => releases.forEach((release) => release());
  }
}
