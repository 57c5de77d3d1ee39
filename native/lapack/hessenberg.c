/* Householder's reduction to Hessenberg form with one pass over the matrix for each reflector. */
#include "blas/fused-reflectors.h"
#include "lapack/views.h"
#include "runtime/arena.h"

static void reduce_to_hessenberg(view a, int n, int lo, int hi, double *tau) {
  const int rows = hi + 1, one = 1;
  double *storage = arena_allocate(6 * n * sizeof *storage);
  fused_similarity similarity = open_similarity(&AT(a, 0, 0), a.ld, rows, n, storage);
  for (int j = lo; j < hi; j++) {
    const int length = hi - j;
    double *v = &AT(a, j + 1, j);
    settle_columns(&similarity, j + 1);
    dlarfg_(&length, v, v + (length > 1), &one, &tau[j]);
    int used = tau[j] == 0 ? 0 : length;
    while (used > 1 && v[used - 1] == 0) used--;
    if (repays_fusing(used, length)) {
      fuse_reflector(&similarity, j + 1, j + 1, v, tau[j]);
      continue;
    }
    settle_columns(&similarity, n);
    dlarf1f_("R", &rows, &used, v, &one, &tau[j], &AT(a, 0, j + 1), &a.ld, storage, 1);
    dlarf1f_("L", &used, &(int){n - 1 - j}, v, &one, &tau[j], &AT(a, j + 1, j + 1), &a.ld, storage, 1);
  }
  arena_release(storage);
}

/* DGEHRD has checked the arguments. */
void dgehd2_(const int *n, const int *ilo, const int *ihi, double *a, const int *lda, double *tau, double *work, int *info) {
  (void)work;
  *info = 0;
  reduce_to_hessenberg((view){a, *lda}, *n, *ilo - 1, *ihi - 1, tau);
}
