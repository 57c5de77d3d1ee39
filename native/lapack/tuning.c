/* LAPACK's block sizes and crossovers, chosen for SIMD128. */
#include "blas/simd.h"

enum query {
  BLOCK_SIZE = 1,
  LEAST_BLOCK_SIZE,
  UNBLOCKED_UP_TO,
  LEAST_BLOCK_COLUMNS = 5,
  SVD_BY_QR_FROM,
  DIVIDE_AND_CONQUER_LEAF = 9,
  MULTISHIFT_FROM = 12,
};

/* While the matrix stays in the cache, one pass for each reflector beats the blocked reduction. */
enum { FUSED_HESSENBERG_UP_TO = 256 };

int ilaenv_(const int *query, const char *name, const char *options, const int *n1, const int *n2, const int *n3,
            const int *n4, int name_length, int options_length) {
  (void)options, (void)n3, (void)n4, (void)name_length, (void)options_length;
  switch (*query) {
    case BLOCK_SIZE: return 16;
    case LEAST_BLOCK_SIZE:
    case LEAST_BLOCK_COLUMNS: return 2;
    case UNBLOCKED_UP_TO: return __builtin_memcmp(name, "DGEHRD", 6) == 0 ? FUSED_HESSENBERG_UP_TO : 48;
    case SVD_BY_QR_FROM: return smaller(*n1, *n2) * 8 / 5;
    case DIVIDE_AND_CONQUER_LEAF: return 25;
    case MULTISHIFT_FROM: return 15;
    default: return 1;
  }
}
