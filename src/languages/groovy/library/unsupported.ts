export const UNSUPPORTED_METHODS = new Set<string>();
