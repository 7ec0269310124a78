import { statSync } from 'node:fs';
import validate from 'asl-validator';
import { App, Stack } from 'aws-cdk-lib';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { expect, test } from 'vitest';
import { Basesurge } from '../../infra/index.ts';
import { addStack } from '../../infra/stack.ts';
import { allows, BUCKET, synthesise } from '../support/stack.ts';

// Synthesis itself fails on any finding of cdk-nag.
const stack = synthesise();

test('cdk-nag is at work', () => {
  expect(() => synthesise({}, (app) => new Queue(addStack(app), 'Open').stack)).toThrow('AwsSolutions-SQS4');
});

test('the definition is valid States Language, with bounded fan-out', () => {
  const { isValid, errorsText } = validate(stack.definition);
  expect(isValid, errorsText()).toBe(true);
  for (const name of ['Ingest', 'Optimize']) expect(stack.definition.States[name].MaxConcurrency).toBe(8);
});

test('a new bucket is private, encrypted, TLS-only, versioned and retained, and its leftovers expire', () => {
  expect(stack.all('S3::Bucket')).toMatchObject([
    {
      DeletionPolicy: 'Retain',
      VersioningConfiguration: { Status: 'Enabled' },
      BucketEncryption: expect.anything(),
      PublicAccessBlockConfiguration: { BlockPublicPolicy: true, RestrictPublicBuckets: true },
      LifecycleConfiguration: {
        Rules: [
          { Prefix: 'work/', ExpirationInDays: 7, NoncurrentVersionExpiration: { NoncurrentDays: 1 } },
          { Prefix: 'work/', ExpiredObjectDeleteMarker: true },
          { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 } },
        ],
      },
    },
  ]);
  expect(JSON.stringify(stack.all('S3::BucketPolicy'))).toContain('aws:SecureTransport');
});

test('each function is Node 24 on arm64, under 3 MB, with no reserved concurrency and logs that expire', () => {
  expect(stack.functions).toHaveLength(8);
  for (const lambda of stack.functions) {
    expect(lambda).toMatchObject({ Runtime: 'nodejs24.x', Architectures: ['arm64'] });
    expect(lambda).not.toHaveProperty('ReservedConcurrentExecutions');
    expect(statSync(lambda.bundle).size).toBeLessThan(3e6);
    expect(stack.all('Logs::LogGroup').find(({ id }) => id === lambda.LoggingConfig.LogGroup).RetentionInDays).toBe(30);
  }
});

test.each([
  ['s3:PutObject', 'input/demand/a.csv', []],
  ['s3:GetObject', 'input/demand/a.csv', ['ingest', 'plan']],
  ['s3:PutObject', 'latest.json', ['publish']],
  ['s3:PutObject', 'runs/x/summary.json', ['publish']],
  ['s3:DeleteObject', 'runs/x/summary.json', []],
  ['s3:GetObject', 'payroll.csv', []],
])('%s on %s is granted to %j alone', (action, key, stages) => {
  const need = { action, resource: `arn:aws:s3:::${BUCKET}/${key}` };
  const granted = stack.functions.filter(({ Role }) => allows(stack.statementsOf(Role), need));
  expect(granted.map(({ stage }) => stage).sort()).toEqual(stages);
});

test('four alarms reach a topic that lets them publish', () => {
  const [topic] = stack.all('SNS::Topic');
  expect(stack.all('CloudWatch::Alarm').map(({ AlarmActions }) => AlarmActions)).toEqual(new Array(4).fill([topic.id]));
  expect(JSON.stringify(stack.all('SNS::TopicPolicy'))).toContain('cloudwatch.amazonaws.com');
});

test('the schedule sends what events/nightly.json holds', async () => {
  const { default: sample } = await import('../../events/nightly.json', { with: { type: 'json' } });
  const sent = JSON.parse(stack.all('Scheduler::Schedule')[0].Target.Input);
  expect(sent).toEqual({
    ...sample,
    id: '<aws.scheduler.execution-id>',
    time: '<aws.scheduler.scheduled-time>',
    resources: ['<aws.scheduler.schedule-arn>'],
  });
});

test('an existing bucket, a prefix and the other settings reach the template', () => {
  const own = synthesise({
    bucketName: 'ours',
    prefix: 'eu/planning',
    timeZone: 'Europe/Berlin',
    nightlyAt: '05:30',
    waitForMarker: 'true',
    concurrency: '40',
    memorySize: '3008',
    quietSeconds: '600',
  });
  expect(own.all('S3::Bucket')).toEqual([]);
  expect(JSON.stringify(own.messages)).toContain('lifecycle rules');
  expect(own.all('Events::Rule')[0].EventPattern).toMatchObject({
    'detail-type': ['Object Created'],
    detail: { bucket: { name: ['ours'] }, object: { key: [{ prefix: 'eu/planning/input/' }] } },
  });
  expect(own.all('Scheduler::Schedule')).toMatchObject([
    { ScheduleExpression: 'cron(30 5 * * ? *)', ScheduleExpressionTimezone: 'Europe/Berlin' },
  ]);
  expect(own.definition.States).toMatchObject({ Optimize: { MaxConcurrency: 40 }, 'Quiet time': { Seconds: 600 } });
  expect(own.functions.find(({ stage }) => stage === 'ingest').MemorySize).toBe(3008);
});

test.each([{ timeZone: 'Mars' }, { nightlyAt: '25:00' }, { prefix: 'a/*' }, { concurrency: 0 }])(
  '%j is refused',
  (props) => {
    expect(() => new Basesurge(new Stack(new App()), 'B', props)).toThrow(`${Object.keys(props)[0]} is`);
  },
);
