/* The implicit QR iteration with Wilkinson's shift on a symmetric tridiagonal matrix (Golub and Van Loan 2013, 8.3). */
#include <float.h>
#include <math.h>

#include "lapack/views.h"

enum { SWEEPS_PER_EIGENVALUE = 30 };

static int splits_after(const double *d, const double *e, int k) {
  return e[k] * e[k] <= DBL_EPSILON * DBL_EPSILON / 4 * fabs(d[k]) * fabs(d[k + 1]) + DBL_MIN;
}

/* One step from the row `start` to the row `end`, which may lie either way. */
static void qr_step(double *d, double *e, int start, int end, int rows, view w) {
  const int step = end > start ? 1 : -1, one = 1;
  double *link = step > 0 ? e : e - 1; /* link[k] joins the rows k and k + step */
  const double last = link[end - step], half_gap = (d[end - step] - d[end]) / 2;
  const double shift = d[end] - last * (last / (half_gap + copysign(dlapy2_(&half_gap, &last), half_gap)));
  double x = d[start] - shift, bulge = link[start];
  for (int k = start; k != end; k += step) {
    double c, s, length;
    dlartg_(&x, &bulge, &c, &s, &length);
    if (k != start) link[k - step] = length;
    const double turn = s * (d[k + step] - d[k]) + 2 * c * link[k];
    d[k] += s * turn, d[k + step] -= s * turn;
    x = link[k] = c * turn - link[k];
    if (k + step != end) bulge = s * link[k + step], link[k + step] *= c;
    drot_(&rows, &AT(w, 0, k), &one, &AT(w, 0, k + step), &one, &c, &s);
  }
}

/* The Fortran interface is in `model_forms`. */
void diagonalize_tridiagonal_(const int *order, double *d, double *e, const int *rows, double *w, int *info) {
  int budget = SWEEPS_PER_EIGENVALUE * *order, downwards = 1;
  for (int hi = *order - 1, reached = *order; hi > 0 && budget > 0;) {
    int lo = hi;
    while (lo > 0 && !splits_after(d, e, lo - 1)) lo--;
    if (lo > 0) e[lo - 1] = 0;
    if (lo == hi) {
      hi--;
      continue;
    }
    /* A graded block keeps its small eigenvalues if the steps run from its large end. */
    if (hi < reached) downwards = fabs(d[lo]) >= fabs(d[hi]), reached = lo;
    qr_step(d, e, downwards ? lo : hi, downwards ? hi : lo, *rows, (view){w, *rows});
    budget--;
  }
  *info = *order > 0 && budget == 0;
}
