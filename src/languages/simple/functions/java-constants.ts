/** Constants of `Exchange` whose value follows from their name: FILE_NAME is CamelFileName. */
const REGULAR = `AGGREGATED_SIZE AGGREGATED_COMPLETED_BY AGGREGATED_CORRELATION_KEY BATCH_INDEX
  AGGREGATION_COMPLETE_CURRENT_GROUP AGGREGATION_COMPLETE_ALL_GROUPS BATCH_SIZE BATCH_COMPLETE
  AGGREGATION_COMPLETE_ALL_GROUPS_INCLUSIVE CHARSET_NAME CORRELATION_ID DUPLICATE_MESSAGE
  EXCEPTION_CAUGHT FAILURE_ENDPOINT FAILURE_ROUTE_ID FILE_CONTENT_TYPE FILE_NAME FILE_NAME_ONLY
  FILE_NAME_PRODUCED FILE_NAME_CONSUMED FILE_PATH FILE_PARENT FILE_LAST_MODIFIED FILE_LENGTH
  HTTP_METHOD HTTP_PATH HTTP_QUERY HTTP_RAW_QUERY HTTP_RESPONSE_CODE HTTP_RESPONSE_TEXT HTTP_URI
  HTTP_URL INTERCEPTED_ENDPOINT LOOP_INDEX LOOP_SIZE MESSAGE_TIMESTAMP MULTICAST_INDEX
  MULTICAST_COMPLETE OVERRULE_FILE_NAME REDELIVERED REDELIVERY_COUNTER REDELIVERY_MAX_COUNTER
  REDELIVERY_DELAY SLIP_ENDPOINT SPLIT_INDEX SPLIT_COMPLETE SPLIT_SIZE STEP_ID TIMER_COUNTER
  TIMER_FIRED_TIME TIMER_NAME TIMER_PERIOD TO_ENDPOINT`;

const headerName = (constant: string): string =>
  `Camel${constant.toLowerCase().replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase())}`;

/** What `${type:...}` can give without a JVM, by names without `java.lang.` or `org.apache.camel.`. */
export const JAVA_CONSTANTS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ...REGULAR.split(/\s+/).map((name) => [`Exchange.${name}`, headerName(name)] as const),
  ...Object.entries({
    'Exchange.BREADCRUMB_ID': 'breadcrumbId',
    'Exchange.CONTENT_ENCODING': 'Content-Encoding',
    'Exchange.CONTENT_LENGTH': 'Content-Length',
    'Exchange.CONTENT_TYPE': 'Content-Type',
    'Exchange.TRANSFER_ENCODING': 'Transfer-Encoding',
    'ExchangePattern.InOnly': 'InOnly',
    'ExchangePattern.InOut': 'InOut',
    'Boolean.TRUE': true,
    'Boolean.FALSE': false,
    'Integer.MAX_VALUE': 2 ** 31 - 1,
    'Integer.MIN_VALUE': -(2 ** 31),
    'Long.MAX_VALUE': 2n ** 63n - 1n,
    'Long.MIN_VALUE': -(2n ** 63n),
    'Math.PI': Math.PI,
    'Math.E': Math.E,
  }),
]);
