// Which file may import which. Type imports count. docs/architecture.md gives the reasons.

/** A folder of src/ may import only from the folders before it. */
const LAYERS = [
  'tables',
  'geometry',
  'weather',
  'monitoring',
  'exhaust-test',
  'emissions',
  'dispersion',
  'scenario',
  'engine',
  'assessment',
  'wording',
  'figures',
  'exports',
  'report',
  'folder',
  'commands',
  'editor',
  'cli',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('data-stands-alone', { path: '^(data|kernels)/' }, { path: '^src/' }),
    forbid('shared-by-all', { path: '^src/(faults|language|package|phrases)\\.ts' }, { path: '^src/.*/' }),
    ...LAYERS.map((layer, i) =>
      forbid(
        'one-way',
        { path: `^src/${layer}/` },
        { path: `^src/(${[...LAYERS.slice(i + 1), 'index'].join('|')})[/.]` },
      ),
    ),
    forbid('text-knows-no-command', { path: '^src/cli/text/' }, { path: '^src/(commands|folder)/' }),
    forbid('page-needs-no-node', { path: '^src/editor/(page|yaml|schema-forms)' }, { dependencyTypes: ['core'] }),
    // resvg takes a font only as a file.
    forbid(
      'no-files-here',
      { path: '^src/(assessment|wording|figures|exports|cli)/', pathNot: '/font-file\\.ts$' },
      { path: '^(node:)?fs(/|$)' },
    ),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
