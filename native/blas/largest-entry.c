/* IDAMAX: one vectorized pass finds the largest modulus, and a second the first entry that has it. */
#include <math.h>

#include "blas/simd.h"

INLINE double largest_of(int n, const double *x, int step) {
  pair first = splat(fabs(x[0])), second = first;
  int k = 0;
  if (step == 1) {
    AS_WRITTEN for (; k + 4 <= n; k += 4) first = raised_to(first, load(x + k)), second = raised_to(second, load(x + k + 2));
  }
  AS_WRITTEN for (; k < n; k++) first = raised_to(first, splat(x[k * step]));
  first = raised_to(first, second);
  return raised_to(first, swapped(first))[0];
}

/* For at least one entry. */
double largest_modulus_(int n, const double *x) { return largest_of(n, x, 1); }

int idamax_(const int *length, const double *x, const int *increment) {
  const int n = *length, step = *increment;
  if (n < 1 || step < 1) return 0;
  const double largest = largest_of(n, x, step);
  AS_WRITTEN for (int k = 0; k < n; k++) if (fabs(x[k * step]) == largest) return k + 1;
  return 1;
}
