import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { camelCase } from '../../core/words.js';

/** The value of a bean that only holds settings, marked with what it configures. */
export class BrokerBean<Settings> {
  constructor(
    readonly kind: string,
    readonly settings: Settings,
  ) {}
}

/** The settings of the bean that an option names. `kind` is the Java interface that it must have. */
export async function settingsOf<Settings>(
  context: Context,
  reference: string,
  kind: string,
  option: string,
): Promise<Settings> {
  const bean = await context.bean(reference, { option });
  if (!bean.isUserCode && bean.value instanceof BrokerBean && bean.value.kind === kind)
    return bean.value.settings as Settings;
  throw new LoadError('invalid-value', `${reference} is not a ${kind}.`, { option });
}

/** Autowiring: the settings of the one bean of this interface. Several are an error. */
export async function autowired<Settings>(
  context: Context,
  kind: string,
  option: string,
): Promise<Settings | undefined> {
  try {
    return await settingsOf<Settings>(context, `#type:${kind}`, kind, option);
  } catch (error) {
    if (error instanceof LoadError && error.code === 'unresolved') return undefined;
    throw error;
  }
}

/** The first of these properties that is set, in kebab case or camel case. */
export function firstProperty(context: Context, ...names: string[]): string | undefined {
  return names
    .flatMap((name) => [name, camelCase(name)])
    .map((name) => context.property(name))
    .find((value) => value !== undefined);
}
