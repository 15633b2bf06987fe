import type { PluginTable } from '../../core/plugins.js';

export const expressions: PluginTable = {
  languages: {
    constant: async () => (await import('../../languages/constant.js')).constant,
    exchangeProperty: async () =>
      (await import('../../languages/named-values.js')).exchangeProperty,
    file: async () => (await import('../../languages/simple/index.js')).file,
    header: async () => (await import('../../languages/named-values.js')).header,
    language: async () => (await import('../../languages/language.js')).language,
    ref: async () => (await import('../../languages/ref.js')).ref,
    simple: async () => (await import('../../languages/simple/index.js')).simple,
    tokenize: async () => (await import('../../languages/tokenize/tokenize.js')).tokenize,
    variable: async () => (await import('../../languages/named-values.js')).variable,
    xtokenize: async () => (await import('../../languages/tokenize/xtokenize.js')).xtokenize,
  },
  steps: {
    convertBodyTo: async () => (await import('../../steps/transform/convert.js')).convertBodyTo,
    convertHeaderTo: async () => (await import('../../steps/transform/convert.js')).convertHeaderTo,
    convertVariableTo: async () =>
      (await import('../../steps/transform/convert.js')).convertVariableTo,
    marshal: async () => (await import('../../steps/transform/marshal.js')).marshal,
    unmarshal: async () => (await import('../../steps/transform/marshal.js')).unmarshal,
    removeHeader: async () => (await import('../../steps/transform/remove-values.js')).removeHeader,
    removeHeaders: async () =>
      (await import('../../steps/transform/remove-values.js')).removeHeaders,
    removeProperty: async () =>
      (await import('../../steps/transform/remove-values.js')).removeProperty,
    removeProperties: async () =>
      (await import('../../steps/transform/remove-values.js')).removeProperties,
    removeVariable: async () =>
      (await import('../../steps/transform/remove-values.js')).removeVariable,
    setExchangePattern: async () =>
      (await import('../../steps/transform/set-exchange-pattern.js')).setExchangePattern,
    setHeader: async () => (await import('../../steps/transform/set-values.js')).setHeader,
    setHeaders: async () => (await import('../../steps/transform/set-values.js')).setHeaders,
    setProperty: async () => (await import('../../steps/transform/set-values.js')).setProperty,
    setVariable: async () => (await import('../../steps/transform/set-values.js')).setVariable,
    setVariables: async () => (await import('../../steps/transform/set-values.js')).setVariables,
    sort: async () => (await import('../../steps/transform/sort.js')).sort,
    validate: async () => (await import('../../steps/transform/validate.js')).validate,
  },
};
