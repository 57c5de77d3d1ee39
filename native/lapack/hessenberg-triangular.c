/* The Hessenberg-triangular reduction under LAPACK's names. It runs on the sweeps of the staircases. */
#include "blas/triangle-sweeps.h"
#include "lapack/views.h"

/* `lo` and `hi` count from 1. */
static void reduce(int n, int lo, int hi, view a, view e, line_set q, line_set z) {
  for (int j = 0; j < n - 1; j++) rescale(n - 1 - j, 0, &AT(e, j + 1, j));
  sweep_to_hessenberg(&(swept_pencil){hi, n, 0, a.data, e.data, a.ld, e.ld, q, z}, lo - 1, hi - 1);
}

void rotate_to_hessenberg_(const int *n, const int *lo, const int *hi, double *a, double *e, const int *q_rows, double *q,
                           const int *z_rows, double *z) {
  reduce(*n, *lo, *hi, (view){a, *n}, (view){e, *n}, (line_set){*q_rows, q, *q_rows, 0}, (line_set){*z_rows, z, *z_rows, 0});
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
  const int q_rows = start_transformation(compq, *n, (view){q, *ldq}), z_rows = start_transformation(compz, *n, (view){z, *ldz});
  reduce(*n, *ilo, *ihi, (view){a, *lda}, (view){b, *ldb}, (line_set){q_rows, q, *ldq, 0}, (line_set){z_rows, z, *ldz, 0});
}

void dgghd3_(PARAMETERS, double *work, const int *lwork, int *info, int compq_length, int compz_length) {
  *info = 0;
  if (*lwork != -1) dgghrd_(compq, compz, n, ilo, ihi, a, lda, b, ldb, q, ldq, z, ldz, info, compq_length, compz_length);
  *work = 1;
}
