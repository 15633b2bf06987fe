import * as z from 'zod';
import { unread } from './options.js';

/** A bean as `beans`, a route template or `camel.beans.*` declares it. */
export const BEAN_DECLARATION = z
  .object({
    name: z
      .string()
      .min(1)
      .meta({ aliases: ['id'] })
      .describe('The name that routes use.'),
    type: z
      .string()
      .optional()
      .meta({ aliases: ['class'] })
      .describe('Its class: a built-in one, or the export of a module.'),
    properties: unread().optional().describe('Values to set, by name. Names may be dotted.'),
    property: z
      .array(z.object({ key: z.string(), value: unread() }))
      .optional()
      .describe('Properties as a list of keys and values.'),
    constructors: unread().optional().describe('Constructor or factory arguments, by index.'),
    factoryMethod: z.string().optional().describe('A static method that makes the bean.'),
    factoryBean: z.string().optional().describe('The bean or class that has the factory method.'),
    builderClass: z
      .string()
      .optional()
      .describe('A class that takes the properties and builds it.'),
    builderMethod: z.string().default('build').describe("The builder's last method."),
    initMethod: z.string().optional().describe('Called before the routes start.'),
    destroyMethod: z.string().optional().describe('Called after its last message.'),
    scriptLanguage: z.string().optional().describe('The language of `script`.'),
    script: unread().optional().describe('An expression whose result is the bean.'),
    scriptPropertyPlaceholders: z
      .boolean()
      .default(true)
      .describe('Resolves {{placeholders}} in the script.'),
    beanType: z.string().optional().describe("In older templates: the class of a script's result."),
  })
  .meta({ camelModel: 'beanFactory' });

export type BeanDeclaration = z.output<typeof BEAN_DECLARATION>;
