/*
 * Products of reflectors in the form I − V·T·Vᵀ (Schreiber and Van Loan 1989), under LAPACK's names. V and V·T are packed
 * once, without the zeros at their ends, and each band of the matrix is updated while it is still in the cache.
 */
#include "blas/level3.h"
#include "blas/packed-tiles.h"
#include "blas/unpacked-product.h"
#include "blas/vector.h"
#include "runtime/arena.h"

#pragma clang diagnostic ignored "-Wunused-parameter"

/* The rows that pass together under reflectors from the right, and the columns of them that are read side by side. */
enum { BAND_ROWS = 64, BAND_COLUMNS = 32 };

/* The entries `start` to `start + length − 1` of `count` reflectors, as columns. The others are zero. */
typedef struct {
  int start, length, count;
  double *data;
} reflector_block;

/* Writes out the ones and zeros that LAPACK's storage implies, and pads it to a multiple of four reflectors. The caller releases `data`. */
static reflector_block written_out(const char *direct, const char *storev, int length, int count, const double *v, int ldv) {
  const int forward = is_mode(direct, 'F'), along = is_mode(storev, 'C') ? 1 : ldv, across = is_mode(storev, 'C') ? ldv : 1;
  int start = forward ? 0 : length - count, end = start + count;
  for (int j = 0; j < count; j++) {
    const double *given = v + j * across;
    int i = forward ? length - 1 : 0;
    AS_WRITTEN while ((forward ? i >= end : i < start) && given[i * along] == 0) i += forward ? -1 : 1;
    start = smaller(start, i), end = larger(end, i + 1);
  }
  const reflector_block block = {start, end - start, count, arena_allocate((end - start) * (count + 3) * sizeof *v)};
  if (count & 3) rescale(block.length * (-count & 3), 0, block.data + count * block.length);
  for (int j = 0; j < count; j++) {
    double *column = block.data + j * block.length;
    const int one = forward ? j : block.length - count + j, first = forward ? one + 1 : 0, last = forward ? block.length : one;
    rescale(count, 0, column + one - j);
    column[one] = 1;
    copy_strided(last - first, v + (start + first) * along + j * across, along, column + first, 1);
  }
  return block;
}

void dlarft_(const char *direct, const char *storev, const int *n, const int *k, const double *v, const int *ldv,
             const double *tau, double *t, const int *ldt, int direct_length, int storev_length) {
  if (*n <= 0 || *k <= 0) return;
  const reflector_block block = written_out(direct, storev, *n, *k, v, *ldv);
  const int forward = is_mode(direct, 'F'), length = block.length;
  for (int done = 0; done < *k; done++) {
    const int j = forward ? done : *k - 1 - done, first = forward ? 0 : j + 1;
    double products[done + 1], *column = t + first + j * *ldt;
    rescale(done, 0, products), rescale(done, 0, column);
    add_transposed_product(length, done, -tau[j], block.data + first * length, length, block.data + j * length, products, 1);
    for (int i = 0; i < done; i++) {
      const int top = forward ? 0 : i;
      add_multiple(forward ? i + 1 : done - i, products[i], t + first + top + (first + i) * *ldt, column + top);
    }
    t[j + j * *ldt] = tau[j];
  }
  arena_release(block.data);
}

/* C += A·B, for operands in panels of four rows of A and of four columns of B, which are padded with zeros. */
static void add_panel_products(int m, int n, int k, const double *a, const double *b, double *c, int ldc) {
  for (int j = 0; j < n; j += 4, b += 4 * k, c += 4 * ldc) {
    const int whole = n - j >= 4 ? m & ~3 : 0;
    add_to_tiles(whole / 4, k, a, b, c, ldc);
    for (int i = whole; i < m; i += 4)
      add_unpacked_product(smaller(4, m - i), smaller(4, n - j), k, 1, a + i * k, 4, b, 4, 1, 1, c + i, ldc);
  }
}

