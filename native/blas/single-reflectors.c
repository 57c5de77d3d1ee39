/* The product with v and the update share one visit to a few columns or rows. Zeros at the end of v cost nothing. */
#include "blas/single-reflectors.h"

#include "blas/tile.h"
#include "blas/vector.h"

/* Longer rows would not stay in the cache between their product and their update. */
enum { SHORT_ROW = 48 };

INLINE int used_length(int length, const double *v) {
  while (length > 1 && v[length - 1] == 0) length--;
  return length;
}

/* An even length leaves the implied 1 with one more entry, and an odd one leaves it alone. The rest are pairs. */
INLINE void reflect_column_group(int width, int length, const double *v, double tau, double *x, int ld) {
  const int start = 2 - (length & 1);
  const pair head = {1, start == 2 ? v[1] : 0};
  pair weight[4];
  UNROLLED for (int j = 0; j < width; j++) weight[j] = start == 2 ? head * load(x + j * ld) : (pair){x[j * ld], 0};
  AS_WRITTEN for (int i = start; i < length; i += 2)
    UNROLLED for (int j = 0; j < width; j++) weight[j] += load(v + i) * load(x + i + j * ld);
  UNROLLED for (int j = 0; j < width; j++) {
    weight[j] = splat(tau) * (weight[j] + swapped(weight[j]));
    if (start == 2) store(x + j * ld, load(x + j * ld) - head * weight[j]);
    else x[j * ld] -= weight[j][0];
  }
  AS_WRITTEN for (int i = start; i < length; i += 2) {
    const pair along = load(v + i);
    UNROLLED for (int j = 0; j < width; j++) store(x + i + j * ld, load(x + i + j * ld) - along * weight[j]);
  }
}

void reflect_rows_singly_(const int *m, const int *n, const int *k, const double *v, const int *ldv, const double *tau, double *x,
                          const int *ldx) {
  const int columns = *n, ld = *ldx;
  for (int l = 0; l < *k; l++, v += *ldv + 1, x++) {
    const int length = used_length(*m - l, v);
    const double factor = tau[l];
    if (factor != 0) EACH_TILE(columns, j, width, reflect_column_group(width, length, v, factor, x + j * ld, ld))
  }
}

INLINE void reflect_row_group(int height, int length, const double *v, double tau, double *x, int ld) {
  const int vectors = (height + 1) / 2;
#define ROWS(p) (height == 1 ? splat(*x) : load(x + 2 * (p)))
#define SET_ROWS(p, value) (height == 1 ? (void)(*x = (value)[0]) : store(x + 2 * (p), value))
  pair weight[2];
  UNROLLED for (int p = 0; p < vectors; p++) weight[p] = ROWS(p);
  AS_WRITTEN for (int j = 1; j < length; j++) {
    x += ld;
    UNROLLED for (int p = 0; p < vectors; p++) weight[p] += splat(v[j]) * ROWS(p);
  }
  UNROLLED for (int p = 0; p < vectors; p++) weight[p] *= splat(tau);
  AS_WRITTEN for (int j = length - 1; j > 0; j--, x -= ld) {
    const pair along = splat(v[j]);
    UNROLLED for (int p = 0; p < vectors; p++) SET_ROWS(p, ROWS(p) - along * weight[p]);
  }
  UNROLLED for (int p = 0; p < vectors; p++) SET_ROWS(p, ROWS(p) - weight[p]);
}

static void reflect_long_rows(int m, int length, const double *v, double tau, double *x, int ld) {
  double products[m];
  __builtin_memcpy(products, x, sizeof products);
  add_product(m, length - 1, 1, x + ld, ld, v + 1, 1, products);
  add_multiple(m, -tau, products, x);
  add_outer_product(m, length - 1, -tau, products, v + 1, 1, x + ld, ld);
}

void reflect_columns_singly_(const int *m, const int *n, const int *k, const double *v, const int *ldv, const double *tau,
                             double *x, const int *ldx) {
  const int rows = *m, ld = *ldx;
  for (int l = 0; l < *k; l++, v += *ldv + 1, x += ld) {
    const int length = used_length(*n - l, v);
    const double factor = tau[l];
    if (factor == 0) continue;
    if (length > SHORT_ROW && rows > 4) reflect_long_rows(rows, length, v, factor, x, ld);
    else EACH_TILE(rows, i, height, reflect_row_group(height, length, v, factor, x + i, ld))
  }
}
