import type { Intake } from '../../core/consumer.js';
import type { Log } from '../../core/log.js';

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5000;

/** A source that fails for a while: one log line when it starts, one when it ends, and rarer tries. */
export class Outage {
  private failures = 0;
  private readonly reported = new Set<string>();

  /** `subject` names the source, with no credentials. */
  constructor(
    private readonly subject: string,
    private readonly intake: Intake,
    private readonly log: Log,
  ) {}

  /** How long to leave the source alone now. */
  get pause(): number {
    if (this.failures === 0) return 0;
    return Math.min(FIRST_PAUSE_MS * 2 ** (this.failures - 1), LONGEST_PAUSE_MS);
  }

  failed(error: Error): void {
    this.failures++;
    const problem = `Cannot read from ${this.subject}: ${error.message.replace(/\.$/, '')}`;
    this.intake.reportHealth(problem);
    // Ports and times in a message do not make it a new cause.
    const cause = error.message.replace(/\d+/g, '');
    const level = this.reported.has(cause) ? 'debug' : 'warn';
    if (this.reported.size < 100) this.reported.add(cause);
    this.log.write(level, `${problem}. Route ${this.intake.route.id} keeps trying.`, {
      at: this.intake.route.at,
    });
  }

  ended(): void {
    if (this.failures === 0) return;
    this.failures = 0;
    this.reported.clear();
    this.intake.reportHealth();
    const { id, at } = this.intake.route;
    this.log.write('info', `Route ${id} reads from ${this.subject} again.`, { at });
  }
}