/* Four columns of X side by side for each row. Missing columns repeat the last one. */
static void pack_panels(int m, int n, const double *x, int ld, double *packed) {
  for (int j = 0; j < n; j += 4, packed += 4 * m) {
    const double *column[4];
    UNROLLED for (int l = 0; l < 4; l++) column[l] = x + smaller(j + l, n - 1) * ld;
    AS_WRITTEN for (int i = 0; i < m - 1; i += 2)
      UNROLLED for (int l = 0; l < 4; l += 2) {
        const pair left = load(column[l] + i), right = load(column[l + 1] + i);
        store(packed + 4 * i + l, (pair){left[0], right[0]}), store(packed + 4 * i + 4 + l, (pair){left[1], right[1]});
      }
    UNROLLED for (int l = 0; l < 4; l++) packed[4 * (m - 1) + l] = column[l][m - 1];
  }
}

INLINE void clear_tiles(int tiles, double *x) {
  AS_WRITTEN for (; tiles > 0; tiles--, x += 16) {
    DETACH(x);
    UNROLLED for (int i = 0; i < 16; i += 2) store(x + i, splat(0));
  }
}

void dlarfb_(const char *side, const char *trans, const char *direct, const char *storev, const int *rows, const int *columns,
             const int *count, const double *v, const int *ldv, const double *t, const int *ldt, double *c, const int *stride,
             double *work, const int *ldwork, int side_length, int trans_length, int direct_length, int storev_length) {
  const int m = *rows, n = *columns, k = *count, ldc = *stride, on_left = is_mode(side, 'L');
  if (m <= 0 || n <= 0 || k <= 0) return;
  const reflector_block block = written_out(direct, storev, on_left ? m : n, k, v, *ldv);
  const int length = block.length, panels = (k + 3) / 4, room = 4 * panels * (length + 3);
  double *u = arena_allocate((2 * room + 4 * length + 4 * panels * (k + BAND_ROWS)) * sizeof *u), *packed_v = u + room;
  double *packed_c = packed_v + room, *w = packed_c + 4 * length;

  /* C becomes C + U·(Vᵀ·C) or C + (C·V)·Uᵀ, with U = −V·T or −V·Tᵀ. */
  const int transposed = on_left != is_mode(trans, 'N'), forward = is_mode(direct, 'F');
  for (int j = 0; j < k; j++)
    AS_WRITTEN for (int i = 0; i < k; i++) w[transposed ? j + i * k : i + j * k] = (forward ? i <= j : i >= j) ? t[i + j * *ldt] : 0;
  for (int i = 0; i < length; i += 4)
    add_unpacked_product(smaller(4, length - i), k, k, -1, block.data + i, length, w, 1, k, 0, u + i * k, 4);
  pack_panels(length, 4 * panels, block.data, length, packed_v);

  c += block.start * (on_left ? 1 : ldc);
  for (int j = 0; on_left && j < n; j += 4, c += 4 * ldc) {
    const int width = smaller(4, n - j);
    pack_panels(length, width, c, ldc, packed_c);
    clear_tiles(panels, w);
    add_to_tile_row(panels, length, packed_c, 4, packed_v, 4 * length, w);
    add_panel_products(length, width, k, u, w, c, ldc);
  }
  for (int top = 0; !on_left && top < m; top += BAND_ROWS, c += BAND_ROWS) {
    const int height = smaller(BAND_ROWS, m - top);
    clear_tiles(panels * ((height + 3) / 4), w);
    for (int j = 0; j < length; j += BAND_COLUMNS)
      for (int i = 0; i < height; i += 4) {
        const int depth = smaller(BAND_COLUMNS, length - j);
        const double *part = c + i + j * ldc;
        if (i + 4 <= height) add_to_tile_row(panels, depth, part, ldc, packed_v + 4 * j, 4 * length, w + i * k);
        else
          for (int l = 0; l < k; l += 4)
            add_unpacked_product(height - i, 4, depth, 1, part, ldc, packed_v + l * length + 4 * j, 4, 1, 1, w + i * k + 4 * l, 4);
      }
    add_panel_products(height, length, k, w, u, c, ldc);
  }
  arena_release(u), arena_release(block.data);
}
