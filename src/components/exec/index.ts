import { resolve } from 'node:path';
import * as z from 'zod';
import { isTruthy, toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { commaList, duration } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import type { StreamBody } from '../../core/stream-body.js';
import { percentDecode } from '../../core/uri.js';
import { readableOf } from '../../support/bodies/chunks.js';
import { FileBody } from '../../support/bodies/file-body.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import { camelLevel } from '../../support/logging/levels.js';
import { logAt } from '../../support/polling/exchanges.js';
import { splitArguments } from './arguments.js';
import { execFailure, Programs } from './process.js';
import { ExecResult } from './result.js';

const CONTROL_HEADER = /^camelexec(command|exitvalues$|usestderr)/i;

const options = z
  .object({
    executable: z.string().min(1).describe('The program: a name on the PATH, or a path.'),
    args: z.string().default('').describe('Its arguments, with spaces between them; quotes group.'),
    workingDir: z.string().optional().describe('The folder that it runs in.'),
    timeout: duration().min(1).optional().describe('Ends it after this time, with exit value 143.'),
    exitValues: commaList()
      .optional()
      .describe('The exit values that mean success; by default all.'),
    outFile: z
      .string()
      .optional()
      .describe('A file that it writes, to be the body instead of its output.'),
    useStderrOnEmptyStdout: z
      .boolean()
      .default(false)
      .describe('Makes its error output the body if there is no other.'),
    commandLogLevel: camelLevel()
      .default('DEBUG')
      .describe('The level at which the command is logged.'),
    allowControlHeaders: z
      .boolean()
      .default(false)
      .describe(
        'Lets CamelExecCommandArgs and the other CamelExec headers override these options.',
      ),
  })
  .meta({ tuning: ['lazyStartProducer'] });

type Plan = Omit<z.output<typeof options>, 'args'> & { readonly args: readonly string[] };

export const exec = defineComponent({
  name: 'exec',
  summary: 'Runs a program, never through a shell. The body is its input, and then its output.',
  example: `- to: exec:wc?args=-l&exitValues=0`,
  path: 'executable',
  remote: true,
  options,

  producer(options, endpoint) {
    const { log, application } = endpoint;
    if (options.exitValues?.some((value) => !/^-?\d+$/.test(value)))
      throw new LoadError('invalid-value', 'exitValues takes numbers.', { option: 'exitValues' });
    const executable = percentDecode(options.executable);
    const fixed: Plan = { ...options, executable, args: splitArguments(options.args) };
    const limits = bodyLimits(endpoint);
    const programs = new Programs();
    endpoint.own(programs);
    let hasWarned = false;

    function planFor(exchange: Exchange): Plan {
      if (options.allowControlHeaders) return overridden(fixed, exchange);
      if (!hasWarned && exchange.headers.keys().some((name) => CONTROL_HEADER.test(name))) {
        hasWarned = true;
        log.write('warn', 'CamelExec headers are ignored without allowControlHeaders=true.', {
          exchange,
        });
      }
      return fixed;
    }

    return async (exchange) => {
      const plan = planFor(exchange);
      const workingDir = resolve(application.folder, plan.workingDir ?? '');
      logAt(log, plan.commandLogLevel, `Running ${[plan.executable, ...plan.args].join(' ')}`);
      const input = readableOf(exchange.body, exchange);
      const [out, err] = [new Spool(limits), new Spool(limits)];
      const keep = (spool: Spool): Buffer | StreamBody | null => {
        const { body, release } = spool.finish();
        exchange.releaseAtEnd(release);
        return spool.size > 0 ? body : null;
      };
      try {
        const exitValue = await programs.run({ ...plan, workingDir }, input, out, err);
        const [stdout, stderr] = [keep(out), keep(err)];
        exchange.headers.set('CamelExecStderr', stderr);
        exchange.headers.set('CamelExecExitValue', exitValue);
        if (plan.exitValues?.length && !plan.exitValues.map(Number).includes(exitValue))
          throw execFailure(
            `Failed to execute command ${plan.executable}: its exit value is ${exitValue}.`,
          );
        let content = stdout ?? (plan.useStderrOnEmptyStdout ? stderr : null) ?? Buffer.alloc(0);
        if (plan.outFile !== undefined) {
          content = FileBody.atPath(resolve(application.folder, plan.outFile), limits);
          exchange.releaseAtEnd(content.retain());
        }
        exchange.body = new ExecResult(content, exitValue, stdout, stderr);
      } finally {
        input.destroy();
        out.discard();
        err.discard();
      }
    };
  },
});

/** Each header counts for one command, and is then removed. */
function overridden(plan: Plan, exchange: Exchange): Plan {
  const take = (name: string): unknown => {
    const value = exchange.headers.get(`CamelExec${name}`) ?? undefined;
    exchange.headers.delete(`CamelExec${name}`);
    return value;
  };
  const text = (name: string): string | undefined => toText(take(name), exchange) ?? undefined;
  const [args, timeout] = [take('CommandArgs'), Number(text('CommandTimeout'))];
  const asList = (value: unknown): string[] =>
    Array.isArray(value)
      ? value.map((item) => toText(item, exchange) ?? '')
      : splitArguments(toText(value, exchange) ?? '');
  return {
    ...plan,
    executable: text('CommandExecutable') ?? plan.executable,
    args: args === undefined ? plan.args : asList(args),
    workingDir: text('CommandWorkingDir') ?? plan.workingDir,
    outFile: text('CommandOutFile') ?? plan.outFile,
    timeout: timeout > 0 ? timeout : plan.timeout,
    exitValues: text('ExitValues')?.split(',') ?? plan.exitValues,
    useStderrOnEmptyStdout: isTruthy(take('UseStderrOnEmptyStdout') ?? plan.useStderrOnEmptyStdout),
    commandLogLevel: camelLevel().safeParse(text('CommandLogLevel')).data ?? plan.commandLogLevel,
  };
}
