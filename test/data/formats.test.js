import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { readIdx, readTable } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { expectRejection } from '../support/expect.js';
import { objectsOf, scratchFiles, tableOf } from '../support/files.js';

const file = scratchFiles();
const valuesOf = async (content) => (await objectsOf(content)).map(Object.values);
const refuses = (content, pattern) => expectRejection(tableOf(content), 'INVALID_INPUT', pattern);

describe('JSON', () => {
  test('each key is a column, nested ones too', async () => {
    const content = '{"a":1,"p":{"x":[5,6]}}\r\n\n{"b":"NaN!","a":NaN,"c":true}\n';
    expect(await objectsOf(content)).toEqual([
      { a: 1, 'p.x.0': 5, 'p.x.1': 6, b: null, c: null },
      { a: null, 'p.x.0': null, 'p.x.1': null, b: 'NaN!', c: 'true' },
    ]);
  });

  test.each(['[1,"a"]\n[2,"b"]', '[\n [1,"a"],\n [2,"b"]\n]', '[{"x":1,"y":"a"},{"y":"b","x":2}]'])(
    '%j',
    async (content) => {
      expect(await valuesOf(content)).toEqual([
        [1, 'a'],
        [2, 'b'],
      ]);
    },
  );

  test('a key may first come in a later batch', async () => {
    const early = Array(25).fill(`{"a":"${'x'.repeat(1e5)}"}\n`);
    const table = await readTable(Readable.from([...early, '{"b":2}\n']));
    expect(table.column('b')).toEqual([...early.map(() => null), 2]);
  });

  test('a bad line is named', async () => {
    await refuses('{"a":1}\n\n{"a":}\n', /line 3 is not valid JSON/);
    await refuses('{"a":[1,2],"b":[3,4]}', /whole columns/);
    await refuses('{"a":1}\n7\n', /line 2 must be an object/);
  });
});

describe('LIBSVM', () => {
  test('an omitted feature is 0', async () => {
    expect(await objectsOf('# note\n-1\n+1 qid:3 1:0.5 3:-2e1 # why\n')).toEqual([
      { label: -1, feature1: 0, feature2: 0, feature3: 0 },
      { label: 1, feature1: 0.5, feature2: 0, feature3: -20 },
    ]);
    expect((await tableOf('1 0:4 1:5')).names).toEqual(['label', 'feature0', 'feature1']);
  });

  test('bad entries are named', async () => {
    await refuses(`${'1 1:1\n'.repeat(5)}1 2=3`, /line 6: '2=3'/);
    await refuses('1 1:1 1:2', /index twice/);
    await refuses('1 4000000000:1', /limit is 10000000/);
  });
});

describe('ARFF', () => {
  const header = `% note\n@RELATION r\n@attribute 'leaf size' REAL\n@attribute kind {'a, b', c}\n@attribute "note" string\n@DATA\n`;

  test('dense and sparse rows', async () => {
    const data = `1.5, 'a, b', 'it\\'s'\n% more\n?,c,"a %" % why\n{2 x}\n{0 3, 1 c, 2 'y z'}\n`;
    expect((await tableOf(header + data)).names).toEqual(['leaf size', 'kind', 'note']);
    expect(await valuesOf(header + data)).toEqual([
      [1.5, 'a, b', "it's"],
      [null, 'c', 'a %'],
      [0, 'a, b', 'x'],
      [3, 'c', 'y z'],
    ]);
  });

  test('bad lines are named', async () => {
    await refuses(`${header}1,c\n`, /line 7 has 2 values, but 3/);
    await refuses(`${header}{3 1}\n`, /line 7 has '3'/);
    await refuses('@relation r\n@attribute bag relational\n', /line 2 must declare/);
  });
});

describe('NPY', () => {
  const npy = (type, shape, data, fortran = 'False') => {
    const header = `{'descr': ${type}, 'fortran_order': ${fortran}, 'shape': (${shape},), }\n`;
    return Buffer.concat([
      Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1'),
      Buffer.from(data.buffer),
    ]);
  };

  test.each([
    [
      npy("'<f8'", [2, 2], Float64Array.of(1, 2.5, Number.NaN, 4)),
      [
        [1, 2.5],
        [null, 4],
      ],
    ],
    [npy("'<i8'", [2], BigInt64Array.of(-3n, 4n)), [[-3], [4]]],
    [npy("'>i2'", [1], Uint8Array.of(1, 2)), [[258]]],
    [npy("'<f2'", [2], Uint16Array.of(0xc500, 1)), [[-5], [2 ** -24]]],
    [
      npy("'|u1'", [2, 2, 2], Uint8Array.of(0, 4, 2, 6, 1, 5, 3, 7), 'True'),
      [
        [0, 1, 2, 3],
        [4, 5, 6, 7],
      ],
    ],
    [npy("'<U2'", [2], Uint32Array.of(0x61, 0, 0xe9, 0x62)), [['a'], ['éb']]],
  ])('reads array %#', async (content, values) => {
    expect(await valuesOf(content)).toEqual(values);
  });

  test('refuses pickles and false sizes', async () => {
    await refuses(npy("'|O'", [1], Uint8Array.of(0)), /type '\|O'/);
    await refuses(
      npy("'<f8'", [1e12, 2], Float64Array.of(1), 'True'),
      /promises 16000000000000 bytes.*has 8/,
    );
  });
});

describe('IDX', () => {
  const images = Buffer.of(0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 2, 1, 2, 3, 255);

  test('bytes stay bytes, and other types are big-endian', async () => {
    const matrix = await readIdx(file('images.gz', gzipSync(images)));
    expect(matrix).toMatchObject({ rows: 2, cols: 2, data: Uint8Array.of(1, 2, 3, 255) });
    expect(await valuesOf(Buffer.of(0, 0, 11, 1, 0, 0, 0, 1, 255, 254))).toEqual([[-2]]);
  });

  test('refuses a wrong header or length', async () => {
    await expectRejection(readIdx(file('text', 'a,b')), 'INVALID_INPUT', /IDX header/);
    await refuses(images.subarray(0, -1), /promises 4 bytes.*has 3/);
    await refuses(Buffer.concat([images, images]), /has more/);
  });
});

describe('Parquet', () => {
  const columnData = [
    { name: 'x', data: [1.5, null, 3], type: 'DOUBLE' },
    { name: 'n', data: [1n, 2n, 3n], type: 'INT64' },
    { name: 'kind', data: ['a', 'b', null], type: 'STRING' },
    { name: '__index_level_0__', data: [7, 8, 9], type: 'INT32' },
  ];
  const bytes = Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2 }));

  test('row groups come in order, from a file or a stream', async () => {
    const rows = [
      { x: 1.5, n: 1, kind: 'a' },
      { x: null, n: 2, kind: 'b' },
      { x: 3, n: 3, kind: null },
    ];
    expect((await readTable(file('table', bytes))).toObjects()).toEqual(rows);
    expect(await objectsOf(gzipSync(bytes))).toEqual(rows);
  });

  test('a list becomes several columns', async () => {
    const element = { name: 'element', type: 'DOUBLE', repetition_type: 'OPTIONAL' };
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'x', converted_type: 'LIST', repetition_type: 'OPTIONAL', num_children: 1 },
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      element,
    ];
    const lists = parquetWriteBuffer({ columnData: [{ name: 'x', data: [[1, 2]] }], schema });
    expect(await objectsOf(lists)).toEqual([{ 'x.0': 1, 'x.1': 2 }]);
  });

  test('a cut file is refused', () => refuses(bytes.subarray(0, -9), /cannot be read as Parquet/));
});
