// Imports run one way: a folder of lib/ may use only those before it in this list.
const LAYERS = ['model', 'forecast', 'time', 'messages', 'storage', 'recommend', 'input', 'output', 'pipeline'];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-circle-of-files', {}, { circular: true }),
    { ...forbid('no-circle-of-folders', { path: '^lib/' }, { circular: true }), scope: 'folder' },
    ...LAYERS.map((layer, i) =>
      forbid(
        `${layer}-imports-downward`,
        { path: `^lib/${layer}/` },
        { path: `^(lib/(${[...LAYERS.slice(i + 1), 'index.ts'].join('|')})|cli|functions|infra|scripts)\\b` },
      ),
    ),
    forbid('mathematics-alone', { path: '^lib/(model|forecast)/' }, { pathNot: '^lib/' }),
    forbid('only-the-pipeline-stores', { path: '^lib/(recommend|input|output)/' }, { path: '^lib/storage/' }),
    forbid('sdk-at-the-edge', { pathNot: '^(lib/storage|functions)/' }, { path: '@aws-sdk' }),
  ],
  options: { parser: 'swc', doNotFollow: { path: 'node_modules' } },
};
