/* The kernel of `block_substitution`, which holds the Fortran interface. Each shape of a block has its own unrolled code. */
#include <float.h>
#include <math.h>

#include "lapack/views.h"

INLINE double greater(double x, double y) { return x > y ? x : y; }

#define EXCHANGE(x, y)                                                                                                 \
  {                                                                                                                    \
    const double held = x;                                                                                             \
    x = y, y = held;                                                                                                   \
  }

/* Gaussian elimination with complete pivoting, by columns. Gives whether a pivot had to be raised to `least`. */
INLINE int solve_small(int n, double system[4][4], double x[4], double least) {
  int exchanged[4], raised = 0;
  UNROLLED for (int k = 0; k < n; k++) {
    int place = 5 * k;
    double largest = fabs(system[k][k]);
    UNROLLED for (int j = k; j < n; j++) {
      UNROLLED for (int i = k + (j == k); i < n; i++) {
        const double size = fabs(system[j][i]);
        place = size > largest ? 4 * j + i : place, largest = greater(size, largest);
      }
    }
    const int row = place & 3, column = exchanged[k] = place >> 2;
    UNROLLED for (int i = 0; i < n; i++) EXCHANGE(system[k][i], system[column][i]);
    UNROLLED for (int j = k; j < n; j++) EXCHANGE(system[j][k], system[j][row]);
    EXCHANGE(x[k], x[row]);
    if (largest <= least) system[k][k] = copysign(least, system[k][k]), raised = 1;
    UNROLLED for (int i = k + 1; i < n; i++) {
      const double multiplier = system[k][i] / system[k][k];
      UNROLLED for (int j = k + 1; j < n; j++) system[j][i] -= multiplier * system[j][k];
      x[i] -= multiplier * x[k];
    }
  }
  UNROLLED for (int k = n - 1; k >= 0; k--) {
    x[k] /= system[k][k];
    UNROLLED for (int i = 0; i < k; i++) x[i] -= system[k][i] * x[k];
  }
  UNROLLED for (int k = n - 2; k >= 0; k--) EXCHANGE(x[k], x[exchanged[k]]);
  return raised;
}

/* A column of a system of order 4. The first lanes hold rows 0 and 1, and the second lanes rows 2 and 3. */
typedef struct {
  pair upper, lower;
} quad;

/* Laplace's expansion by the minors of the first two rows and of the last two, for the columns a < b < c < d. */
INLINE double determinant(pair minors[5][5], int a, int b, int c, int d) {
  return total(minors[a][b] * swapped(minors[c][d]) - minors[a][c] * swapped(minors[b][d]) + minors[a][d] * swapped(minors[b][c]));
}

/*
 * Cramer's rule has no branches and takes a quarter of the time of pivoting, but is stable only for a well-conditioned
 * system. So x counts only if it solves each equation to rounding. The right side is the fifth column.
 */
INLINE int solve_by_minors(const quad columns[5], double least_determinant, double x[4]) {
  pair minors[5][5];
  UNROLLED for (int j = 1; j < 5; j++)
    UNROLLED for (int i = 0; i < j; i++) minors[i][j] = columns[i].upper * columns[j].lower - columns[j].upper * columns[i].lower;
  const double whole = determinant(minors, 0, 1, 2, 3);
  const pair divisor = {-whole, whole};
  store(x, (pair){determinant(minors, 1, 2, 3, 4), determinant(minors, 0, 2, 3, 4)} / divisor);
  store(x + 2, (pair){determinant(minors, 0, 1, 3, 4), determinant(minors, 0, 1, 2, 4)} / divisor);
  quad residual = columns[4], terms = {moduli(residual.upper), moduli(residual.lower)};
  UNROLLED for (int j = 0; j < 4; j++) {
    const pair upper = columns[j].upper * splat(x[j]), lower = columns[j].lower * splat(x[j]);
    residual.upper -= upper, residual.lower -= lower, terms.upper += moduli(upper), terms.lower += moduli(lower);
  }
  const pair level = splat(2 * DBL_EPSILON), zero = {0};
  const v128_t holds = (v128_t)((moduli(residual.upper) - level * terms.upper <= zero) & (moduli(residual.lower) - level * terms.lower <= zero));
  return wasm_i64x2_all_true(holds) & (fabs(whole) > least_determinant);
}

/* Y += A·X, where A has h columns and X has w. */
INLINE void add_columns(int h, int w, int rows, const double *a, int lda, const double *x, view y) {
  pair factor[4];
  UNROLLED for (int k = 0; k < h * w; k++) factor[k] = splat(x[k]);
  double *sum = y.data;
  AS_WRITTEN for (; rows >= 2; rows -= 2, a += 2, sum += 2) {
    const pair first = load(a), second = load(a + (h - 1) * lda);
    UNROLLED for (int j = 0; j < w; j++)
      store(sum + j * y.ld, load(sum + j * y.ld) + (h == 1 ? first * factor[j] : first * factor[2 * j] + second * factor[2 * j + 1]));
  }
  if (rows) UNROLLED for (int j = 0; j < w; j++) sum[j * y.ld] += h == 1 ? *a * x[j] : *a * x[2 * j] + a[lda] * x[2 * j + 1];
}

