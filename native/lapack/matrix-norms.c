/* DLANGE on vectors. As in the reference routine, a NaN in the matrix gives NaN. */
#include <math.h>

#include "lapack/views.h"

/* The sum and the largest of the moduli. */
static pair sum_and_largest(int n, const double *x) {
  pair sum[2] = {0}, largest[2] = {0};
  AS_WRITTEN for (; n >= 4; n -= 4, x += 4) {
    UNROLLED for (int k = 0; k < 2; k++) {
      const pair entries = load(x + 2 * k);
      sum[k] += moduli(entries), largest[k] = raised_to(largest[k], entries);
    }
  }
  const pair both = raised_to(largest[0], largest[1]);
  double added = total(sum[0] + sum[1]), most = both[0] > both[1] ? both[0] : both[1];
  AS_WRITTEN for (; n > 0; n--, x++) added += fabs(*x), most = fabs(*x) > most ? fabs(*x) : most;
  return (pair){added, isnan(added) ? added : most};
}

double dlange_(const char *kind, const int *rows, const int *columns, const double *a, const int *lda, double *work,
               int kind_length) {
  (void)kind_length;
  const int by_entries = is_mode(kind, 'M'), by_squares = is_mode(kind, 'F') || is_mode(kind, 'E');
  int m = *rows, n = *columns;
  if (smaller(m, n) <= 0) return 0;
  if (is_mode(kind, 'I')) {
    rescale(m, 0, work);
    for (; n > 0; n--, a += *lda)
      for (int i = 0; i < m; i++) work[i] += fabs(a[i]);
    return sum_and_largest(m, work)[1];
  }
  if (m == *lda && (by_entries || by_squares)) m *= n, n = 1;
  double norm = 0;
  for (; n > 0; n--, a += *lda) {
    const double size = by_squares ? dnrm2_(&m, a, &(int){1}) : sum_and_largest(m, a)[by_entries];
    norm = by_squares ? dlapy2_(&norm, &size) : size > norm || isnan(size) ? size : norm;
  }
  return norm;
}
