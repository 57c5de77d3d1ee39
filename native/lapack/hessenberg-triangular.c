/* LAPACK's names for `rotate_to_hessenberg`, which takes matrices without gaps between their columns. */
#include "lapack/views.h"
#include "runtime/arena.h"

static double *packed(int rows, int n, view x) {
  if (rows == 0 || x.ld == rows) return x.data;
  double *copy = arena_allocate((int64_t)rows * n * sizeof *copy);
  copy_block(rows, n, x.data, x.ld, copy, rows);
  return copy;
}

static void unpack(int rows, int n, double *copy, view x) {
  if (copy == x.data) return;
  copy_block(rows, n, copy, rows, x.data, x.ld);
  arena_release(copy);
}

#define PARAMETERS                                                                                                     \
  const char *compq, const char *compz, const int *n, const int *ilo, const int *ihi, double *a, const int *lda,       \
      double *b, const int *ldb, double *q, const int *ldq, double *z, const int *ldz

void dgghrd_(PARAMETERS, int *info, int compq_length, int compz_length) {
  (void)compq_length, (void)compz_length;
  const int least = larger(1, *n);
  const int illegal = !is_transformation_mode(compq)                  ? 1
                      : !is_transformation_mode(compz)                ? 2
                      : *n < 0                                        ? 3
                      : *ilo < 1                                      ? 4
                      : *ihi > *n || *ihi < *ilo - 1                  ? 5
                      : *lda < least                                  ? 7
                      : *ldb < least                                  ? 9
                      : *ldq < (is_mode(compq, 'N') ? 1 : least)      ? 11
                      : *ldz < (is_mode(compz, 'N') ? 1 : least)      ? 13
                                                                      : 0;
  *info = -illegal;
  if (illegal) xerbla_("DGGHRD", &illegal, 6);
  const view given[4] = {{a, *lda}, {b, *ldb}, {q, *ldq}, {z, *ldz}};
  const int rows[4] = {*n, *n, start_transformation(compq, *n, given[2]), start_transformation(compz, *n, given[3])};
  double *x[4];
  AS_WRITTEN for (int k = 0; k < 4; k++) x[k] = packed(rows[k], *n, given[k]);
  rotate_to_hessenberg_(n, ilo, ihi, x[0], x[1], &rows[2], x[2], &rows[3], x[3]);
  AS_WRITTEN for (int k = 0; k < 4; k++) unpack(rows[k], *n, x[k], given[k]);
}

void dgghd3_(PARAMETERS, double *work, const int *lwork, int *info, int compq_length, int compz_length) {
  *info = 0;
  if (*lwork != -1) dgghrd_(compq, compz, n, ilo, ihi, a, lda, b, ldb, q, ldq, z, ldz, info, compq_length, compz_length);
  *work = 1;
}
