import { Duration, Stack } from 'aws-cdk-lib';
import {
  Alarm,
  type AlarmProps,
  ComparisonOperator,
  MathExpression,
  Metric,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Topic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';

export interface Watched {
  service: string;
  machine: IStateMachine;
  deadLetters: IQueue;
  maxSkippedShare: number;
}

export function addAlarms(
  parent: Construct,
  { service, machine, deadLetters, maxSkippedShare }: Watched,
  existing: ITopic | undefined,
): ITopic {
  const scope = new Construct(parent, 'Alarms');
  const topic = existing ?? newTopic(scope);
  const alarm = (id: string, props: Pick<AlarmProps, 'metric' | 'alarmDescription'> & Partial<AlarmProps>): void =>
    new Alarm(scope, id, {
      threshold: 0,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      ...props,
    }).addAlarmAction(new SnsAction(topic));
  const ours = (metricName: string, statistic: string, period: Duration): Metric =>
    new Metric({ namespace: 'basesurge', metricName, statistic, period, dimensionsMap: { service } });

  alarm('RunFailed', {
    alarmDescription: 'A basesurge run failed. If its input is at fault, runs/<run id>/error.txt says why.',
    metric: new MathExpression({
      expression: 'FILL(failed, 0) + FILL(timedOut, 0)',
      usingMetrics: { failed: machine.metricFailed(), timedOut: machine.metricTimedOut() },
    }),
  });
  alarm('DeadLetter', {
    alarmDescription: 'An upload or a nightly event could not start a basesurge run.',
    metric: deadLetters.metricApproximateNumberOfMessagesVisible(),
  });
  alarm('NoRun', {
    // A day, and two hours for a clock change and a slower run.
    alarmDescription: 'No basesurge run has finished for 26 hours, so the recommendations are old.',
    metric: ours('RunsFinished', 'Sum', Duration.hours(1)),
    evaluationPeriods: 26,
    comparisonOperator: ComparisonOperator.LESS_THAN_OR_EQUAL_TO_THRESHOLD,
    treatMissingData: TreatMissingData.BREACHING,
  });
  alarm('ManySkipped', {
    alarmDescription: 'A basesurge run skipped many SKUs. Its problems.csv says why.',
    metric: ours('SkippedShare', 'Maximum', Duration.minutes(5)),
    threshold: 100 * maxSkippedShare,
  });
  return topic;
}

function newTopic(scope: Construct): Topic {
  const topic = new Topic(scope, 'Topic', { enforceSSL: true });
  // The policy that enforces TLS replaces the default one, under which alarms could publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } },
    }),
  );
  return topic;
}
