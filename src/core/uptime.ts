/**
 * Milliseconds since the process began, which no virtual clock changes. `performance.now` gives the
 * same, but its first use loads ten modules.
 */
export const uptime = (): number => process.uptime() * 1000;
