import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ensureDebianPackages } from './servers.js';

/** Writes a self-signed certificate for localhost, and gives the paths of its PEM files. */
export function certificateFor(folder) {
  ensureDebianPackages('openssl');
  const [key, certificate, keyAndCertificate] = ['key', 'certificate', 'both'].map((name) =>
    path.join(folder, `${name}.pem`),
  );
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost'.split(' ');
  const names = ['-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', [...request, ...names, '-keyout', key, '-out', certificate], {
    stdio: 'pipe',
  });
  fs.writeFileSync(keyAndCertificate, `${fs.readFileSync(key)}${fs.readFileSync(certificate)}`);
  return { key, certificate, keyAndCertificate };
}
