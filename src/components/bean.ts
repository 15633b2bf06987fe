import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import {
  beanOfClass,
  compileInvocation,
  invocationOptions,
  resultAsBody,
} from '../support/beans/invoke.js';

const TUNING = { tuning: ['lazyStartProducer', 'cache', 'beanInfoCacheSize'] };

export const bean = defineComponent({
  name: 'bean',
  summary: 'Calls a method of a named bean. What it returns becomes the body.',
  example: `- beans:
    - {name: counter, type: java.util.concurrent.atomic.AtomicInteger}
- from:
    uri: direct:next
    steps:
      - to: bean:counter?method=incrementAndGet`,
  path: 'beanName',
  options: z
    .object({ beanName: z.string().describe("The bean's name, or a class."), ...invocationOptions })
    .meta(TUNING),
  async producer(given, endpoint) {
    const { beanName } = given;
    const where = { option: 'beanName' };
    const isClass =
      /^(class:|type:)|^(\w+\.)+[A-Z][\w$]*$/.test(beanName) && !endpoint.hasBean(beanName);
    const target = await (isClass
      ? beanOfClass(beanName, endpoint, where)
      : endpoint.bean(beanName, where));
    return resultAsBody(await compileInvocation(target, given, endpoint));
  },
});

export const classComponent = defineComponent({
  name: 'class',
  summary: 'Calls a method on an instance of a class. Options named bean.* set its properties.',
  example: '- to: class:java.util.UUID?method=randomUUID',
  path: 'beanName',
  options: z
    .object({
      beanName: z.string().describe('The class.'),
      ...invocationOptions,
      bean: z
        .record(z.string(), z.string())
        .default({})
        .describe('Its properties, as bean.name=value.'),
    })
    .meta(TUNING),
  async producer(given, endpoint) {
    const target = await endpoint.bean(
      `#class:${given.beanName}`,
      { option: 'beanName' },
      given.bean,
    );
    return resultAsBody(await compileInvocation(target, given, endpoint));
  },
});