typedef struct {
  view a, e, c, ax, ex; /* without its data, E is the identity */
  const double *p, *q, *norms;
  double size_p, size_q;
} equation;

/* Solves for the h rows from `first` on, and adds their terms to the sums. */
INLINE int substitute_block(int h, int w, const equation *s, int first) {
  double system[4][4], x[4], a[2][2], e[2][2], size_a = 0, size_e = 0;
  UNROLLED for (int k = 0; k < h; k++) {
    UNROLLED for (int i = 0; i < h; i++) {
      a[k][i] = AT(s->a, first + i, first + k), e[k][i] = s->e.data ? AT(s->e, first + i, first + k) : i == k;
      size_a = greater(fabs(a[k][i]), size_a), size_e = greater(fabs(e[k][i]), size_e);
    }
  }
  const double of_pencil = greater(greater(s->norms[0], size_a) * s->size_p, greater(s->norms[1], size_e) * s->size_q);
  const double least = greater(DBL_EPSILON * greater(of_pencil, greater(size_a * s->norms[2], size_e * s->norms[3])), DBL_MIN);
  int is_solved = 0, raised = 0;
  if (h * w == 4) {
    quad columns[5] = {[4] = {{AT(s->c, first, 0), AT(s->c, first, 1)}, {AT(s->c, first + 1, 0), AT(s->c, first + 1, 1)}}};
    UNROLLED for (int l = 0; l < 2; l++) {
      const pair p = load(s->p + 2 * l), q = load(s->q + 2 * l);
      UNROLLED for (int k = 0; k < 2; k++)
        columns[k + 2 * l] = (quad){splat(a[k][0]) * p + splat(e[k][0]) * q, splat(a[k][1]) * p + splat(e[k][1]) * q};
      columns[4].upper -= splat(AT(s->ax, first, l)) * p + splat(AT(s->ex, first, l)) * q;
      columns[4].lower -= splat(AT(s->ax, first + 1, l)) * p + splat(AT(s->ex, first + 1, l)) * q;
    }
    /* With this determinant no pivot would have been raised. */
    const double norm = 4 * (size_a * s->size_p + size_e * s->size_q);
    is_solved = solve_by_minors(columns, 4 * least * norm * norm * norm, x);
  }
  if (!is_solved) {
    UNROLLED for (int j = 0; j < w; j++) {
      UNROLLED for (int i = 0; i < h; i++) {
        double side = AT(s->c, first + i, j);
        UNROLLED for (int l = 0; l < w; l++) {
          const double p = s->p[j + 2 * l], q = s->q[j + 2 * l];
          side = side - AT(s->ax, first + i, l) * p - AT(s->ex, first + i, l) * q;
          UNROLLED for (int k = 0; k < h; k++) system[k + h * l][i + h * j] = a[k][i] * p + e[k][i] * q;
        }
        x[i + h * j] = side;
      }
    }
    raised = solve_small(h * w, system, x, least);
  }
  UNROLLED for (int k = 0; k < h * w; k++) {
    AT(s->c, first + k % h, k / h) = x[k];
    if (!s->e.data) AT(s->ex, first + k % h, k / h) += x[k];
  }
  add_columns(h, w, first + h, &AT(s->a, 0, first), s->a.ld, x, s->ax);
  if (s->e.data) add_columns(h, w, first + h, &AT(s->e, 0, first), s->e.ld, x, s->ex);
  return raised;
}

void substitute_columns_(const int *general, const int *m, const int *w, double *a, double *e, const int *ld, const double *p,
                         const double *q, const double *norms, double *c, const int *ldc, double *ax, double *ex,
                         const int *ldx, int *perturbed) {
  equation s = {{a, *ld}, {*general ? e : 0, *ld}, {c, *ldc}, {ax, *ldx}, {ex, *ldx}, p, q, norms, 0, 0};
  const int is_wide = *w == 2;
  AS_WRITTEN for (int k = 0; k < (is_wide ? 4 : 1); k++) s.size_p = greater(fabs(p[k]), s.size_p), s.size_q = greater(fabs(q[k]), s.size_q);
  for (int last = *m - 1; last >= 0; last--) {
    if (last > 0 && AT(s.a, last, last - 1) != 0) last--, *perturbed |= is_wide ? substitute_block(2, 2, &s, last) : substitute_block(2, 1, &s, last);
    else *perturbed |= is_wide ? substitute_block(1, 2, &s, last) : substitute_block(1, 1, &s, last);
  }
}
