import { posix } from 'node:path';
import { toText } from '../../core/convert.js';
import { child } from './folder.js';
import { FileFailure, type FileOperations } from './operations.js';
import { newToken, ownerOf, TOKEN } from './owner.js';
import { removeQuietly, temporaryPath } from './temporary.js';

export const MARKER_SUFFIX = '.camelLock';

const FORMAT = 1;
const HEARTBEAT_MS = 1500;
const LEASE_MS = 6000;
// A process on this machine that is known to run may only be busy; but its id may also be reused.
const LEASE_OF_RUNNING_MS = 60_000;
const LARGEST_MARKER = 16 * 1024;

interface Claim {
  readonly token: string;
  /** Where preMove takes the file. */
  readonly movedTo?: string | undefined;
}

/** With `leave`, the marker stays behind as a stale one, so that a later scan undoes the preMove. */
export type Release = (leave?: boolean) => Promise<void>;

const heldTokens = new Set<string>();

/**
 * Claims on files that hold between processes. A marker appears with its content in one atomic step,
 * and its owner touches it while it works. No clocks are compared: a marker is stale once
 * its owner is known to be dead, or once it has been seen untouched for a whole lease.
 */
export class Markers {
  private readonly sightings = new Map<string, { state: string; since: number }>();

  constructor(private readonly files: FileOperations) {}

  /** Undefined if someone else has it. */
  async acquire(marker: string, movedTo?: string): Promise<Release | undefined> {
    const { files } = this;
    const token = newToken();
    const draft = temporaryPath(posix.dirname(marker));
    const content = Buffer.from(JSON.stringify({ format: FORMAT, token, movedTo }));
    let placed = false;
    heldTokens.add(token);
    try {
      if (!(await files.write(draft, [content], { how: 'create' })))
        throw new FileFailure(`Cannot write ${marker}: its folder is gone.`);
      placed = await files.renameIfAbsent(draft, marker);
    } finally {
      if (!placed) heldTokens.delete(token);
      if (!placed) await removeQuietly(files, draft);
    }
    if (!placed) return undefined;

    const since = Date.now();
    // A beat that fails means that the server is away, which the next poll reports.
    const beat = async (): Promise<void> => files.touch(marker);
    const heartbeat = setInterval(() => void beat().catch(Boolean), HEARTBEAT_MS).unref();
    return async (leave) => {
      clearInterval(heartbeat);
      try {
        if (leave) return;
        const mayBeLost = Date.now() - since > LEASE_MS / 2;
        if (!mayBeLost || (await this.read(marker))?.claim?.token === token)
          await files.remove(marker);
      } finally {
        heldTokens.delete(token);
      }
    };
  }

  /**
   * Removes a marker whose owner has died, after `restore` has undone its preMove.
   * `ownerless` also removes one that names no owner, as Camel's do. True if the marker is gone.
   */
  async clearIfStale(
    marker: string,
    ownerless: boolean,
    restore?: (movedTo: string) => Promise<void>,
  ): Promise<boolean> {
    const found = await this.read(marker);
    if (!found) return true;
    const { claim, modified } = found;
    if (claim ? !this.isStale(marker, claim.token, modified) : !ownerless) return false;

    // Of several processes that find it stale, a slow one must not remove the winner's new marker.
    const name = `.camelts-${claim?.token ?? 'ownerless'}${MARKER_SUFFIX}`;
    const guard = child(posix.dirname(marker), name);
    const release = guard === marker ? undefined : await this.acquire(guard);
    if (!release) return false;
    try {
      const current = await this.read(marker);
      if (!current || current.claim?.token !== claim?.token) return !current;
      if (claim?.movedTo !== undefined) await restore?.(claim.movedTo);
      await this.files.remove(marker);
      return true;
    } finally {
      await release();
    }
  }

  /** Forgets the markers that a scan no longer found. */
  keepWatching(markers: ReadonlySet<string>): void {
    for (const marker of this.sightings.keys())
      if (!markers.has(marker)) this.sightings.delete(marker);
  }

  private isStale(marker: string, token: string, modified: number): boolean {
    const owner = ownerOf(token);
    if (owner === 'self') return !heldTokens.has(token);
    if (owner === 'dead') return true;
    const state = `${token} ${modified}`;
    const earlier = this.sightings.get(marker);
    if (earlier?.state === state)
      return Date.now() - earlier.since >= (owner === 'alive' ? LEASE_OF_RUNNING_MS : LEASE_MS);
    this.sightings.set(marker, { state, since: Date.now() });
    return false;
  }

  private async read(
    marker: string,
  ): Promise<{ claim: Claim | undefined; modified: number } | undefined> {
    const content = await this.files.read(marker);
    if (!content) return undefined;
    try {
      const { size, modified } = content.facts;
      return { modified, claim: size > LARGEST_MARKER ? undefined : parse(toText(content.body)) };
    } finally {
      content.release();
    }
  }
}

function parse(text: string | null): Claim | undefined {
  try {
    const { format, token, movedTo } = JSON.parse(text ?? '') as Record<string, unknown>;
    if (format !== FORMAT || typeof token !== 'string' || !TOKEN.test(token)) return undefined;
    return { token, movedTo: typeof movedTo === 'string' ? movedTo : undefined };
  } catch {
    return undefined;
  }
}
