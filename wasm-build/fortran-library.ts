/** Compiles Fortran files in the order that their modules need, and follows undefined symbols into LAPACK. */
import { basename, join, relative } from 'node:path';
import { lapackModule } from './bindings.js';
import { filesBelow, PROJECT_ROOT, readText } from './cache.js';
import { COMPACT, type Compiled, compileFortran, STRICT_FORTRAN, VECTORIZED } from './compile.js';

/** The reference routines that spend their time in loops of their own. The others steer, and call our kernels. */
const HAS_LONG_LOOPS = /^(dcopy|dswap|dtrmv|dtrsv|dsymv|dsyr2|dlacpy|dlapmt|dlaset|dlascl|dlasr|dlasd3)$/;

export const ownFortranFiles = (): string[] => filesBelow(join(PROJECT_ROOT, 'native'), /\.f90$/);

export const modulesUsedBy = (source: string): string[] => [
  ...new Set([...source.matchAll(/^\s*use\s+(\w+)/gim)].map(([, name]) => name.toLowerCase())),
];

export class FortranLibrary {
  private readonly compiled = new Map<string, Promise<Compiled>>();
  /** Each module stands in the file of its name. */
  private readonly ownFiles: Map<string, string>;

  /** Those of the `own` files that bear the name of a LAPACK routine take its place. */
  constructor(
    private readonly lapack: Map<string, string>,
    own: string[] = ownFortranFiles(),
  ) {
    this.ownFiles = new Map(own.map((path) => [basename(path, '.f90'), path]));
  }

  /** Compiles one of our files or, failing that, one of LAPACK's. */
  private unit(name: string, importers: string[] = []): Promise<Compiled> {
    if (importers.includes(name))
      throw new Error(`Fortran modules import each other: ${[...importers, name].join(' → ')}`);
    let unit = this.compiled.get(name);
    if (!unit) this.compiled.set(name, (unit = this.compile(name, importers)));
    return unit;
  }

  private async compile(name: string, importers: string[]): Promise<Compiled> {
    if (name === 'lapack') return compileFortran('lapack.f90', lapackModule(this.lapack), COMPACT, []);
    const own = this.ownFiles.get(name);
    const path = own ?? this.lapack.get(name);
    if (!path) throw new Error(`${importers.at(-1)} uses the module ${name}, but there is no file ${name}.f90`);
    const source = readText(path);
    const imports = await Promise.all(modulesUsedBy(source).map((used) => this.unit(used, [...importers, name])));
    return compileFortran(
      own ? relative(PROJECT_ROOT, path) : basename(path),
      source,
      own ? STRICT_FORTRAN : HAS_LONG_LOOPS.test(name) ? VECTORIZED : COMPACT,
      imports,
    );
  }

  ownUnits(): Promise<Compiled[]> {
    return Promise.all([...this.ownFiles.keys()].map((name) => this.unit(name)));
  }

  /** `units`, and all of LAPACK and reference BLAS that they and the `wanted` symbols need and do not define. */
  async withDependencies(units: Compiled[], wanted: string[]): Promise<Compiled[]> {
    const defined = new Set(units.flatMap(({ defines }) => defines));
    const found = new Map<string, Compiled | undefined>();
    const follow = async (symbol: string): Promise<void> => {
      // A routine is `name_`, and a member of a module is `_QMmodulePname`.
      const name = /^_QM([a-z0-9_]+)/.exec(symbol)?.[1] ?? symbol.replace(/_$/, '');
      if (defined.has(symbol) || found.has(name) || !(this.lapack.has(name) || this.ownFiles.has(name))) return;
      found.set(name, undefined);
      const unit = await this.unit(name);
      found.set(name, unit);
      await Promise.all(unit.needs.map(follow));
    };
    await Promise.all([...wanted, ...units.flatMap(({ needs }) => needs)].map(follow));
    return [...units, ...[...found.keys()].sort().flatMap((name) => found.get(name) ?? [])];
  }
}
