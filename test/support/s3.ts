import { Readable } from 'node:stream';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { buildApp } from 'fauxqs';
import { afterAll } from 'vitest';
import { S3Store } from '../../lib/storage/s3.ts';
import { write } from '../../lib/storage/store.ts';

/** An S3 server on loopback. This process, and any that it starts, talks to it alone. */
export async function startS3() {
  const app = buildApp({ logger: false });
  const server = { onRequest: (_request, _reply) => {}, env: {}, newBucket, client: undefined, openUploads: [] };
  app.addHook('onRequest', async (request, reply) => {
    // The server cannot list its multipart uploads, so they are counted here.
    if (/[?&]uploads\b/.test(request.url)) server.openUploads.push(request.url);
    else if (request.url.includes('uploadId=') && request.method !== 'PUT') server.openUploads.pop();
    return server.onRequest(request, reply);
  });
  server.env = {
    AWS_ENDPOINT_URL: await app.listen({ host: '127.0.0.1', port: 0 }),
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: '/dev/null',
    AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
  };
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
  Object.assign(process.env, server.env);
  server.client = new S3Client({ forcePathStyle: true });
  afterAll(() => {
    app.server.closeAllConnections();
    return app.close();
  });

  let buckets = 0;
  async function newBucket(files = {}, prefix = '', name = `bucket-${++buckets}`) {
    await server.client.send(new CreateBucketCommand({ Bucket: name }));
    const store = new S3Store(`s3://${name}/${prefix}`);
    await putAll(store, files);
    return Object.assign(store, { name });
  }
  return server;
}

export async function putAll(store, files) {
  for (const [key, content] of Object.entries(files)) await write(store, key, [Buffer.from(content)]);
}

export async function keysIn(store, prefix = '') {
  return (await Readable.from(store.list(prefix)).toArray()).map(({ key }) => key).sort();
}
