// The public API. It is a promise to users, so keep it small.
export * from './library/extension-api.js';
export {
  type Diagnostic,
  InvalidRoutesError,
  loadRoutes,
  type Routes,
  type RoutesOptions,
  validateRoutes,
} from './library/routes.js';
