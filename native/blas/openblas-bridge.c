/*
 * The Fortran names of the level-3 BLAS, served by OpenBLAS. Fortran passes a hidden length for each character
 * argument, which OpenBLAS does not declare, and WebAssembly checks signatures.
 */
#include "blas/openblas/config.h"
#include "blas/unpacked-product.h"
#include "blas/vector.h"
#include "runtime/arena.h"

#pragma clang diagnostic ignored "-Wunused-parameter"

/* Room for the packed panels of both operands, and for the alignment between them. */
void *blas_memory_alloc(int position) {
  return arena_allocate(sizeof(double) * DGEMM_DEFAULT_Q * (DGEMM_DEFAULT_P + DGEMM_DEFAULT_R + DGEMM_DEFAULT_Q));
}

void blas_memory_free(void *buffer) { arena_release(buffer); }

int openblas_xerbla(const char *routine, const int *position, int length) {
  xerbla_(routine, position, __builtin_strlen(routine));
  return 0;
}

#define SCALED_OPERANDS const double *alpha, const double *a, const int *lda, const double *b, const int *ldb
#define RESULT const double *beta, double *c, const int *ldc

#define GEMM const char *transa, const char *transb, const int *m, const int *n, const int *k, SCALED_OPERANDS, RESULT
void openblas_dgemm(GEMM);

/* Packing pays when each packed entry is used many times, and the operands do not fit the first-level cache as they are. */
static int repays_packing(int m, int n, int k) { return smaller(m, n) > 8 && (long long)m * k > 4096; }

void dgemm_(GEMM, int transa_length, int transb_length) {
  const int plain_a = is_mode(transa, 'N'), plain_b = is_mode(transb, 'N');
  const int has_kernel = plain_a ? plain_b || is_mode(transb, 'T') : is_mode(transa, 'T') && plain_b;
  const int is_legal = smaller(smaller(*m, *n), *k) > 0 && *lda >= (plain_a ? *m : *k) && *ldb >= (plain_b ? *k : *n) && *ldc >= *m;
  if (!has_kernel || !is_legal || *alpha == 0 || repays_packing(*m, *n, *k)) {
    openblas_dgemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
    return;
  }
  const int add = *beta != 0;
  if (add && *beta != 1)
    for (int j = 0; j < *n; j++) multiply(*m, *beta, c + j * *ldc);
  if (!plain_a) {
    add_unpacked_transposed_product(*m, *n, *k, *alpha, a, *lda, b, *ldb, add, c, *ldc);
    return;
  }
  const int b_step = plain_b ? 1 : *ldb, b_across = plain_b ? *ldb : 1;
  if (*n < 4 && *m >= 16) {
    for (int j = 0; !add && j < *n; j++) rescale(*m, 0, c + j * *ldc);
    if (*n & 2) add_two_products(*m, *k, *alpha, a, *lda, b, b_step, b_across, c, *ldc);
    if (*n & 1) add_product(*m, *k, *alpha, a, *lda, b + (*n - 1) * b_across, b_step, c + (*n - 1) * *ldc);
    return;
  }
  /* A tile walks along rows of A, so a few columns at a time keep their cache lines for the tile below. */
  for (int l = 0; l < *k; l += 64)
    add_unpacked_product(*m, *n, smaller(64, *k - l), *alpha, a + l * *lda, *lda, b + l * b_step, b_step, b_across, add || l > 0, c, *ldc);
}

#define SYMM const char *side, const char *uplo, const int *m, const int *n, SCALED_OPERANDS, RESULT
void openblas_dsymm(SYMM);
void dsymm_(SYMM, int side_length, int uplo_length) { openblas_dsymm(side, uplo, m, n, alpha, a, lda, b, ldb, beta, c, ldc); }

#define SYRK const char *uplo, const char *trans, const int *n, const int *k, const double *alpha, const double *a, const int *lda, RESULT
void openblas_dsyrk(SYRK);
void dsyrk_(SYRK, int uplo_length, int trans_length) { openblas_dsyrk(uplo, trans, n, k, alpha, a, lda, beta, c, ldc); }

#define SYR2K const char *uplo, const char *trans, const int *n, const int *k, SCALED_OPERANDS, RESULT
void openblas_dsyr2k(SYR2K);
void dsyr2k_(SYR2K, int uplo_length, int trans_length) { openblas_dsyr2k(uplo, trans, n, k, alpha, a, lda, b, ldb, beta, c, ldc); }

#define TRIANGULAR                                                                                                     \
  const char *side, const char *uplo, const char *transa, const char *diag, const int *m, const int *n,                \
      const double *alpha, const double *a, const int *lda, double *b, const int *ldb
#define FOUR_LENGTHS int side_length, int uplo_length, int transa_length, int diag_length
void openblas_dtrmm(TRIANGULAR);
void dtrmm_(TRIANGULAR, FOUR_LENGTHS) { openblas_dtrmm(side, uplo, transa, diag, m, n, alpha, a, lda, b, ldb); }
void openblas_dtrsm(TRIANGULAR);
void dtrsm_(TRIANGULAR, FOUR_LENGTHS) { openblas_dtrsm(side, uplo, transa, diag, m, n, alpha, a, lda, b, ldb); }
