import { Duration, Stack } from 'aws-cdk-lib';
import { Rule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { Schedule, ScheduleTargetInput } from 'aws-cdk-lib/aws-scheduler';
import { LambdaInvoke } from 'aws-cdk-lib/aws-scheduler-targets';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { type Deployment, newFunction } from './functions.ts';
import { dailyAt } from './triggers.ts';

/** An event each time latest.json moves, and the morning email. They are apart from the run, so that neither can fail it. */
export function addAnnouncements(
  parent: Construct,
  deployment: Deployment,
  deadLetterQueue: IQueue,
  email: { to: readonly string[]; at: string },
): void {
  const scope = new Construct(parent, 'Announcements');
  const { bucket, prefix, key, timeZone } = deployment;
  const announce = newFunction(scope, 'announce', deployment, {
    memorySize: 512,
    timeout: Duration.minutes(1),
    deadLetterQueue,
  });
  const bus = Stack.of(scope).formatArn({ service: 'events', resource: 'event-bus', resourceName: 'default' });
  announce.addToRolePolicy(new PolicyStatement({ actions: ['events:PutEvents'], resources: [bus] }));
  new Rule(scope, 'LatestMoved', {
    eventPattern: {
      source: ['aws.s3'],
      detailType: ['Object Created'],
      detail: { bucket: { name: [bucket.bucketName] }, object: { key: [`${prefix}latest.json`] } },
    },
    targets: [new LambdaFunction(announce, { deadLetterQueue })],
  });
  if (email.to.length === 0) return;

  const topic = new Topic(scope, 'Topic', { enforceSSL: true, masterKey: key });
  for (const address of email.to) topic.addSubscription(new EmailSubscription(address));
  topic.grantPublish(announce);
  key?.grant(announce, 'kms:Decrypt', 'kms:GenerateDataKey*');
  announce.addEnvironment('BASESURGE_EMAIL_TOPIC', topic.topicArn);
  new Schedule(scope, 'Morning', {
    schedule: dailyAt(email.at, timeZone),
    target: new LambdaInvoke(announce, { input: ScheduleTargetInput.fromObject({ email: true }), deadLetterQueue }),
  });
}
