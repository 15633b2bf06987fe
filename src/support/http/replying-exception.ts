import { JavaException } from '../../core/java/exceptions.js';

export interface FailureReply {
  readonly status: number;
  readonly contentType: string;
  readonly body: string;
}

/** A failure that is meant for the caller to read. Unhandled, it is the HTTP reply. */
export class ReplyingException extends JavaException {
  constructor(
    className: string,
    message: string,
    readonly reply: FailureReply,
  ) {
    super(className, message);
  }
}
