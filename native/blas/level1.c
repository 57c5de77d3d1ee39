/* Level-1 BLAS in SIMD128. */
#include <math.h>

#include "blas/vector.h"

void daxpy_(const int *n, const double *alpha, const double *x, const int *incx, double *y, const int *incy) {
  const double factor = *alpha;
  const int step_x = *incx, step_y = *incy;
  if (*n <= 0 || factor == 0) return;
  if (step_x == 1 && step_y == 1) {
    add_multiple(*n, factor, x, y);
    return;
  }
  x += first_index(*n, step_x), y += first_index(*n, step_y);
  AS_WRITTEN for (int k = *n; k > 0; k--, x += step_x, y += step_y) *y += factor * *x;
}

double ddot_(const int *n, const double *x, const int *incx, const double *y, const int *incy) {
  const int step_x = *incx, step_y = *incy;
  if (*n <= 0) return 0;
  if (step_x == 1 && step_y == 1) return inner_product(*n, x, y);
  x += first_index(*n, step_x), y += first_index(*n, step_y);
  double sum = 0;
  AS_WRITTEN for (int k = *n; k > 0; k--, x += step_x, y += step_y) sum += *x * *y;
  return sum;
}

void dscal_(const int *n, const double *alpha, double *x, const int *incx) {
  const double factor = *alpha;
  const int step = *incx;
  if (*n <= 0 || step <= 0) return;
  if (step == 1) multiply(*n, factor, x);
  else AS_WRITTEN for (int k = *n; k > 0; k--, x += step) *x *= factor;
}

void drot_(const int *n, double *x, const int *incx, double *y, const int *incy, const double *cosine, const double *sine) {
  const double c = *cosine, s = *sine;
  const int step_x = *incx, step_y = *incy;
  const pair cc = splat(c), ss = splat(s);
  int left = *n;
  if (left <= 0) return;
  x += first_index(left, step_x), y += first_index(left, step_y);
  if (step_x == 1 && step_y == 1) {
    AS_WRITTEN for (; left >= 4; left -= 4, x += 4, y += 4) {
      const pair x0 = load(x), x1 = load(x + 2), y0 = load(y), y1 = load(y + 2);
      store(x, cc * x0 + ss * y0), store(x + 2, cc * x1 + ss * y1);
      store(y, cc * y0 - ss * x0), store(y + 2, cc * y1 - ss * x1);
    }
  } else if (step_x == step_y && (y == x + 1 || x == y + 1)) {
    /* Neighbouring rows of a matrix: the two entries of a column are one pair. */
    const pair cross = y > x ? (pair){s, -s} : (pair){-s, s};
    AS_WRITTEN for (double *column = y > x ? x : y; left > 0; left--, column += step_x) {
      const pair both = load(column);
      store(column, cc * both + cross * swapped(both));
    }
  }
  AS_WRITTEN for (; left > 0; left--, x += step_x, y += step_y) {
    const double first = *x, second = *y;
    *x = c * first + s * second;
    *y = c * second - s * first;
  }
}

double dnrm2_(const int *n, const double *x, const int *incx) {
  const double sum = ddot_(n, x, incx, x, incx);
  if (is_safe_square(sum)) return sqrt(sum);
  const double scale = rescuing_scale(sum);
  double scaled = 0;
  x += first_index(*n, *incx);
  AS_WRITTEN for (int k = *n; k > 0; k--, x += *incx) scaled += (scale * *x) * (scale * *x);
  return sqrt(scaled) / scale;
}
