import { Annotations, Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';

export function newBucket(scope: Construct, key: IKey | undefined): Bucket {
  const bucket = new Bucket(scope, 'Bucket', {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    ...(key ? { encryptionKey: key, bucketKeyEnabled: true } : { encryption: BucketEncryption.S3_MANAGED }),
    enforceSSL: true,
    versioned: true,
    removalPolicy: RemovalPolicy.RETAIN,
  });
  Validations.of(bucket).acknowledge({
    id: 'AwsSolutions-S1',
    reason: 'Access logs need a second bucket. Whoever needs them passes a bucket of their own.',
  });
  return bucket;
}

export function expireLeftovers(
  scope: Construct,
  bucket: IBucket,
  prefix: string,
  { runRetention, oldVersionRetention }: { runRetention: Duration | undefined; oldVersionRetention: Duration },
): void {
  if (!(bucket instanceof Bucket)) {
    Annotations.of(scope).addWarningV2(
      'basesurge:lifecycle',
      `CDK cannot add lifecycle rules to an imported bucket. Add rules that expire ${prefix}work/ after 7 days, abort unfinished multipart uploads, and expire old versions and runs as you wish.`,
    );
    return;
  }
  const [day, work] = [Duration.days(1), `${prefix}work/`];
  bucket.addLifecycleRule({ prefix: work, expiration: Duration.days(7), noncurrentVersionExpiration: day });
  // By name, since a bucket of the user's own may hold other things beside these.
  for (const name of ['input/', 'runs/', 'latest.json']) {
    const expiration = name === 'runs/' ? runRetention : undefined;
    bucket.addLifecycleRule({ prefix: prefix + name, expiration, noncurrentVersionExpiration: oldVersionRetention });
  }
  bucket.addLifecycleRule({ prefix: prefix || undefined, abortIncompleteMultipartUploadAfter: day });
}
