import { fileURLToPath } from 'node:url';
import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import type { IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, type FunctionOptions, Function as Lambda, Runtime, Tracing } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import type { StageName } from '../lib/pipeline/stages.ts';
import { ACCESS, grantAccess, type Place } from './grants.ts';

/** What all parts of one deployment share. */
export interface Deployment extends Place {
  timeZone: string;
  waitForMarker: boolean;
  /** Tells this deployment's logs and metrics from another's. */
  service: string;
  logRetention: RetentionDays;
  vpc: IVpc | undefined;
  vpcSubnets: SubnetSelection | undefined;
  tracing: boolean;
}

/** What Lambda needs to join a VPC. CDK adds these only to a role that it made itself. */
const NETWORK_ACTIONS = [
  'ec2:CreateNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DescribeSubnets',
  'ec2:DeleteNetworkInterface',
  'ec2:AssignPrivateIpAddresses',
  'ec2:UnassignPrivateIpAddresses',
];

/** One handler, from the bundle that the build made, with its own log group and role. */
export function newFunction(
  parent: Construct,
  name: StageName | 'trigger' | 'announce',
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
  grantAccess(role, deployment, ACCESS[name]);
  const { vpc, vpcSubnets, tracing } = deployment;
  if (vpc) role.addToPolicy(new PolicyStatement({ actions: NETWORK_ACTIONS, resources: ['*'] }));
  Validations.of(scope).acknowledge({ id: 'AwsSolutions-L1', reason: 'The handlers are tested on Node 24.' });
  return new Lambda(scope, 'Function', {
    description: `basesurge ${name}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: Code.fromAsset(fileURLToPath(new URL(`../dist/functions/${name}`, import.meta.url))),
    handler: 'index.handler',
    timeout: Duration.minutes(15),
    role,
    logGroup,
    vpc,
    vpcSubnets,
    ...(tracing && { tracing: Tracing.ACTIVE }),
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
