import { fileURLToPath } from 'node:url';
import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, type FunctionOptions, Function as Lambda, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import type { StageName } from '../lib/pipeline/stages.ts';
import { ACCESS, grantAccess } from './grants.ts';

/** What all parts of one deployment share. */
export interface Deployment {
  bucket: IBucket;
  prefix: string;
  timeZone: string;
  waitForMarker: boolean;
  /** Tells this deployment's logs and metrics from another's. */
  service: string;
  logRetention: RetentionDays;
}

/** One handler, from the bundle that the build made, with its own log group and role. */
export function newFunction(
  parent: Construct,
  name: StageName | 'trigger',
  deployment: Deployment,
  options: FunctionOptions,
): Lambda {
  const scope = new Construct(parent, name);
  const logGroup = new LogGroup(scope, 'Logs', {
    retention: deployment.logRetention,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  logGroup.grantWrite(role);
  grantAccess(role, deployment.bucket, deployment.prefix, ACCESS[name]);
  Validations.of(scope).acknowledge({ id: 'AwsSolutions-L1', reason: 'Node 24 is the version that the tests run on.' });
  return new Lambda(scope, 'Function', {
    description: `basesurge ${name}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: Code.fromAsset(fileURLToPath(new URL(`../dist/functions/${name}`, import.meta.url))),
    handler: 'index.handler',
    timeout: Duration.minutes(15),
    role,
    logGroup,
    ...options,
    environment: {
      BASESURGE_BUCKET: deployment.bucket.bucketName,
      BASESURGE_PREFIX: deployment.prefix,
      BASESURGE_TIME_ZONE: deployment.timeZone,
      BASESURGE_WAIT_FOR_MARKER: String(deployment.waitForMarker),
      BASESURGE_SERVICE: deployment.service,
      ...options.environment,
    },
  });
}
