// What the compiler lets a program name: exports, and all that can be reached from them.
//
// A subject is a path. `A#b` is a member of an instance, `f(1)` the second argument, `f()` the
// result, and `[]` an item. Its items are its members and, in quotes, the strings it may be.
import { dirname } from 'node:path';
import { ModifierFlags } from 'typescript/ast';
import { API, ModuleKind, SymbolFlags, TypeFlags } from 'typescript/sync';

const SEQUENCES =
  /^(?:Readonly)?Array(?:Like)?$|^(?:Async)?(?:Generator|Iterable|IterableIterator)$/;
const HIDDEN = ModifierFlags.Private | ModifierFlags.Protected;
const MOST_DEPTH = 6;
/** Members that many calls share are followed only in the exported types that declare them. */
const SHARED = ['.onProgress', '.schema'];

const isForeign = ({ declarations }) =>
  declarations.length > 0 && declarations.every(({ path }) => /node_modules|^bundled/.test(path));

function isPublic(member) {
  // Private names begin with #, and the names of symbols with __@.
  if (/^(?:#|__[@#]|prototype$)/.test(member.name) || isForeign(member)) return false;
  return !(member.valueDeclaration?.resolve().modifierFlags & HIDDEN);
}

const isInstance = (type) =>
  type.isIntersectionType()
    ? type.getTypes().some(isInstance)
    : Boolean(type.getSymbol()?.flags & SymbolFlags.Class);

function listProgram({ checker, program }, entries, listing) {
  const known = new Map();

  /** The items of a type, and the types that follow from it with their steps in a path. */
  function describe(type) {
    if (type.isStringLiteralType()) return { items: [`'${type.value}'`] };
    if (type.isUnionType()) return { next: type.getTypes().map((part) => ['', part]) };
    if (type.flags & TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return { next: constraint && constraint !== type ? [['', constraint]] : [] };
    }
    // A class is listed once, under its own name.
    if (!(type.isObjectType() || type.isIntersectionType()) || isInstance(type)) return {};
    const symbol = type.getSymbol();
    if (type.isTypeReference() && symbol && isForeign(symbol)) {
      const [item] = checker.getTypeArguments(type);
      if (symbol.name === 'Promise') return { next: [[' awaited', item]] };
      return { next: SEQUENCES.test(symbol.name) ? [['[]', item]] : [] };
    }
    return checker.isTupleType(type) ? {} : membersOf(type, '.');
  }

  function membersOf(type, separator) {
    const members = type.getProperties().filter(isPublic);
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const next = [
      ...members.map((member) => [separator + member.name, checker.getTypeOfSymbol(member)]),
      ...signatures.flatMap((signature) => [
        ...signature.getParameters().map((given, k) => [`(${k})`, checker.getTypeOfSymbol(given)]),
        ['()', signature.getReturnType()],
      ]),
    ];
    return { items: members.map(({ name }) => name), next };
  }

  function visit(subject, { items = [], next = [] }, depth = 0) {
    listing.add(subject, ...items);
    if (depth > MOST_DEPTH) return;
    for (const [step, type] of next) {
      if (depth > 0 && SHARED.includes(step)) continue;
      if (!known.has(type)) known.set(type, describe(type));
      visit(subject + step, known.get(type), step ? depth + 1 : depth);
    }
  }

  for (const { name: entry, types, module: values } of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(types));
    for (const exported of checker.getExportsOfModule(module)) {
      const { name, flags } = exported;
      const symbol = flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      listing.add(`type exports of ${entry}`, name);
      if (name in values) visit(`type ${name}`, membersOf(checker.getTypeOfSymbol(symbol), '.'));
      if (!(symbol.flags & SymbolFlags.Type)) continue;
      const declared = checker.getDeclaredTypeOfSymbol(symbol);
      const hasMembers = symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
      visit(`type ${name}#`, hasMembers ? membersOf(declared, '') : describe(declared));
    }
  }
}

export function listDeclarations({ manifest, entries }, listing) {
  const api = new API({ cwd: dirname(manifest) });
  try {
    const files = entries.map(({ types }) => types);
    const options = { module: ModuleKind.NodeNext, strict: true, types: [] };
    listProgram(api.createProgram(files, options).getProject(), entries, listing);
  } finally {
    api.close();
  }
}
