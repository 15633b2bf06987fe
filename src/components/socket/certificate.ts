import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Headers } from '../../core/headers.js';

const asJavaName = (name: string): string => name.split('\n').reverse().join(', ');

/** Describes the client's certificate, if it showed one that is trusted. */
export function addCertificateHeaders(
  headers: Headers,
  socket: Socket,
  prefix: string,
  serialName: string,
): void {
  if (!(socket instanceof TLSSocket) || !socket.authorized) return;
  const certificate = socket.getPeerX509Certificate();
  if (!certificate) return;
  headers.set(`${prefix}SubjectName`, asJavaName(certificate.subject));
  headers.set(`${prefix}IssuerName`, asJavaName(certificate.issuer));
  headers.set(`${prefix}${serialName}`, BigInt(`0x${certificate.serialNumber}`).toString());
  headers.set(`${prefix}NotBefore`, new Date(certificate.validFrom));
  headers.set(`${prefix}NotAfter`, new Date(certificate.validTo));
}
