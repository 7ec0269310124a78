import { type App, CfnOutput, Duration, Stack, Validations } from 'aws-cdk-lib';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { AwsSolutionsChecks } from 'cdk-nag';
import * as z from 'zod';
import { Basesurge } from './index.ts';

const number = z.coerce.number().optional();
const flag = z.union([z.boolean(), z.stringbool()]).optional();
const text = z.string().optional();

/** The context keys, from cdk.json or `-c name=value`. */
const contextSchema = z.object({
  stackName: z.string().default('Basesurge'),
  bucketName: text,
  alarmEmail: text,
  prefix: text,
  nightlyAt: text,
  timeZone: text,
  quietSeconds: number,
  waitForMarker: flag,
  concurrency: number,
  memorySize: number,
  logRetention: number,
  maxSkippedShare: number,
  keyArn: text,
  runRetentionDays: number,
  oldVersionRetentionDays: number,
  alarmTopicArn: text,
  tracing: flag,
  stateMachineLogs: flag,
  morningEmail: text.transform((addresses) => addresses?.split(',').map((address) => address.trim())),
  morningAt: text,
});

export function addStack(app: App): Stack {
  const context = Object.keys(contextSchema.shape).map((key) => [key, app.node.tryGetContext(key)]);
  const { data, error } = contextSchema.safeParse(Object.fromEntries(context));
  if (error !== undefined) throw new Error(`the context is wrong:\n${z.prettifyError(error)}`);
  const {
    stackName,
    bucketName,
    alarmEmail,
    quietSeconds,
    keyArn,
    alarmTopicArn,
    runRetentionDays,
    oldVersionRetentionDays,
    ...props
  } = data;
  const days = (count: number | undefined): Duration | undefined =>
    count === undefined ? undefined : Duration.days(count);

  const stack = new Stack(app, stackName);
  const { bucket, prefix, stateMachine, deadLetterQueue, alarmTopic } = new Basesurge(stack, 'Basesurge', {
    ...props,
    bucket: bucketName === undefined ? undefined : Bucket.fromBucketName(stack, 'Bucket', bucketName),
    encryptionKey: keyArn === undefined ? undefined : Key.fromKeyArn(stack, 'Key', keyArn),
    alarmTopic: alarmTopicArn === undefined ? undefined : Topic.fromTopicArn(stack, 'Alarms', alarmTopicArn),
    runRetention: days(runRetentionDays),
    oldVersionRetention: days(oldVersionRetentionDays),
    quietTime: quietSeconds === undefined ? undefined : Duration.seconds(quietSeconds),
  });
  if (alarmEmail !== undefined) alarmTopic.addSubscription(new EmailSubscription(alarmEmail));
  new CfnOutput(stack, 'Place', { value: `s3://${bucket.bucketName}/${prefix}` });
  new CfnOutput(stack, 'StateMachine', { value: stateMachine.stateMachineArn });
  new CfnOutput(stack, 'DeadLetterQueue', { value: deadLetterQueue.queueUrl });
  new CfnOutput(stack, 'AlarmTopic', { value: alarmTopic.topicArn });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  return stack;
}
