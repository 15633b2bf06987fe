import { mutate, randomSource, stretch, stretchable } from './mutate.js';

export { targets } from './targets.js';

const SHORT = 5000;
const GROWTH = 8;
const NOTICEABLE_MS = 250;

const attempt = async (target, text) => {
  try {
    return await target.run(text);
  } catch (error) {
    return `thrown: ${error.message}`;
  }
};

// Processor time, which other work on the machine does not stretch.
async function timed(target, text) {
  const before = process.cpuUsage();
  const fault = await attempt(target, text);
  return { fault, time: process.cpuUsage(before).user / 1000 };
}

async function growthFault(target, parts) {
  const long = await timed(target, stretch(parts, SHORT * GROWTH));
  if (long.fault || long.time < NOTICEABLE_MS) return long.fault;
  const short = await timed(target, stretch(parts, SHORT));
  if (long.time < short.time * GROWTH * 3) return undefined;
  return `slow: ${GROWTH} times the length took ${Math.round(long.time / short.time)} times as long`;
}

/** The trial that a seed stands for, as {input, run}. `run` gives what is wrong, or nothing. */
export function trial(target, seed, { growth }) {
  const random = randomSource(seed);
  if (growth && seed % 25 === 0) {
    const parts = stretchable(target.samples, random);
    return { input: parts, run: () => growthFault(target, parts) };
  }
  const input = mutate(target.samples, random);
  return { input, run: () => attempt(target, input) };
}
