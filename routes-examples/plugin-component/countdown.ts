import { createExchange, defineComponent, option } from 'camelts';

export const countdown = defineComponent({
  name: 'countdown',
  summary: 'Sends one message for each number, down to zero.',
  path: 'start',
  options: option.object({
    start: option.int().min(0).describe('The first number.'),
    period: option.duration().default(1000).describe('The time between numbers.'),
  }),

  consumer({ start, period }) {
    let timer: NodeJS.Timeout | undefined;
    let underWay: Promise<unknown> = Promise.resolve();
    return {
      start(intake) {
        let next = start;
        timer = setInterval(() => {
          const exchange = createExchange(next--);
          if (next < 0) clearInterval(timer);
          underWay = underWay.then(() => intake.dispatch(exchange));
        }, period);
      },
      async stop() {
        clearInterval(timer);
        await underWay;
      },
    };
  },
});
