import * as z from 'zod';
import { commaList, duration, flag, secret, text } from '../../../core/options.js';
import { TLS_CHOICE } from '../../tls/choice.js';

const REQUEST = {
  httpMethod: z
    .enum(['GET', 'POST', 'PUT', 'DELETE', 'HEAD', 'OPTIONS', 'TRACE', 'PATCH'])
    .optional()
    .describe('By default CamelHttpMethod; else POST if there is a body and no query; else GET.'),
  bridgeEndpoint: flag(
    false,
    'Passes on an incoming request: ignores CamelHttpUri, appends its path.',
  ),
  skipControlHeaders: flag(false, 'Ignores CamelHttpUri, CamelHttpPath and CamelHttpQuery.'),
  skipRequestHeaders: flag(false, "Sends none of the message's headers."),
  getWithBody: flag(false, 'Sends the body with a GET.'),
  deleteWithBody: flag(false, 'Sends the body with a DELETE.'),
  multipartUpload: flag(false, 'Sends the body as the one file of a form.'),
  multipartUploadName: z.string().default('data').describe('The name of that field.'),
  contentTypeCharsetEnabled: flag(true, "Adds the exchange's character set to Content-Type."),
  connectionClose: flag(false, 'Closes the connection after each call.'),
  customHostHeader: text('The Host header to send.'),
  preserveHostHeader: flag(false, "Sends the message's Host header."),
  userAgent: text('The User-Agent, where the message has none.'),
  defaultUserAgentDisabled: flag(false, 'Sends no User-Agent of its own.'),
  logHttpActivity: flag(false, 'Logs each request and response, masked.'),
};

const RESPONSE = {
  throwExceptionOnFailure: flag(true, 'Fails on a status outside okStatusCodeRange.'),
  okStatusCodeRange: z.string().default('200-299').describe('Such as 200-204,404.'),
  followRedirects: flag(false, 'Follows redirects. Credentials go only to the first origin.'),
  redirectHandlingDisabled: flag(false, 'Overrules followRedirects.'),
  contentCompressionDisabled: flag(false, 'Neither asks for compression nor undoes it.'),
  ignoreResponseBody: flag(false, "Drops the response's body."),
  skipResponseHeaders: flag(false, "Drops the response's headers."),
  copyHeaders: flag(true, 'Keeps the headers that the message had.'),
};

const CONNECTION = {
  connectTimeout: duration().min(0).default(180_000).describe('How long connecting may take.'),
  responseTimeout: duration()
    .min(0)
    .optional()
    .describe('How long the server may stay silent; by default soTimeout.'),
  soTimeout: duration()
    .min(0)
    .default(180_000)
    .meta({ aliases: ['socketTimeout'] })
    .describe('The same, where responseTimeout is not set.'),
  connectionRequestTimeout: duration()
    .min(0)
    .optional()
    .describe('How long a call may wait for a free connection.'),
  httpClient: z
    .record(z.string(), duration())
    .optional()
    .describe('The time-outs in another spelling: httpClient.responseTimeout=5s.'),
  httpConnection: z
    .record(z.string(), duration())
    .optional()
    .describe('Likewise: httpConnection.soTimeout=5s.'),
  connectionsPerRoute: z.int().min(1).default(20).describe('The most connections to one server.'),
  proxyHost: text('The proxy to go through.').meta({ aliases: ['proxyAuthHost'] }),
  proxyPort: z
    .int()
    .optional()
    .meta({ aliases: ['proxyAuthPort'] })
    .describe("The proxy's port."),
  proxyAuthScheme: z.enum(['http', 'https']).default('http').describe('How to reach the proxy.'),
  proxyAuthMethod: z.enum(['Basic']).optional().describe('How to log in to the proxy.'),
  proxyAuthUsername: text('The user at the proxy.'),
  proxyAuthPassword: secret().optional().describe("That user's password."),
  nonProxyHosts: commaList().optional().describe('Hosts to reach directly; * is a wildcard.'),
  useSystemProperties: flag(false, 'Takes the proxy from HTTP_PROXY, HTTPS_PROXY and NO_PROXY.'),
  ...TLS_CHOICE,
  x509HostnameVerifier: text(
    "A NoopHostnameVerifier bean, to skip the check of the server's name.",
  ),
};

const CREDENTIALS = {
  authMethod: z
    .enum(['Basic', 'Digest', 'Bearer'])
    .optional()
    .describe('By default whichever the credentials and the challenge allow.'),
  authUsername: text('The user to log in as.'),
  authPassword: secret().optional().describe("That user's password."),
  authBearerToken: secret().optional().describe('A token for the Authorization header.'),
  authenticationPreemptive: flag(false, 'Sends the password before the server asks for it.'),
  authHost: text('The only host that gets the credentials.'),
  oauth2TokenEndpoint: text('Where to fetch a token with client credentials.'),
  oauth2ClientId: text('The OAuth client.'),
  oauth2ClientSecret: secret().optional().describe("That client's secret."),
  oauth2Scope: text('The scope to ask for.'),
  oauth2ResourceIndicator: text('The resource to ask for.'),
  oauth2BodyAuthentication: flag(false, 'Sends the client and secret in the form, not as Basic.'),
  oauth2CacheTokens: flag(false, 'Uses a token until it expires, instead of fetching one a call.'),
  oauth2CachedTokensDefaultExpirySeconds: z
    .int()
    .default(3600)
    .describe('The life of a token that states none.'),
  oauth2CachedTokensExpirationMarginSeconds: z
    .int()
    .default(5)
    .describe('How long before its end a token is renewed.'),
};

export const CLIENT_OPTIONS = { ...REQUEST, ...RESPONSE, ...CONNECTION, ...CREDENTIALS };

/** Settings of Apache HttpClient for things that this client never does, or always does right. */
export const CLIENT_TUNING = [
  ...['lazyStartProducer', 'disableStreamCache', 'responsePayloadStreamingThreshold'],
  ...['maxTotalConnections', 'connectionTimeToLive', 'connectionStateDisabled'],
  ...['automaticRetriesDisabled', 'cookieManagementDisabled', 'clearExpiredCookies'],
  ...['authCachingDisabled', 'autowiredEnabled', 'hostnameVerificationPolicy'],
];

export type ClientOptions = z.output<z.ZodObject<typeof CLIENT_OPTIONS>>;
