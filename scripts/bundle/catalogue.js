/** Reads each operation's parameters, options and help text from the main entry's types, for the `dstools` command. */
import ts from 'typescript';

/** @import { Operation, Parameter, Signature, ValueKind } from '../../src/cli/catalogue.js' */

const ENTRY = 'src/index.ts';

/** @returns {Operation[]} */
function readOperations() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, types: [] }, '.');
  const program = ts.createProgram([ENTRY], { ...options, incremental: false });
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(/** @type {ts.SourceFile} */ (program.getSourceFile(ENTRY)));
  const exported = new Map(
    checker
      .getExportsOfModule(/** @type {ts.Symbol} */ (entry))
      .map((symbol) => [symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol]),
  );

  /** @param {ts.Symbol | ts.Signature} item */
  const helpOf = (item) =>
    ts.displayPartsToString(item.getDocumentationComment(checker)).replace(/\{@link\s+([^}]*?)\s*\}/g, '$1');

  /** @param {ts.Type} type @param {string} name */
  const takes = (type, name) =>
    checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(/** @type {ts.Symbol} */ (exported.get(name))), type);

  /** @param {ts.Type} type */
  const membersOf = (type) => (type.isUnion() ? type.types : [type]);

  /** @param {ts.Type} type @returns {ValueKind} */
  function kindOf(type) {
    /** @param {ts.TypeFlags} flags */
    const isAll = (flags) => membersOf(type).every((member) => member.flags & flags);
    if (isAll(ts.TypeFlags.BooleanLike)) return 'flag';
    if (isAll(ts.TypeFlags.NumberLike)) return 'number';
    if (isAll(ts.TypeFlags.StringLike)) return 'text';
    if (takes(type, 'DescriptorSystem') || takes(type, 'RationalMatrix')) return 'system';
    if (takes(type, 'Matrix')) return membersOf(type).some(isList) ? 'list-or-matrix' : 'matrix';
    if (takes(type, 'Complex')) return 'complex';
    return membersOf(type).some((member) => member.getNumberIndexType()) ? 'list' : 'json';
  }

  /** @param {ts.Type} type */
  const isList = (type) => Boolean((type.getNumberIndexType()?.flags ?? 0) & ts.TypeFlags.Number);

  /** @param {ts.Symbol} symbol @param {ts.Type} type @returns {Parameter} */
  function parameterOf(symbol, type) {
    const literals = membersOf(type).flatMap((member) => (member.isStringLiteral() ? [member.value] : []));
    const choices = literals.length === membersOf(type).length ? literals : undefined;
    return { name: symbol.name, kind: kindOf(type), help: helpOf(symbol).replace(/\s+/g, ' '), choices };
  }

  /** @param {ts.Symbol} symbol */
  const typeOf = (symbol) => checker.getNonNullableType(checker.getTypeOfSymbol(symbol));

  /** @param {ts.Signature} signature @returns {Signature} */
  function signatureOf({ parameters }) {
    const options = parameters.find(({ name }) => name === 'options');
    return {
      parameters: parameters
        .filter((symbol) => symbol !== options)
        .map((symbol) => {
          const declaration = /** @type {ts.ParameterDeclaration} */ (symbol.valueDeclaration);
          const isRest = Boolean(declaration.dotDotDotToken);
          const type = (isRest && typeOf(symbol).getNumberIndexType()) || typeOf(symbol);
          return { ...parameterOf(symbol, type), isRest, isOptional: checker.isOptionalParameter(declaration) };
        }),
      options: (options ? membersOf(typeOf(options)) : [])
        .filter((type) => type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
        .flatMap((type) => type.getProperties())
        .map((symbol) => parameterOf(symbol, typeOf(symbol))),
    };
  }

  /** @param {ts.Signature} signature */
  const isTag = ({ parameters }) =>
    parameters.length > 0 && typeOf(parameters[0]).symbol?.name === 'TemplateStringsArray';

  return [...exported]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .flatMap(([name, symbol]) => {
      const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
      if (signatures.length === 0) return [];
      const help = [...new Set(signatures.map(helpOf))].filter(Boolean).join('\n\n') || helpOf(symbol);
      return [{ name, help, signatures: signatures.filter((signature) => !isTag(signature)).map(signatureOf) }];
    });
}

/** @returns {import('rollup').Plugin} */
export const commandCatalogue = () => ({
  name: 'command-catalogue',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'cli-operations.json', source: JSON.stringify(readOperations()) });
  },
});
