import { type DescriptorSystem, type SystemLike, toSystem } from '../model/index.js';
import { flag, readOptions } from '../options/index.js';
import { fullRankFactors, type RangeInfo, type ZeroOptions, zeroSchema } from './grange.js';
import { completeInner } from './inner-completion.js';

export interface InnerOuterOptions extends ZeroOptions {
  /**
   * Move the unstable zeros of G into Gi (the default). With `false`, Gi has the least degree and only compresses G, as
   * in a QR factorization, and Go keeps all zeros.
   */
  minphase?: boolean;
}

export interface InnerOuterFactors {
  /** Square and inner, with an invertible E; standard if G is. */
  Gi: DescriptorSystem;
  /** Of full rank `info.nrank`. It has the A, E and B of G, unless G has hidden modes or those would make it inaccurate. */
  Go: DescriptorSystem;
  /** `nfuz` and `niuz` count the zeros on the stability boundary, which stay in Go. */
  info: RangeInfo;
}

function innerOuter(operation: string, G: DescriptorSystem, options: unknown): InnerOuterFactors {
  const { minphase = true, ...given } = readOptions(operation, options, { ...zeroSchema, minphase: flag });
  const { R, X, info, modes } = fullRankFactors(
    operation,
    G,
    { ...given, zeros: minphase ? 'unstable' : 'none' },
    true,
  );
  return { Gi: completeInner(R, modes), Go: X, info };
}

/**
 * The inner–quasi-outer factorization G = Gi·[Go; 0], where Gi is square and inner, and Go has full row rank and no zero
 * outside the closed stability region. G may have any rank, any poles, and zeros on the boundary or at infinity.
 *
 * Method: an inner basis of the range that takes the unstable zeros (Oară and Varga, "Computation of general inner-outer
 * and spectral factorizations", 2000; Oară 2005), completed in output-normal coordinates.
 *
 * @example
 * ```ts
 * const { Gi, Go } = giofac(tf`(s-1)/(s+2)`); // ±(s − 1)/(s + 1) and ±(s + 1)/(s + 2)
 * ```
 */
export function giofac(G: SystemLike, options?: InnerOuterOptions): InnerOuterFactors {
  return innerOuter('giofac', toSystem(G, 'G'), options);
}

/**
 * The quasi-co-outer–inner factorization G = [Go 0]·Gi, where Gi is square and inner and Go has full column rank. The dual
 * of {@link giofac}.
 *
 * @example
 * ```ts
 * const { Gi, Go } = goifac(tf`[(z-2)/z, 1/z]`); // Gi is 2×2 and Go is 1×1
 * ```
 */
export function goifac(G: SystemLike, options?: InnerOuterOptions): InnerOuterFactors {
  const { Gi, Go, info } = innerOuter('goifac', toSystem(G, 'G').transpose(), options);
  return { Gi: Gi.transpose(), Go: Go.transpose(), info };
}
