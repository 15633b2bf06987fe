/** A failure that routes can catch by a Java class name. */
export class JavaException extends Error {
  constructor(
    readonly className: string,
    message?: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = className;
  }
}

/** Whatever was thrown, as an Error. */
export function toException(thrown: unknown): Error {
  return thrown instanceof Error
    ? thrown
    : new JavaException('java.lang.RuntimeException', String(thrown));
}
