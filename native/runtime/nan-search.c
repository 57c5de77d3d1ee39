/* The check of a call's outputs, which takes JavaScript several times as long. */
#include "blas/simd.h"

int holds_nan(int n, const double *x) {
  pair first = splat(0), second = first;
  AS_WRITTEN for (; n >= 4; n -= 4, x += 4) first += moduli(load(x)), second += moduli(load(x + 2));
  double sum = total(first + second);
  AS_WRITTEN while (n-- > 0) sum += __builtin_fabs(x[n]);
  return sum != sum;
}
