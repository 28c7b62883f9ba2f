// Ways to damage an input. Each takes `pick`, which chooses from a list, and says what it did.
const NUMBERS = [0, 0, -1, 1, 2, 0.5, 24, 100, 360, 1e-9, 1e-300, 5e-324, 1e4, 1e9, 1e300, -1e300, Number.MAX_VALUE];
const NAMES = [
  'constructor',
  'toString',
  '__proto__',
  'valueOf',
  'length',
  '',
  ' ',
  '0',
  '風下',
  'a/b',
  '*',
  '{0}',
  'grid',
];
const VALUES = [...NAMES, null, true, false, [], {}, [[]], [null], [{}], { a: {} }, { toString: 1 }, 0, -1, '1e9'];
const CELLS = [
  ...NAMES,
  ...NUMBERS,
  '-',
  '"',
  '1e999',
  '1,5',
  '25-26',
  'calm',
  'total',
  '2023-02-30',
  '9999-12-31',
  '///',
];

const TREE_WAYS = ['number', 'number', 'number', 'value', 'delete', 'rename', 'duplicate', 'swap'];

const isBranch = (value) => typeof value === 'object' && value !== null;
const copy = (value) => JSON.parse(JSON.stringify(value));
const put = (owner, key, value) =>
  Object.defineProperty(owner, key, { value, enumerable: true, writable: true, configurable: true });

/** Every value below this one, with its owner and path. */
export const slotsOf = (owner, above = []) =>
  Object.entries(owner).flatMap(([key, value]) => {
    const path = [...above, key];
    return [{ owner, key, value, path: path.join('.') }, ...(isBranch(value) ? slotsOf(value, path) : [])];
  });

/** Changes one thing in YAML or JSON data. */
export function mutateTree(original, pick, way = pick(TREE_WAYS)) {
  const tree = copy(original);
  const slots = slotsOf(tree);
  const numeric = slots.filter(({ value }) => !isBranch(value) && /^-?\d[^ ]*( |$)/.test(value));
  const from = way === 'number' && numeric.length > 0 ? numeric : slots;
  if (from.length === 0) return [tree, 'nothing'];
  const { owner, key, value, path } = pick(from);
  const isList = Array.isArray(owner);
  const set = (next) => (put(owner, key, copy(next)), JSON.stringify(next));
  const remove = () => (isList ? owner.splice(key, 1) : delete owner[key], '');
  const add = (name) => (isList ? owner.push(copy(value)) : put(owner, name, copy(value)), JSON.stringify(name));
  const ways = {
    number: () => set(typeof value === 'string' ? value.replace(/^-?[\d.]+/, pick(NUMBERS)) : pick(NUMBERS)),
    value: () => set(pick(VALUES)),
    delete: remove,
    rename: () => remove() + add(pick(NAMES)),
    duplicate: () => add(pick([...NAMES, ...slots.map((slot) => slot.key)])),
    swap: () => {
      const other = pick(slots);
      set(other.value);
      put(other.owner, other.key, copy(value));
      return other.path;
    },
  };
  return [tree, `${way} ${path} ${ways[way]()}`];
}

/** Changes a cell, a row or a column of CSV. */
export function mutateTable(text, pick) {
  const rows = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const i = pick([0, 1, ...rows.keys()].filter((each) => each < rows.length));
  const [j, cell] = [pick([...rows[0].keys()]), pick(CELLS)];
  const fill = (some, value) => some.forEach((row) => (row[j] = value));
  const ways = {
    cell: () => fill([rows[i]], cell),
    heading: () => fill([rows[0]], `${rows[0][j]} (${cell})`),
    'fill column': () => fill(rows.slice(1), cell),
    'same column': () => fill(rows.slice(1), rows[i][j]),
    'zero column': () => fill(rows.slice(1), 0),
    'delete column': () => rows.forEach((row) => row.splice(j, 1)),
    'repeat column': () => rows.forEach((row) => row.push(row[j])),
    'swap columns': () => rows.slice(1).forEach((row) => ([row[0], row[j]] = [row[j], row[0]])),
    'delete row': () => rows.splice(i, 1),
    'repeat row': () => rows.push(rows[i]),
    'cut after row': () => rows.splice(i + 1),
    'reverse rows': () => rows.push(...rows.splice(1).reverse()),
  };
  const way = pick(['cell', 'cell', 'fill column', ...Object.keys(ways)]);
  ways[way]();
  return [`${rows.join('\n')}\n`, `${way} (row ${i}, column ${j}, ${JSON.stringify(cell)})`];
}

/** Changes a byte, or cuts the file short. */
export function mutateBytes(content, pick) {
  const bytes = [...Buffer.from(content)];
  const [at, byte] = [
    pick([...bytes.keys(), bytes.length]),
    pick([0, 9, 0x81, 0xff, ...Buffer.from('\n\r",;:-*&![{9e')]),
  ];
  const way = pick(['replace', 'insert', 'cut']);
  if (way === 'cut') bytes.splice(at);
  else bytes.splice(at, way === 'replace' ? 1 : 0, byte);
  return [Buffer.from(bytes), `${way} byte ${at} (${byte})`];
}
