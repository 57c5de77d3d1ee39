/* Pairs of doubles in one SIMD128 register, and the conventions of the Fortran BLAS. */
#pragma once
#include <wasm_simd128.h>

typedef double pair __attribute__((vector_size(16)));
typedef double unaligned_pair __attribute__((vector_size(16), aligned(8), may_alias));

#define INLINE static inline __attribute__((always_inline))
/* For loops that are vectorized by hand, or too short to gain from it. */
#define AS_WRITTEN _Pragma("clang loop vectorize(disable) interleave(disable) unroll(disable)")
#define UNROLLED _Pragma("clang loop unroll(full)")
/* An inner loop in a function of its own has all the registers. */
#define KERNEL static __attribute__((noinline)) void
/* Keeps the compiler from tying a pointer to others, so that constant offsets from it become part of the instructions. */
#define DETACH(pointer) __asm__("" : "+r"(pointer))

INLINE pair load(const double *from) { return *(const unaligned_pair *)from; }
INLINE void store(double *to, pair value) { *(unaligned_pair *)to = value; }
INLINE pair splat(double value) { return (pair){value, value}; }
INLINE pair swapped(pair value) { return __builtin_shufflevector(value, value, 1, 0); }
INLINE double total(pair value) { return value[0] + value[1]; }
INLINE pair moduli(pair value) { return (pair)wasm_f64x2_abs((v128_t)value); }
/* The larger of `largest` and |x|. NaN in x is passed over. */
INLINE pair raised_to(pair largest, pair x) { return (pair)wasm_f64x2_pmax((v128_t)largest, (v128_t)moduli(x)); }
INLINE int all_reach(pair value, double modulus) { return wasm_i64x2_all_true((v128_t)(moduli(value) >= splat(modulus))); }

INLINE int smaller(int a, int b) { return a < b ? a : b; }
INLINE int larger(int a, int b) { return a > b ? a : b; }

/* With a negative increment, a vector is traversed from its far end. */
INLINE int first_index(int n, int increment) { return increment < 0 ? (1 - n) * increment : 0; }

/* Whether a mode argument is this capital letter, in either case. */
INLINE int is_mode(const char *argument, char letter) { return (*argument & ~32) == letter; }

void xerbla_(const char *routine, const int *position, int length);
