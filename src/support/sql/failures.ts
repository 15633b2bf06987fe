import { JavaException, toException } from '../../core/java/exceptions.js';
import { BrokerUnavailable, reasonOf } from '../messaging/failures.js';

const SPRING = 'org.springframework';
const NO_CONNECTION = `${SPRING}.jdbc.CannotGetJdbcConnectionException`;

/** What the database said. Routes read `${exception.cause.SQLState}` and `errorCode`. */
export class SqlException extends JavaException {
  constructor(
    className: string,
    message: string,
    readonly sqlState: string | null = null,
    readonly errorCode = 0,
    options?: ErrorOptions,
  ) {
    super(className, message, options);
  }

  getSQLState(): string | null {
    return this.sqlState;
  }
}

const JDBC_CLASSES: Readonly<Record<string, string>> = {
  '08': 'SQLNonTransientConnectionException',
  '22': 'SQLDataException',
  '23': 'SQLIntegrityConstraintViolationException',
  '40': 'SQLTransactionRollbackException',
  '42': 'SQLSyntaxErrorException',
};

export function jdbcClassOf(state: string | null): string {
  return `java.sql.${JDBC_CLASSES[state?.slice(0, 2) ?? ''] ?? 'SQLException'}`;
}

/** No fault of the message, so a broker's consumer keeps it for later. */
export function lostConnection(className: string, thrown: unknown): SqlException {
  const cause = new BrokerUnavailable('java.io.IOException', reasonOf(thrown));
  return new SqlException(className, `The connection broke: ${cause.message}`, '08006', 0, {
    cause,
  });
}

export function noConnection(className: string, subject: string, thrown: unknown): SqlException {
  const cause = new BrokerUnavailable('java.net.ConnectException', reasonOf(thrown));
  const message = `No connection to ${subject}: ${cause.message}`;
  return new SqlException(className, message, '08001', 0, { cause });
}

const MYSQL_DUPLICATE = 1062;

const SPRING_CLASSES: readonly (readonly [state: RegExp, className: string])[] = [
  [/^08001/, NO_CONNECTION],
  [/^23505/, `${SPRING}.dao.DuplicateKeyException`],
  [/^(01|02|22|23|27|44)/, `${SPRING}.dao.DataIntegrityViolationException`],
  [/^(07|21|2A|37|42|65)/, `${SPRING}.jdbc.BadSqlGrammarException`],
  [/^(57014|70100)/, `${SPRING}.dao.QueryTimeoutException`],
  [/^(08|53|54|57|58)/, `${SPRING}.dao.DataAccessResourceFailureException`],
  [/^40001/, `${SPRING}.dao.CannotAcquireLockException`],
  [/^40/, `${SPRING}.dao.PessimisticLockingFailureException`],
];

/** Camel's sql component runs on Spring, whose exceptions routes catch; the driver's is the cause. */
export function asSpringFailure(thrown: unknown): Error {
  const cause = toException(thrown);
  if (!(cause instanceof SqlException)) return cause;
  const state = cause.errorCode === MYSQL_DUPLICATE ? '23505' : (cause.sqlState ?? '');
  const className =
    SPRING_CLASSES.find(([states]) => states.test(state))?.[1] ??
    `${SPRING}.jdbc.UncategorizedSQLException`;
  const prefix = className === NO_CONNECTION ? '' : 'PreparedStatementCallback; ';
  return new JavaException(className, prefix + cause.message, { cause });
}

export const transactionFailure = (simpleName: string, message: string): JavaException =>
  new JavaException(`${SPRING}.transaction.${simpleName}`, message);
