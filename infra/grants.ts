import { Validations } from 'aws-cdk-lib';
import { PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';

/** Key patterns below the prefix. */
export interface Access {
  list?: string[];
  read?: string[];
  write?: string[];
}

const work = (...stages: string[]): string[] => stages.map((stage) => `work/*/${stage}/*`);
const REASON = 'runs/*/error.txt';
const LAST_UPLOAD = 'work/last-upload.json';

export const ACCESS = {
  trigger: { write: [LAST_UPLOAD] },
  plan: {
    list: ['input/*', LAST_UPLOAD, 'runs/*/summary.json'],
    read: ['input/*', LAST_UPLOAD],
    write: [...work('plan'), REASON],
  },
  ingest: { list: ['input/*'], read: ['input/*', ...work('plan')], write: [...work('ingest'), REASON] },
  calendar: { read: work('plan', 'ingest'), write: [...work('calendar'), REASON] },
  profile: { read: work('ingest', 'calendar'), write: work('profile') },
  pool: { read: work('calendar', 'profile'), write: work('pool') },
  optimize: { read: work('ingest', 'calendar', 'pool'), write: work('optimize') },
  publish: {
    list: ['input/*', 'runs/*', 'latest.json'],
    read: [...work('plan', 'calendar', 'optimize', 'publish'), 'runs/*', 'latest.json'],
    write: [...work('publish'), 'runs/*', 'latest.json'],
  },
  stateMachine: { read: ['work/*/tasks.json', ...work('maps')], write: work('maps') },
} satisfies Record<string, Access>;

export function grantAccess(role: Role, bucket: IBucket, prefix: string, { list, read, write }: Access): void {
  const allow = (actions: string[], keys: string[] = []): void => {
    const resources = keys.map((key) => bucket.arnForObjects(prefix + key));
    if (keys.length > 0) role.addToPolicy(new PolicyStatement({ actions, resources }));
  };
  allow(['s3:GetObject'], read);
  allow(['s3:PutObject', 's3:AbortMultipartUpload', 's3:ListMultipartUploadParts'], write);
  if (list !== undefined) {
    const conditions = { StringLike: { 's3:prefix': list.map((key) => prefix + key) } };
    role.addToPolicy(new PolicyStatement({ actions: ['s3:ListBucket'], resources: [bucket.bucketArn], conditions }));
  }
  bucket.encryptionKey?.grantEncryptDecrypt(role);
  Validations.of(role).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: 'Keys hold run ids and file names, so each grant is a pattern within the prefix that this role uses.',
  });
}
