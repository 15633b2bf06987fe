import { JavaException } from '../../../core/java/exceptions.js';
import { headerOf } from './call.js';
import { type HttpRequest, type Transport, withoutHeaders } from './transport.js';

const MOST_REDIRECTS = 50;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Follows redirects. Once they leave the first origin, `anonymous` sends the requests. */
export function withRedirects(send: Transport, anonymous: Transport): Transport {
  return async (first) => {
    let request = first;
    let transport = send;
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      const response = await transport(request);
      const location = REDIRECTS.includes(response.status) && headerOf(response, 'location');
      const url = location && URL.parse(location, request.origin + request.path);
      if (!url || !/^https?:$/.test(url.protocol)) return response;
      response.release();
      request = redirected(request, response.status, url);
      if (url.origin !== first.origin) transport = anonymous;
    }
    const message = `${first.origin} redirected more than ${MOST_REDIRECTS} times.`;
    throw new JavaException('java.io.IOException', message);
  };
}

function redirected(request: HttpRequest, status: number, url: URL): HttpRequest {
  let { headers, method, body } = request;
  if (url.origin !== request.origin)
    headers = withoutHeaders(headers, /^(authorization|cookie|host)$/i);
  if (status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST') {
    [method, body] = ['GET', null];
    headers = withoutHeaders(headers, /^content-/i);
  }
  return { origin: url.origin, path: url.pathname + url.search, method, headers, body };
}
