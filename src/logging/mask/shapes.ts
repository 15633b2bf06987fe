import { endOf, type Hide, matchAt, nextOrEnd } from './spans.js';

/* Secrets that are known by their shape, whatever their key. */

const SCHEME_END = /:(?:\/\/|\\+\/\\+\/)/g;
const USER = /[^\s:/?#"<>[]*:/y;
const PORT = /\d{1,5}(?:[/?#,;)'\\]|$)/y;
const URI_END = /[\s<>]|"(?=[,}\]\s]|$)|:\/\/|:\\+\//g;
const CUT_SHORT = /^(?![{$]|port$)[^/]+$/;
const TAKES_CREDENTIALS =
  /(?:http|amqp|ftp|postgres(?:ql)?|mysql|redis|mongodb|smtp|imap|ldap|mqtt|nats|ws)s?$/i;

/** All between the user's colon and the `@` before the host. */
export function findUriPasswords(text: string, hide: Hide): void {
  for (let found = matchAt(SCHEME_END, text, 0); found;) {
    const authority = found.index + found[0].length;
    const start = endOf(USER, text, authority);
    if (start >= 0) {
      const rest = text.slice(start, nextOrEnd(URI_END, text, start));
      const length = passwordLength(rest);
      if (length > 0) hide(start, start + length);
      else if (length < 0 && start + rest.length === text.length && isCutShort(rest)) {
        const scheme = text.slice(Math.max(0, found.index - 12), found.index);
        if (TAKES_CREDENTIALS.test(scheme)) hide(start, text.length);
      }
    }
    found = matchAt(SCHEME_END, text, authority);
  }
}

function passwordLength(rest: string): number {
  const first = rest.indexOf('@');
  if (first < 0 || endOf(PORT, rest, 0) >= 0) return -1;
  const query = rest.indexOf('?', first);
  return rest.lastIndexOf('@', query < 0 ? rest.length : query);
}

function isCutShort(rest: string): boolean {
  return CUT_SHORT.test(rest) && !/^\d{1,5}(?!\w)/.test(rest);
}

export function uriPasswords(text: string): string[] {
  const passwords: string[] = [];
  findUriPasswords(text, (start, end) => passwords.push(text.slice(start, end)));
  return passwords;
}

const PEM_BEGIN = /-----BEGIN[ +][A-Z\d +]{0,30}PRIVATE[ +]KEY(?: BLOCK)?-----/g;
const PEM_END = /-----END[ +]/g;

export function findPrivateKeys(text: string, hide: Hide): void {
  for (let found = matchAt(PEM_BEGIN, text, 0); found;) {
    const start = found.index + found[0].length;
    const end = nextOrEnd(PEM_END, text, start);
    hide(start, end);
    found = matchAt(PEM_BEGIN, text, end);
  }
}
