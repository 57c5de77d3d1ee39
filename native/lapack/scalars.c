/*
 * LAPACK's scalar helpers, which its iterations call for every rotation and reflector. The reference versions look up
 * machine constants by name each time; these scale by a power of two, and only when a sum of squares is out of range.
 */
#include <float.h>
#include <math.h>

#include "blas/vector.h"

double dlamch_(const char *what, int length) {
  (void)length;
  switch (*what & ~32) {
    case 'E': return DBL_EPSILON / 2;
    case 'P': return DBL_EPSILON;
    case 'S':
    case 'U': return DBL_MIN;
    case 'O': return DBL_MAX;
    case 'B': return FLT_RADIX;
    case 'N': return DBL_MANT_DIG;
    case 'M': return DBL_MIN_EXP;
    case 'L': return DBL_MAX_EXP;
    case 'R': return 1;
    default: return 0;
  }
}

double dlamc3_(const double *a, const double *b) { return *a + *b; }

int disnan_(const double *x) { return *x != *x; }

double dlapy2_(const double *x, const double *y) {
  const double sum = *x * *x + *y * *y;
  if (is_safe_square(sum)) return sqrt(sum);
  const double scale = rescuing_scale(sum), a = scale * *x, b = scale * *y;
  return sqrt(a * a + b * b) / scale;
}

/* The rotation with [c s; −s c]·[f; g] = [r; 0] and c ≥ 0. The outputs may share storage with the inputs. */
void dlartg_(const double *first, const double *second, double *c, double *s, double *r) {
  double f = *first, g = *second, scale = 1;
  if (g == 0) {
    *c = 1, *s = 0, *r = f;
    return;
  }
  double sum = f * f + g * g;
  if (!is_safe_square(sum)) scale = rescuing_scale(sum), f *= scale, g *= scale, sum = f * f + g * g;
  const double length = *first < 0 ? -sqrt(sum) : sqrt(sum);
  *c = fabs(f / length), *s = g / length, *r = scale == 1 ? length : length / scale;
}
