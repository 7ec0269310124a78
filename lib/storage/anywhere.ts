import { InputChangedError, InputError, messageOf } from '../messages/errors.ts';
import { FolderStore } from './folder.ts';
import type { Store } from './store.ts';

const S3_ADVICE: Record<string, string> = {
  NoSuchBucket: 'there is no such bucket; check its name',
  NoSuchKey: 'there is no such object; check its name',
  AccessDenied:
    'access is denied; you need s3:ListBucket and s3:GetObject, and to write, s3:PutObject and s3:DeleteObject',
  CredentialsProviderError: 'no AWS credentials were found; set AWS_PROFILE, or the access key variables',
};

/** The Store of the command line, whose keys are paths or s3:// addresses. The AWS SDK loads only for the latter. */
export function openAnywhere(): Store {
  const folder = new FolderStore();
  let s3: Promise<Store> | undefined;
  const storeOf = (key: string): Store | Promise<Store> => {
    if (!key.startsWith('s3://')) return folder;
    s3 ??= import('./s3.ts').then(({ S3Store }) => new S3Store());
    return s3;
  };
  async function call<T>(key: string, use: (store: Store) => Promise<T>): Promise<T> {
    try {
      return await use(await storeOf(key));
    } catch (error) {
      throw explained(key, error);
    }
  }
  async function* stream<T>(key: string, use: (store: Store) => AsyncIterable<T>): AsyncIterable<T> {
    try {
      yield* use(await storeOf(key));
    } catch (error) {
      throw explained(key, error);
    }
  }
  return {
    list: (prefix) => stream(prefix, (store) => store.list(prefix)),
    stat: (key) => call(key, (store) => store.stat(key)),
    fingerprint: (entry) => call(entry.key, (store) => store.fingerprint(entry)),
    read: (key, options) => stream(key, (store) => store.read(key, options)),
    async stage(key, body) {
      const staged = await (await storeOf(key)).stage(key, body);
      return { commit: () => call(key, () => staged.commit()), abort: () => staged.abort() };
    },
    swap: (key, text, version) => call(key, (store) => store.swap(key, text, version)),
    remove: (key) => call(key, (store) => store.remove(key)),
  };
}

function explained(key: string, error: unknown): unknown {
  if (!key.startsWith('s3://') || error instanceof InputChangedError) return error;
  const advice = S3_ADVICE[(error as Error).name];
  if (advice !== undefined) return new InputError(`${key}: ${advice}`);
  const what = messageOf(error) || (error as NodeJS.ErrnoException).code;
  return new Error(`${key}: ${what}; check AWS_REGION, the credentials and the endpoint`, { cause: error });
}
