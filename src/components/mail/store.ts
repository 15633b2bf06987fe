export interface Listed {
  /** Names the mail for as long as it lies in this mailbox. */
  readonly id: string;
  readonly size: number;
}

/** What becomes of a mail whose route has completed. */
export interface Disposal {
  readonly deletes: boolean;
  readonly copyTo: string | undefined;
  readonly moveTo: string | undefined;
}

/** A mailbox on a server. Each call connects if it must; the caller makes one at a time. */
export interface MailStore {
  /** Whether `list` has applied the search. */
  readonly searches: boolean;
  /** Oldest first. */
  list(): Promise<Listed[]>;
  /** Leaves the mail as it is. Undefined if someone else has taken it meanwhile. */
  download(id: string): Promise<Buffer | undefined>;
  dispose(id: string, disposal: Disposal): Promise<void>;
  /** Ends a poll. */
  rest(): Promise<void>;
  close(): Promise<void>;
}
