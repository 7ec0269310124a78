import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { escapeRegExp } from 'es-toolkit';
import { addStack } from '../../infra/stack.ts';
import { folderWith } from './portfolio.ts';

export const BUCKET = 'deployed-bucket';

/** The app's template, with references replaced by the values that a deployment would give them. */
export function synthesise(context = {}, build = addStack) {
  const app = new App({
    outdir: folderWith(),
    context: { ...JSON.parse(readFileSync('cdk.json', 'utf8')).context, ...context },
  });
  const { stackName } = build(app);
  const assembly = app.synth();
  const { template, messages } = assembly.getStackByName(stackName);
  const isBucket = (id) => template.Resources[id]?.Type === 'AWS::S3::Bucket';
  const PSEUDO = { 'AWS::Partition': 'aws', 'AWS::Region': 'eu-west-1', 'AWS::AccountId': '123456789012' };
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    if (typeof value !== 'object' || value === null) return value;
    if (value.Ref) return PSEUDO[value.Ref] ?? (isBucket(value.Ref) ? BUCKET : value.Ref);
    if (value['Fn::Join']) return resolve(value['Fn::Join'][1]).join(value['Fn::Join'][0]);
    if (value['Fn::GetAtt']) {
      const [id] = value['Fn::GetAtt'];
      const service = template.Resources[id].Type.split('::')[1].toLowerCase();
      return isBucket(id) ? `arn:aws:s3:::${BUCKET}` : `arn:aws:${service}:eu-west-1:123456789012:function:${id}`;
    }
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolve(inner)]));
  };
  const resources = Object.entries(template.Resources).map(([id, { Properties, ...rest }]) => ({
    id,
    ...rest,
    ...resolve(Properties),
  }));
  const all = (type) => resources.filter(({ Type }) => Type === `AWS::${type}`);
  const functions = all('Lambda::Function')
    .filter(({ Description }) => Description.startsWith('basesurge '))
    .map((lambda) => ({
      ...lambda,
      stage: lambda.Description.split(' ')[1],
      bundle: join(assembly.directory, `asset.${lambda.Code.S3Key.replace('.zip', '')}`, 'index.mjs'),
    }));
  const [machine] = all('StepFunctions::StateMachine');
  const statementsOf = (roleArn) =>
    all('IAM::Policy')
      .filter(({ Roles }) => Roles.includes(roleArn.split(':').at(-1)))
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
  return { all, functions, machine, messages, statementsOf, definition: JSON.parse(machine.DefinitionString) };
}

const matches = (patterns, value) =>
  [patterns]
    .flat()
    .some((pattern) => new RegExp(`^${escapeRegExp(pattern).replaceAll('\\*', '.*')}$`, 's').test(value));

/** Whether IAM would allow the call, for policies that have Allow statements alone. */
export function allows(statements, { action, resource, prefix }) {
  return statements.some(
    ({ Action, Resource, Condition }) =>
      matches(Action, action) &&
      matches(Resource, resource) &&
      (Condition === undefined || matches(Condition.StringLike['s3:prefix'], prefix)),
  );
}

/** What a path-style request to S3 needs to be allowed. */
export function permissionsFor({ method, url, headers }) {
  const { pathname, searchParams } = new URL(url, 'http://s3');
  const resource = `arn:aws:s3:::${decodeURIComponent(pathname.slice(1)).replace(/\/$/, '')}`;
  if (searchParams.has('list-type')) return [{ action: 's3:ListBucket', resource, prefix: searchParams.get('prefix') }];
  const actions = {
    GET: ['s3:GetObject'],
    HEAD: ['s3:GetObject'],
    POST: ['s3:PutObject'],
    PUT: headers['if-match'] ? ['s3:PutObject', 's3:GetObject'] : ['s3:PutObject'],
    DELETE: [searchParams.has('uploadId') ? 's3:AbortMultipartUpload' : 's3:DeleteObject'],
  };
  return actions[method].map((action) => ({ action, resource }));
}
