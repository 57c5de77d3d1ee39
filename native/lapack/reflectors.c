/* Householder reflectors H = I − τ·v·vᵀ under LAPACK's names, with the product and the update fused. */
#include <math.h>

#include "blas/single-reflectors.h"
#include "lapack/views.h"
#include "runtime/arena.h"

/* H·[alpha; x] = [beta; 0] with v = [1; x] on return, and beta opposite in sign to alpha. */
void dlarfg_(const int *n, double *alpha, double *x, const int *incx, double *tau) {
  const int tail = *n - 1, step = *incx;
  *tau = 0;
  if (tail <= 0) return;
  const int is_short = tail <= 2 && step > 0;
  const double last = is_short && tail == 2 ? x[step] : 0;
  const double below = is_short ? *x * *x + last * last : ddot_(&tail, x, incx, x, incx);
  double head = *alpha, sum = head * head + below, scale = 1;
  if (below == 0 && dnrm2_(&tail, x, incx) == 0) return;
  if (!is_safe_square(sum)) {
    scale = rescuing_scale(sum), head *= scale;
    dscal_(&tail, &scale, x, incx);
    sum = head * head + ddot_(&tail, x, incx, x, incx);
  }
  const double beta = -copysign(sqrt(sum), head), factor = 1 / (head - beta);
  *tau = (beta - head) / beta;
  *alpha = scale == 1 ? beta : beta / scale;
  if (!is_short) dscal_(&tail, &factor, x, incx);
  else AS_WRITTEN for (int k = 0; k < tail; k++) x[k * step] *= factor;
}

/* Columns are updated in bands, while the product has just brought them into the first-level cache. */
static void reflect_rows(int m, int n, const double *v, double tau, double *c, int ldc) {
  for (int j = 0; j < n; j += 4, c += 4 * ldc) {
    double products[4] = {0};
    add_transposed_product(m, smaller(4, n - j), 1, c, ldc, v, products, 1);
    add_outer_product(m, smaller(4, n - j), -tau, v, products, 1, c, ldc);
  }
}

static void reflect_columns(int m, int n, const double *v, double tau, double *c, int ldc, double *work) {
  rescale(m, 0, work);
  add_product(m, n, 1, c, ldc, v, 1, work);
  add_outer_product(m, n, -tau, work, v, 1, c, ldc);
}

enum implicit_one { NONE, FIRST, LAST };
enum { SHORT_REFLECTOR = 256 };

static void reflect(enum implicit_one one, int on_left, int m, int n, const double *v, int incv, double tau, double *c,
                    int ldc, double *work) {
  if (tau == 0 || m <= 0 || n <= 0) return;
  if (one == FIRST && incv == 1) {
    (on_left ? reflect_rows_singly_ : reflect_columns_singly_)(&m, &n, &(int){1}, v, &m, &tau, c, &ldc);
    return;
  }
  int start = 0, end = on_left ? m : n;
  double local[SHORT_REFLECTOR], *whole = end > SHORT_REFLECTOR ? arena_allocate(end * sizeof *whole) : local;
  copy_strided(end, v, incv, whole, 1);
  if (one != NONE) whole[one == FIRST ? 0 : end - 1] = 1;
  /* Zeros at the ends of v, as banded and triangular matrices give, leave those rows or columns alone. */
  while (end > start && whole[end - 1] == 0) end--;
  while (start < end && whole[start] == 0) start++;
  if (on_left) reflect_rows(end - start, n, whole + start, tau, c + start, ldc);
  else reflect_columns(m, end - start, whole + start, tau, c + start * ldc, ldc, work);
  if (whole != local) arena_release(whole);
}

#define APPLY_REFLECTOR(name, one)                                                                                     \
  void name(const char *side, const int *m, const int *n, const double *v, const int *incv, const double *tau,         \
            double *c, const int *ldc, double *work, int side_length) {                                                \
    (void)side_length;                                                                                                 \
    reflect(one, is_mode(side, 'L'), *m, *n, v, *incv, *tau, c, *ldc, work);                                           \
  }

APPLY_REFLECTOR(dlarf_, NONE)
APPLY_REFLECTOR(dlarf1f_, FIRST)
APPLY_REFLECTOR(dlarf1l_, LAST)
