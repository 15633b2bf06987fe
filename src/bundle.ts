// The entry of dist/camelts.cjs.
export { main } from './cli/main.js';
export * as library from './index.js';
