import { exceptionClassOf, JavaException } from '../../../core/java/exceptions.js';

export interface FailedResponse {
  readonly uri: string;
  readonly statusCode: number;
  readonly statusText: string;
  readonly redirectLocation: string | null;
  readonly responseHeaders: Map<string, string>;
  readonly responseBody: string | null;
}

/** A status outside the accepted range. Routes read its fields as `${exception.statusCode}`. */
export class HttpOperationFailedException extends JavaException {
  readonly redirectError: boolean;
  readonly httpResponseCode: number;
  readonly httpResponseStatus: string;

  constructor(private readonly response: FailedResponse) {
    const { uri, statusCode, redirectLocation } = response;
    const redirect = redirectLocation === null ? '' : `, redirectLocation: ${redirectLocation}`;
    super(
      'org.apache.camel.http.base.HttpOperationFailedException',
      `HTTP operation failed invoking ${uri} with statusCode: ${statusCode}${redirect}`,
    );
    Object.assign(this, response);
    this.redirectError = statusCode >= 300 && statusCode < 400;
    this.httpResponseCode = statusCode;
    this.httpResponseStatus = response.statusText;
  }

  hasRedirectLocation(): boolean {
    return this.response.redirectLocation !== null;
  }
}

/** A failure of the connection, under the class that Camel's client would throw. */
export function transportFailure(error: Error, origin: string): Error {
  if (error instanceof JavaException) return error;
  const { code } = error as NodeJS.ErrnoException;
  const failure = (className: string, message: string): Error =>
    new JavaException(className, message, { cause: error });
  const client = 'org.apache.hc.client5.http';
  if (code === 'ECONNREFUSED')
    return failure(
      `${client}.HttpHostConnectException`,
      `Connect to ${origin} failed: Connection refused`,
    );
  if (code === 'UND_ERR_CONNECT_TIMEOUT')
    return failure(`${client}.ConnectTimeoutException`, `Connect to ${origin} timed out`);
  if (code === 'UND_ERR_HEADERS_TIMEOUT' || code === 'UND_ERR_BODY_TIMEOUT') return readTimedOut();
  if (code === 'UND_ERR_SOCKET')
    return failure(
      'org.apache.hc.core5.http.NoHttpResponseException',
      `${origin} closed the connection before its response was complete`,
    );
  const known = exceptionClassOf(error);
  const className = /^javax?\.(?!lang)/.test(known) ? known : 'java.io.IOException';
  return failure(className, `The call to ${origin} failed: ${error.message.trim() || code}`);
}

export function readTimedOut(): Error {
  return new JavaException('java.net.SocketTimeoutException', 'Read timed out');
}
