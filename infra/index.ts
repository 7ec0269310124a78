// `basesurge/cdk`. Whatever is exported here must keep working in every later release.

import { Duration, Names } from 'aws-cdk-lib';
import type { IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { timeZoneNamed } from '../lib/time/periods.ts';
import { addAlarms } from './alarms.ts';
import { addAnnouncements } from './announcements.ts';
import { expireLeftovers, newBucket } from './bucket.ts';
import type { Deployment } from './functions.ts';
import { grantAccess, type Place, USERS } from './grants.ts';
import { newStateMachine } from './state-machine.ts';
import { acknowledgeHelpers, addTriggers } from './triggers.ts';

export interface BasesurgeProps {
  /** @default a new bucket that is private, encrypted, TLS-only, versioned and retained */
  readonly bucket?: IBucket;
  /** The folder that holds input/, work/, runs/ and latest.json. @default the bucket's root */
  readonly prefix?: string;
  /** The time of the nightly run, as HH:MM. @default '04:00' */
  readonly nightlyAt?: string;
  /** The zone of that time, and of the day of planning. @default 'UTC' */
  readonly timeZone?: string;
  /** How long input/ must stay unchanged before an upload starts a run. @default 2 minutes */
  readonly quietTime?: Duration;
  /** Of all uploads, only a file named _SUCCESS starts a run. @default false */
  readonly waitForMarker?: boolean;
  /** Lambda functions at once in one run. @default 8 */
  readonly concurrency?: number;
  /** Megabytes for each stage. @default 1769, which is one vCPU */
  readonly memorySize?: number;
  /** @default one month */
  readonly logRetention?: RetentionDays;
  /** The share of active SKUs that a run may skip without an alarm. @default 0.05 */
  readonly maxSkippedShare?: number;
  /** Encrypts a new bucket and the morning email's topic. With `bucket`, it is that bucket's key. @default S3's own keys */
  readonly encryptionKey?: IKey;
  /** How long a run's files are kept. @default for ever */
  readonly runRetention?: Duration;
  /** How long a replaced or deleted version of an input, a result or latest.json is kept. @default 30 days */
  readonly oldVersionRetention?: Duration;
  /** Its policy must let CloudWatch publish. @default a new topic */
  readonly alarmTopic?: ITopic;
  /** Its subnets must reach S3, Step Functions, EventBridge and SNS. @default none */
  readonly vpc?: IVpc;
  /** @default the VPC's private subnets */
  readonly vpcSubnets?: SubnetSelection;
  /** X-Ray, for the functions and the state machine. @default false */
  readonly tracing?: boolean;
  /** Sends every step of the state machine to CloudWatch Logs. @default false */
  readonly stateMachineLogs?: boolean;
  /** Who gets the orders' value, the top alerts and the place of the files each day. @default nobody */
  readonly morningEmail?: readonly string[];
  /** The time of that email, as HH:MM. @default '07:00' */
  readonly morningAt?: string;
}

const TIME = /^([01]?\d|2[0-3]):[0-5]\d$/;

/** Plans the portfolio under input/ every night and after every upload, and writes the results under runs/. */
export class Basesurge extends Construct {
  readonly bucket: IBucket;
  /** Empty, or ending with a slash. */
  readonly prefix: string;
  readonly stateMachine: IStateMachine;
  readonly deadLetterQueue: IQueue;
  readonly alarmTopic: ITopic;
  private readonly place: Place;

  constructor(scope: Construct, id: string, props: BasesurgeProps = {}) {
    super(scope, id);
    const { nightlyAt = '04:00', timeZone = 'UTC', concurrency = 8, memorySize = 1769, maxSkippedShare = 0.05 } = props;
    const { quietTime = Duration.minutes(2), waitForMarker = false, logRetention = RetentionDays.ONE_MONTH } = props;
    this.prefix = (props.prefix ?? '').replace(/([^/])$/, '$1/');
    const check = (holds: boolean, name: keyof BasesurgeProps, mend: string): void => {
      if (!holds) throw new Error(`${this.node.path}: ${name} is ${JSON.stringify(props[name])}; give ${mend}`);
    };
    const within = (value: number, least: number, most: number): boolean =>
      Number.isInteger(value) && value >= least && value <= most;
    check(/^([^/*?$]+\/)*$/.test(this.prefix), 'prefix', 'a folder such as planning/eu, without *, ? or $');
    const { morningEmail = [], morningAt = '07:00', runRetention, oldVersionRetention = Duration.days(30) } = props;
    check(TIME.test(nightlyAt), 'nightlyAt', 'a time such as 04:00');
    check(TIME.test(morningAt), 'morningAt', 'a time such as 07:00');
    check(
      RetentionDays[logRetention] !== undefined,
      'logRetention',
      'days that CloudWatch Logs allows, such as 7, 14, 30 or 90',
    );
    // A night that fails must leave the run before it.
    check((runRetention?.toDays({ integral: false }) ?? 2) >= 2, 'runRetention', 'two days or more');
    check(/^[A-Z]/.test(timeZoneNamed(timeZone) ?? ''), 'timeZone', 'a zone such as Europe/Berlin');
    check(within(concurrency, 1, 10_000), 'concurrency', 'a whole number from 1 to 10000');
    check(within(memorySize, 512, 10_240), 'memorySize', 'megabytes from 512 to 10240');
    check(maxSkippedShare >= 0 && maxSkippedShare <= 1, 'maxSkippedShare', 'a share from 0 to 1');
    check(quietTime.toSeconds() <= 6 * 3600, 'quietTime', 'at most six hours');

    const { encryptionKey, vpc, vpcSubnets, tracing = false, stateMachineLogs = false } = props;
    this.bucket = props.bucket ?? newBucket(this, encryptionKey);
    expireLeftovers(this, this.bucket, this.prefix, { runRetention, oldVersionRetention });
    this.place = { bucket: this.bucket, prefix: this.prefix, key: encryptionKey ?? this.bucket.encryptionKey };
    const service = Names.uniqueResourceName(this, { separator: '-', allowedSpecialCharacters: '-' });
    const deployment: Deployment = {
      ...this.place,
      timeZone,
      waitForMarker,
      service,
      logRetention,
      vpc,
      vpcSubnets,
      tracing,
    };
    const machine = newStateMachine(this, deployment, {
      concurrency,
      memorySize,
      quietSeconds: quietTime.toSeconds(),
      hasLogs: stateMachineLogs,
    });
    this.stateMachine = machine;
    this.deadLetterQueue = addTriggers(this, deployment, machine, nightlyAt);
    addAnnouncements(this, deployment, this.deadLetterQueue, { to: morningEmail, at: morningAt });
    acknowledgeHelpers(this);
    this.alarmTopic = addAlarms(
      this,
      { service, machine, deadLetters: this.deadLetterQueue, maxSkippedShare },
      props.alarmTopic,
    );
  }

  /** Lets someone list, write and delete under input/. */
  grantUpload(grantee: IGrantable): void {
    grantAccess(grantee, this.place, USERS.upload);
  }

  /** Lets someone list and read latest.json and runs/, which is enough for `basesurge status` and `explain`. */
  grantReadResults(grantee: IGrantable): void {
    grantAccess(grantee, this.place, USERS.results);
  }
}
