import type { ApplicationControl } from '../../../core/context.js';
import type { Exchange } from '../../../core/exchange.js';
import type { NamedValues } from '../../../core/named-values.js';
import type { Expression } from '../../../core/processor.js';
import { variableAccess } from '../../../core/variables.js';
import {
  headerReader,
  propertyReader,
  type ValueReader,
  variableReader,
} from '../../../support/expressions/source.js';
import { converterNamed } from '../coercion.js';
import type { Call, Compiler, FunctionTable, SimpleFunction } from '../compiler.js';
import { compilePath } from '../ognl.js';
import type { Span } from '../span.js';
import { combine, known, map } from '../terms.js';

interface Store {
  readonly name: string;
  all(exchange: Exchange): NamedValues;
  reader(name: string, application: ApplicationControl): ValueReader;
}

const HEADERS: Store = {
  name: 'header',
  all: (exchange) => exchange.headers,
  reader: headerReader,
};

const VARIABLES: Store = {
  name: 'variable',
  all: (exchange) => exchange.variables,
  reader: variableReader,
};

const PROPERTIES: Store = {
  name: 'exchangeProperty',
  all: (exchange) => exchange.properties,
  reader: propertyReader,
};

function lookUp(store: Store, compiler: Compiler, key: Span): Expression {
  const { application } = compiler.route;
  const name = compiler.text(key);
  const fixed = known(name);
  if (fixed) return store.reader(fixed.value, application);
  return map(name, (computed, exchange) => store.reader(computed, application)(exchange));
}

/** `.name`, `:name` or `[name]`, and then a path. */
function member(store: Store, { compiler, inner, span }: Call): Expression {
  const rest = inner.slice(inner.at(0) === '?' ? 1 : 0);
  const close = rest.at(0) === '[' ? rest.findOutermost((mark) => mark === ']', 1) : -1;
  if (close > 1)
    return compilePath(
      compiler,
      lookUp(store, compiler, rest.slice(1, close)),
      rest.slice(close + 1),
    );
  const key = rest.slice(1);
  if (!/[.:]/.test(rest.at(0)) || key.length === 0)
    throw span.fault(`Write \${${store.name}.name} or \${${store.name}[name]}.`);
  const pathStart = key.find((mark, index) => index > 0 && /[.[?]/.test(mark));
  if (pathStart < 0) return lookUp(store, compiler, key);
  const head = lookUp(store, compiler, key.slice(0, pathStart));
  const path = compilePath(compiler, head, key.slice(pathStart));
  if (key.text.includes('(') || key.text.includes('[$')) return path;
  // A name may hold dots and brackets itself, and then it wins.
  return map(lookUp(store, compiler, key), (value, exchange) => value ?? path(exchange));
}

function one(store: Store): SimpleFunction {
  return { usage: `${store.name}.name`, compile: (call) => member(store, call) };
}

/** The plural name gives the whole map, its size, or a member. */
function all(usage: string, store: Store): SimpleFunction {
  return {
    usage,
    compile(call) {
      const { text } = call.inner;
      if (/^\.(size|length)(\(\))?$/.test(text)) return (exchange) => store.all(exchange).size;
      if (text !== '' && !/^\.\w+\(/.test(text)) return member(store, call);
      return compilePath(call.compiler, (exchange) => store.all(exchange), call.inner);
    },
  };
}

function converted(store: Store): SimpleFunction {
  return {
    usage: `${store.name}As(name,type)`,
    arity: [2, 2],
    compile: ({ compiler }, key, type) => map(lookUp(store, compiler, key), converterNamed(type)),
  };
}

function setter(
  usage: string,
  set: (exchange: Exchange, name: string, value: unknown, application: ApplicationControl) => void,
): SimpleFunction {
  return {
    usage,
    arity: [2, 3],
    compile({ compiler, args: [, , third] }, key, second) {
      const value = third
        ? map(compiler.argument(third), converterNamed(second))
        : compiler.argument(second);
      return combine([compiler.text(key), value], ([name, result], exchange) => {
        set(exchange, name, result, compiler.route.application);
        return null;
      });
    },
  };
}

export const NAMED_VALUE_FUNCTIONS: FunctionTable = {
  header: one(HEADERS),
  headers: all('headers', HEADERS),
  headerAs: converted(HEADERS),
  variable: one(VARIABLES),
  variables: all('variables', VARIABLES),
  variableAs: converted(VARIABLES),
  exchangeProperty: one(PROPERTIES),
  exchangeProperties: all('exchangeProperties', PROPERTIES),
  exchangePropertyAs: converted(PROPERTIES),
  property: {
    usage: 'exchangeProperty.name',
    compile(call) {
      const message = '"property" is an older spelling of "exchangeProperty".';
      call.compiler.route.warn('deprecated', message, call.span.place);
      return member(PROPERTIES, call);
    },
  },
  setHeader: setter('setHeader(name,type,exp)', ({ headers }, name, value) => {
    if (value === null) headers.delete(name);
    else headers.set(name, value);
  }),
  setVariable: setter('setVariable(name,type,exp)', (exchange, name, value, application) => {
    variableAccess(name, application).set(exchange, value);
  }),
};
