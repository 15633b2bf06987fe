import { exceptionParents } from './exception-classes.js';

/** A failure that routes can catch by a Java class name. A subclass's public fields read as getters. */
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

export function illegalArgument(message: string): JavaException {
  return new JavaException('java.lang.IllegalArgumentException', message);
}

const RUNTIME_EXCEPTION = 'java.lang.RuntimeException';

/** Whatever was thrown, as an Error. */
export function toException(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new JavaException(RUNTIME_EXCEPTION, String(thrown));
}

const CLASSES_BY_CODE: readonly (readonly [RegExp, string])[] = [
  [/^ECONNREFUSED$/, 'java.net.ConnectException'],
  [/^(ENOTFOUND|EAI_AGAIN|EAI_FAIL)$/, 'java.net.UnknownHostException'],
  [/^(EHOSTUNREACH|ENETUNREACH)$/, 'java.net.NoRouteToHostException'],
  [/^(EADDRINUSE|EADDRNOTAVAIL)$/, 'java.net.BindException'],
  [/^(ETIMEDOUT|UND_ERR_\w+_TIMEOUT)$/, 'java.net.SocketTimeoutException'],
  [/^(ECONNRESET|ECONNABORTED|EPIPE|UND_ERR_SOCKET)$/, 'java.net.SocketException'],
  [/^ENOENT$/, 'java.io.FileNotFoundException'],
  [/^(EACCES|EPERM)$/, 'java.nio.file.AccessDeniedException'],
  [/^EEXIST$/, 'java.nio.file.FileAlreadyExistsException'],
  [/CERT|^ERR_(TLS|SSL)_|^UNABLE_TO_VERIFY/, 'javax.net.ssl.SSLHandshakeException'],
  [/^Z_/, 'java.util.zip.ZipException'],
  [/^(E[A-Z]+|UND_ERR\w*)$/, 'java.io.IOException'],
];

let bySimpleName: Map<string, string> | undefined;

/** The full name of a known exception class, given that or its simple name. */
export function resolveException(name: string): string | undefined {
  const parents = exceptionParents();
  if (parents.has(name)) return name;
  if (!bySimpleName) {
    // Where two share a simple name, the JDK's wins, and then Camel's.
    const rank = (full: string): number =>
      full.startsWith('java.') ? 2 : Number(full.startsWith('org.apache.camel.'));
    const names = [...parents.keys()].reverse().sort((a, b) => rank(a) - rank(b));
    bySimpleName = new Map(names.map((full) => [simpleName(full), full]));
  }
  return bySimpleName.get(name);
}

export function simpleName(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1);
}

export function isKnownException(className: string): boolean {
  return resolveException(className) !== undefined;
}

/** The names that a user's error goes by: its own, then those of the classes that it extends. */
function ownNames(error: Error): string[] {
  const names = new Set([error.name]);
  for (let type: unknown = error.constructor; typeof type === 'function' && type.name !== '';) {
    names.add(type.name);
    type = Object.getPrototypeOf(type);
  }
  return [...names].filter(
    (name) =>
      name !== 'Object' && !/^(Type|Range|Syntax|Reference|Aggregate|URI)?Error$/.test(name),
  );
}

function systemClassOf(error: Error): string | undefined {
  const { code } = error as { code?: unknown };
  if (typeof code === 'string') return CLASSES_BY_CODE.find(([codes]) => codes.test(code))?.[1];
  if (error.name === 'TimeoutError') return 'java.util.concurrent.TimeoutException';
  if (error instanceof TypeError && /properties of (null|undefined)/.test(error.message))
    return 'java.lang.NullPointerException';
  return undefined;
}

/** The class of an error, then those that it extends. An unknown class extends RuntimeException. */
function lineageOf(error: Error): string[] {
  const system = error instanceof JavaException ? error.className : systemClassOf(error);
  const lineage: string[] = [];
  let known: string | undefined;
  for (const name of system === undefined ? ownNames(error) : [system]) {
    known = resolveException(name);
    if (known !== undefined) break;
    lineage.push(name);
  }
  known ??= RUNTIME_EXCEPTION;
  for (; known !== undefined; known = exceptionParents().get(known)) lineage.push(known);
  return lineage;
}

/** The Java class of any error: a system error by its code, and a user's by its name. */
export function exceptionClassOf(error: Error): string {
  return error instanceof JavaException ? error.className : (lineageOf(error)[0] as string);
}

/** 0 if the error is of this class, 1 if its parent is, and so on; undefined if it is none of them. */
export function inheritanceDistance(error: Error, className: string): number | undefined {
  const wanted = resolveException(className) ?? className;
  // A TypeScript class has no package, so it stands for the Java class of the same simple name.
  const distance = lineageOf(error).findIndex(
    (name) => name === wanted || name === simpleName(wanted) || simpleName(name) === className,
  );
  return distance < 0 ? undefined : distance;
}

/** The error, then its cause, and so on. */
export function causeChain(error: Error): Error[] {
  const chain: Error[] = [];
  for (let link: unknown = error; link instanceof Error && !chain.includes(link); link = link.cause)
    chain.push(link);
  return chain;
}

/** Java's `getMessage()`: null if there is none. */
export function messageOf(error: Error): string | null {
  return error.message === '' && !Object.hasOwn(error, 'message') ? null : error.message;
}
