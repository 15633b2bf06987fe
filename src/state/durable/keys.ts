import type { ClaimResult, Keys } from '../store.js';
import { storedKey } from './names.js';
import type { Session } from './session.js';

export class DurableKeys implements Keys {
  /** The database knows only which process has a claim; these tell its messages apart. */
  private readonly held = new Set<string>();
  private readonly asking = new Map<string, Promise<unknown>>();

  constructor(
    private readonly session: Session,
    private readonly space: string,
    private readonly retention: number | undefined,
  ) {}

  async claim(key: string): Promise<ClaimResult> {
    for (let earlier; (earlier = this.asking.get(key));) await earlier;
    if (this.held.has(key)) return 'busy';
    const asked = this.session.call('claim', this.entry(key));
    this.asking.set(key, asked);
    try {
      const [result] = await asked;
      if (result === 'claimed') this.held.add(key);
      return result;
    } catch (error) {
      // Only the answer may have been lost.
      this.releaseLater(key);
      throw error;
    } finally {
      this.asking.delete(key);
    }
  }

  async confirm(key: string): Promise<void> {
    const put = async (): Promise<void> => {
      await this.session.call('put', { ...this.entry(key), value: '', ttl: this.retention });
      this.held.delete(key);
    };
    try {
      await put();
    } catch (error) {
      this.session.later(put);
      throw error;
    }
  }

  async release(key: string): Promise<void> {
    this.held.delete(key);
    await this.session.call('release', this.entry(key)).catch(() => {
      this.releaseLater(key);
    });
  }

  async isConfirmed(key: string): Promise<boolean> {
    return (await this.session.call('get', this.entry(key))).length > 0;
  }

  async forget(key: string): Promise<void> {
    this.held.delete(key);
    await this.session.call('remove', this.entry(key));
  }

  private releaseLater(key: string): void {
    this.session.later(async () => {
      while (this.asking.has(key)) await this.asking.get(key);
      if (!this.held.has(key)) await this.session.call('release', this.entry(key));
    });
  }

  private entry(key: string): { space: string; key: string } {
    return { space: this.space, key: storedKey(key) };
  }
}
