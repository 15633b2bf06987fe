import type { Parameter } from '../templates/template.js';
import {
  HAND_ON,
  type KameletFamily,
  optional,
  optionals,
  passedOn,
  required,
  type RouteKamelet,
  secret,
  taking,
} from './built-in.js';

const AWS = [
  required('bucketNameOrArn'),
  required('region'),
  ...optionals('accessKey secretKey sessionToken').map(secret),
  ...optionals('useDefaultCredentialsProvider useProfileCredentialsProvider'),
  ...optionals('useSessionCredentials profileCredentialsName autoCreateBucket'),
  ...optionals('uriEndpointOverride overrideEndpoint forcePathStyle'),
];

const MINIO = [
  required('bucketName'),
  required('endpoint'),
  secret(required('accessKey')),
  secret(required('secretKey')),
  optional('autoCreateBucket', 'false'),
];

const source = (uri: string, parameters: readonly Parameter[]): RouteKamelet => ({
  summary: 'Takes the objects of a bucket.',
  parameters,
  from: { uri, parameters: passedOn(parameters), steps: [HAND_ON] },
});

function sink(uri: string, keyHeader: string, parameters: readonly Parameter[]): RouteKamelet {
  const name = (simple: string): object[] => [{ setHeader: { name: keyHeader, simple } }];
  const when = ['file', 'ce-file'].map((header) => ({
    simple: `\${header[${header}]} != null`,
    steps: name(`\${header[${header}]}`),
  }));
  return {
    summary: 'Stores each message, named by its "file" header, by keyName, or else by its id.',
    parameters: [...parameters, optional('keyName', '${exchangeId}')],
    from: taking(
      { choice: { when, otherwise: { steps: name('{{keyName}}') } } },
      { to: { uri, parameters: passedOn(parameters) } },
    ),
  };
}

export const buckets: KameletFamily = {
  'aws-s3-source': source('aws2-s3', [
    ...AWS,
    ...optionals('prefix delay maxMessagesPerPoll ignoreBody includeBody'),
    ...optionals('deleteAfterRead moveAfterRead destinationBucket'),
    ...optionals('destinationBucketPrefix destinationBucketSuffix'),
  ]),
  'aws-s3-sink': sink('aws2-s3', 'CamelAwsS3Key', AWS),
  'minio-source': source('minio', [...MINIO, optional('deleteAfterRead')]),
  'minio-sink': sink('minio', 'CamelMinioObjectName', MINIO),
};
