import * as z from 'zod';
import { converterTo } from '../../core/convert.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { commaList } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';

/** A bean that is one value. It keeps its content over a reload. */
function valueType<S extends z.ZodObject>(
  type: Omit<BeanTypeDefinition<S>, 'create'>,
  create: (options: z.output<S>) => unknown,
): BeanTypeDefinition<S> {
  return defineBeanType({
    ...type,
    constructorOptions: Object.keys(type.options.shape),
    create: (options, context, identity) =>
      context.shared(identity, () => ({ value: create(options), start: undefined })).value,
  });
}

class AtomicValue<T> {
  constructor(protected value: T) {}

  get(): T {
    return this.value;
  }

  set(value: T): void {
    this.value = value;
  }

  getAndSet(value: T): T {
    const previous = this.value;
    this.value = value;
    return previous;
  }

  compareAndSet(expected: T, value: T): boolean {
    if (this.value !== expected) return false;
    this.value = value;
    return true;
  }

  toString(): string {
    return String(this.value);
  }
}

class AtomicNumber extends AtomicValue<number> {
  override set(value: unknown): void {
    super.set(Number(value));
  }

  addAndGet(delta: unknown): number {
    return (this.value += Number(delta));
  }

  getAndAdd(delta: unknown): number {
    return this.getAndSet(this.value + Number(delta));
  }

  incrementAndGet(): number {
    return ++this.value;
  }

  getAndIncrement(): number {
    return this.value++;
  }

  decrementAndGet(): number {
    return --this.value;
  }

  getAndDecrement(): number {
    return this.value--;
  }

  intValue(): number {
    return this.value;
  }

  longValue(): number {
    return this.value;
  }
}

const items = z.object({ items: commaList().default([]).describe('What it holds at first.') });
const COLLECTION = ['java.util.Collection', 'java.lang.Iterable'];

export const list = (name: string): BeanTypeDefinition =>
  valueType(
    { name, summary: 'A list.', options: items, implements: ['java.util.List', ...COLLECTION] },
    (options) => [...options.items],
  );

export const set = (name: string): BeanTypeDefinition =>
  valueType(
    { name, summary: 'A set.', options: items, implements: ['java.util.Set', ...COLLECTION] },
    (options) => new Set(options.items),
  );

export const map = (name: string): BeanTypeDefinition =>
  valueType(
    {
      name,
      summary: 'A map, whose properties are its first entries.',
      implements: ['java.util.Map'],
      options: z
        .object({
          entries: z.record(z.string(), z.string()).default({}).describe('What it holds at first.'),
        })
        .meta({ shorthand: 'entries' }),
    },
    ({ entries }) => new Map(Object.entries(entries)),
  );

export const atomicNumber = (name: string): BeanTypeDefinition =>
  valueType(
    {
      name,
      summary: 'A counter, with incrementAndGet, addAndGet and the like.',
      options: z.object({ value: z.int().default(0).describe('Where it starts.') }),
    },
    ({ value }) => new AtomicNumber(value),
  );

export const atomicBoolean = valueType(
  {
    name: 'java.util.concurrent.atomic.AtomicBoolean',
    summary: 'A flag, with get, set and compareAndSet.',
    options: z.object({ value: z.boolean().default(false).describe('Its first value.') }),
  },
  ({ value }) => new AtomicValue(value),
);

export const atomicReference = valueType(
  {
    name: 'java.util.concurrent.atomic.AtomicReference',
    summary: 'Holds one value, with get and set.',
    options: z.object({ value: z.string().optional().describe('Its first value.') }),
  },
  ({ value }) => new AtomicValue<unknown>(value ?? null),
);

function constant(name: string, summary: string, value: z.ZodType): BeanTypeDefinition {
  const options = z.object({ value: value.describe('The value.') });
  return valueType({ name, summary, options }, (given) => given.value);
}

export const string = constant('java.lang.String', 'A text.', z.string().default(''));
export const integer = constant('java.lang.Integer', 'A whole number.', z.int());
export const long = constant('java.lang.Long', 'A whole number.', z.int());
export const boolean = constant('java.lang.Boolean', 'True or false.', z.boolean());

/** A class that is used for its static methods. */
function utility(name: string, summary: string, methods: object): BeanTypeDefinition {
  return defineBeanType({ name, summary, options: z.object({}), create: () => methods });
}

export const uuid = utility('java.util.UUID', 'Has randomUUID.', {
  randomUUID: () => crypto.randomUUID(),
});

export const system = utility('java.lang.System', 'Has currentTimeMillis and nanoTime.', {
  currentTimeMillis: () => Date.now(),
  nanoTime: () => Number(process.hrtime.bigint()),
});

export const convertBodyProcessor = defineBeanType({
  name: 'org.apache.camel.support.processor.ConvertBodyProcessor',
  summary: 'A processor that converts the body.',
  options: z.object({ type: z.string().describe('The Java type to convert to.') }),
  constructorOptions: ['type'],
  create({ type }) {
    const convert = converterTo(type);
    if (!convert) throw new LoadError('needs-java', `${type} is a Java class.`, { option: 'type' });
    return {
      process(exchange: Exchange) {
        exchange.body = convert(exchange.body, exchange);
      },
    };
  },
});
