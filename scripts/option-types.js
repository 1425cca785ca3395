// Writes lib/option-types.ts from the option rules. Run it after adding an estimator or changing a
// rule. With --check, it only says whether that file agrees with dist/.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { API, ModuleKind } from 'typescript/sync';
import { run } from './shell.js';

const FILE = 'lib/option-types.ts';
const TSC = 'node_modules/typescript/bin/tsc';
const WIDTH = 100;

/** The options of all but the estimators: the type's name, its user, and where the rules are. */
const TABLES = [
  ['PipelineOptions', 'Pipeline', 'data/encoder/options', 'ENCODER_RULES'],
  ['SplitOptions', 'trainTestSplit', 'workflow/selection/split', 'SPLIT_RULES'],
  ['ValidationOptions', 'crossValidate', 'workflow/selection/cross-validate', 'VALIDATION_RULES'],
  ['RandomSearchOptions', 'randomSearch', 'workflow/selection/search', 'RANDOM_RULES'],
  ['ReadOptions', 'readTable', 'data/read-options', 'READ_CALL_RULES'],
  ['OnnxOptions', 'toOnnx', 'workflow/onnx/export', 'ONNX_RULES'],
];

const declarationsOf = (module) => resolve(`dist/${module}.d.ts`);

function comment(text, indent = '') {
  if (`${indent}/** ${text} */`.length <= WIDTH) return `/** ${text} */`;
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent.length - 4}}(?= |$)`, 'g'));
  return ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join('\n');
}

/** The meaning, the range and the default. */
function describe({ help, expected, default: fallback }) {
  const isCode = /^\w+\(/.test(help) || expected.includes(`'${help.split(' ')[0]}'`);
  const meaning = isCode ? help : help[0].toUpperCase() + help.slice(1);
  const value = JSON.stringify(fallback)?.replaceAll('"', "'") ?? 'unset';
  return `${meaning}. Must be ${expected}. Default: ${value}.`;
}

/** A type without any of the library's names, so that the file needs no imports. */
function spell(checker, type) {
  const each = (types) => types.map((part) => spell(checker, part));
  if (type.isUnionType()) {
    const parts = each(type.getTypes());
    const last = parts.filter((part) => part === 'undefined');
    const text = [...parts.filter((part) => part !== 'undefined'), ...last].join(' | ');
    return text.replace('false | true', 'boolean');
  }
  if (!type.isObjectType()) return checker.typeToString(type);
  if (type.getSymbol()?.name === 'AbortSignal') return 'AbortSignal';
  if (type.getCallSignatures().length > 0) return `(${checker.typeToString(type)})`;
  if (type.isTypeReference()) {
    const [{ name }, items] = [type.getSymbol() ?? {}, each(checker.getTypeArguments(type))];
    if (checker.isArrayType(type)) return `readonly (${items})[]`;
    if (checker.isTupleType(type)) return `readonly [${items}]`;
    return items.length > 0 ? `${name}<${items}>` : name;
  }
  const indices = type
    .getIndexInfos()
    .map(({ keyType, valueType }) => `readonly [key: ${each([keyType])}]: ${each([valueType])};`);
  const members = type.getProperties().map((member) => {
    const [text, doc] = [
      spell(checker, checker.getTypeOfSymbol(member)),
      member.getDocumentationComment(checker),
    ];
    const line = `readonly ${member.name}${text.endsWith('undefined') ? '?' : ''}: ${text};`;
    return `\n${doc ? `${comment(doc.replace(/\s+/g, ' '), '        ')}\n` : ''}${line}`;
  });
  return `{${[...indices, ...members].join('')}}`;
}

/** Each type's name and user, its rules, and a function that gives the type of an option. */
async function* optionSets({ checker, program }) {
  const member = (type, name) => checker.getTypeOfSymbol(checker.getPropertyOfType(type, name));
  const exportsOf = (module) =>
    checker.getTypeOfSymbol(
      checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(module))),
    );
  for (const [user, { method }] of (await import('#lib/workflow/catalog')).CATALOG) {
    const options = [user, 'prototype', 'options'].reduce(member, exportsOf('methods/index'));
    yield [`${user}Options`, user, method.rules, (option) => member(options, option)];
  }
  for (const [name, user, module, table] of TABLES) {
    const rules = (await import(`#lib/${module}`))[table];
    yield [
      name,
      user,
      rules,
      (option) => [table, option, 'default'].reduce(member, exportsOf(module)),
    ];
  }
}

async function generate() {
  const api = new API({ cwd: process.cwd() });
  const files = ['methods/index', ...TABLES.map(([, , module]) => module)].map(declarationsOf);
  const settings = { module: ModuleKind.NodeNext, strict: true, types: [] };
  const project = api.createProgram(files, settings).getProject();
  const parts = [
    '// Generated from the option rules by `node scripts/option-types.js`. Do not edit.',
  ];
  for await (const [name, user, rules, typeOf] of optionSets(project)) {
    const members = Object.entries(rules).map(([option, rule]) => {
      const type = spell(project.checker, typeOf(option)).replace(
        /( \| undefined)?$/,
        ' | undefined',
      );
      return `${comment(describe(rule), '  ')}\n${option}?: ${type};`;
    });
    // Unlike an interface, an alias can be passed as a Record<string, unknown>.
    parts.push(
      `/** The options of \`${user}\`. */\nexport type ${name} = {\n${members.join('\n')}\n};`,
    );
  }
  api.close();
  const format = ['node_modules/@biomejs/biome/bin/biome', 'format', `--stdin-file-path=${FILE}`];
  return execFileSync(process.execPath, format, { input: parts.join('\n\n'), encoding: 'utf8' });
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!process.argv.includes('--check')) {
  // This build may fail, since a new class names a type that is not written yet. It still emits.
  spawnSync(process.execPath, [TSC]);
  writeFileSync(FILE, await generate());
  run([process.execPath, TSC]);
} else if ((await generate()) !== readFileSync(FILE, 'utf8')) {
  console.error(`${FILE} is out of date. Run: node scripts/option-types.js`);
  process.exitCode = 1;
}
