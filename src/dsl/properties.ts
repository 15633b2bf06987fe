import { looseName } from '../core/suggest.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface PropertySources {
  readonly flags?: Readonly<Record<string, string>>;
  readonly environment?: Environment;
  readonly files?: ReadonlyMap<string, string>;
}

/** The properties of a run. Flags beat the environment, which beats files. */
export class Properties {
  readonly environment: Environment;
  /** Values that placeholders have read from mounted secrets, for the log to mask. */
  readonly secrets = new Set<string>();
  private readonly flags: ReadonlyMap<string, string>;
  /** Files and flags together. */
  private readonly declared: Map<string, string>;

  /** By loose name: the flags, and how each declared name is spelt. */
  private readonly looseFlags: ReadonlyMap<string, string>;
  private readonly spellings = new Map<string, string>();
  private readonly askedFor = new Set<string>();

  constructor({ flags = {}, environment = {}, files = new Map() }: PropertySources = {}) {
    this.environment = environment;
    this.flags = new Map(Object.entries(flags));
    this.declared = new Map([...files, ...this.flags]);
    this.looseFlags = new Map([...this.flags].map(([name, value]) => [looseName(name), value]));
    for (const name of this.declared.keys()) this.spellings.set(looseName(name), name);
  }

  /** What a route file brings itself, as Spring's do. Every other source beats it. */
  addDefaults(defaults: ReadonlyMap<string, string>): void {
    for (const [name, value] of defaults) {
      if (!this.declared.has(name)) this.declared.set(name, value);
      if (!this.spellings.has(looseName(name))) this.spellings.set(looseName(name), name);
    }
  }

  names(): Iterable<string> {
    return this.declared.keys();
  }

  get(name: string): string | undefined {
    return this.flags.get(name) ?? this.fromEnvironment(name) ?? this.declared.get(name);
  }

  /** A setting, whose key may be written in kebab-case or any letter case. */
  setting(key: string): string | undefined {
    const wanted = looseName(key);
    this.askedFor.add(wanted);
    return (
      this.looseFlags.get(wanted) ??
      this.fromEnvironment(key) ??
      this.get(this.spellings.get(wanted) ?? key)
    );
  }

  wasAskedFor(key: string): boolean {
    return this.askedFor.has(looseName(key));
  }

  /** The properties whose names start with `prefix`, without it. */
  under(prefix: string): Map<string, string> {
    const found = new Map<string, string>();
    for (const [name, value] of this.declared) {
      if (name.startsWith(prefix)) found.set(name.slice(prefix.length), this.get(name) ?? value);
    }
    return found;
  }

  /** `shop.ownerName` is SHOP_OWNERNAME or SHOP_OWNER_NAME. */
  fromEnvironment(name: string): string | undefined {
    const shout = (text: string): string => text.replace(/[.-]/g, '_').toUpperCase();
    const spaced = name.replace(/([a-z\d])([A-Z])/g, '$1_$2');
    return this.environment[shout(name)] ?? this.environment[shout(spaced)];
  }
}
