/*
 * The reflectors of several stairs of a standard system are gathered as I − V·T·Vᵀ and applied together, as in LAPACK's
 * Hessenberg reduction (Quintana-Ortí and van de Geijn 2006). Only the columns that the next stair needs are brought up
 * to date before that. The arguments are described in native/reductions/staircase/reflectors.f90.
 */
#include "blas/level3.h"
#include "blas/single-reflectors.h"
#include "blas/vector.h"

/* A panel ends with the stair that takes it to PANEL_WIDTH reflectors. It holds them only if they are SHORTEST long. */
enum { PANEL_WIDTH = 16, SHORTEST = 24 };

/* `count` reflectors are due to the square block of A at `corner`, and to the rows above it. V is zero from `reach` on. */
typedef struct {
  int room, count, order, reach, above, ld;
  double *corner, *v, *y, *t; /* Y = A·V·T */
  double storage[];
} similarity_panel;

static int room_for(int order, int widest) { return smaller(order, PANEL_WIDTH + 3 + widest); }

int panel_length_(const int *order, const int *widest) {
  const int room = room_for(*order, *widest);
  return sizeof(similarity_panel) / sizeof(double) + (2 * *order + 3 * room) * room;
}

void open_panel_(const int *order, const int *widest, similarity_panel *panel) {
  const int room = panel->room = room_for(*order, *widest);
  panel->count = 0, panel->v = panel->storage, panel->y = panel->v + *order * room, panel->t = panel->y + *order * room;
}

/* C = alpha·op(A)·op(B) + beta·C, where `modes` has the two letters. */
static void add(const char *modes, int m, int n, int k, double alpha, const double *a, int lda, const double *b, int ldb,
                double beta, double *c, int ldc) {
  if (smaller(smaller(m, n), k) > 0) dgemm_(modes, modes + 1, &m, &n, &k, &alpha, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
}

/* Applies the panel from the right to `width` columns from `first` on. */
static void update_from_right(const similarity_panel *panel, int first, int width) {
  const int n = panel->order;
  add("NT", n, smaller(width, panel->reach - first), panel->count, -1, panel->y, n, panel->v + first, n, 1,
      panel->corner + first * panel->ld, panel->ld);
}

static void finish_from(similarity_panel *panel, int first) {
  const int width = panel->order - first, *n = &panel->order, *count = &panel->count, *room = &panel->room, *ld = &panel->ld;
  update_from_right(panel, first, width);
  dlarfb_("L", "T", "F", "C", n, &width, count, panel->v, n, panel->t, room, panel->corner + first * *ld, ld, 0, n, 1, 1, 1, 1);
  dlarfb_("R", "N", "F", "C", &panel->above, n, count, panel->v, n, panel->t, room, panel->corner - panel->above, ld, 0, n, 1, 1, 1, 1);
  panel->count = 0;
}

void finish_panel_(similarity_panel *panel) {
  if (panel->count > 0) finish_from(panel, panel->count);
}

static void extend(similarity_panel *panel, int rank, int length, const double *basis, int ldb, const double *tau) {
  const int n = panel->order, done = panel->count, room = panel->room;
  double *v = panel->v + done * n, *y = panel->y + done * n, *t = panel->t + done * room, *products = panel->t + room * room;
  for (int k = 0; k < rank; k++) {
    double *column = v + k * n;
    rescale(done + k, 0, column), column[done + k] = 1;
    __builtin_memcpy(column + done + k + 1, basis + k + 1 + k * ldb, (n - done - k - 1) * sizeof *v);
  }
  add("NN", n, rank, length, 1, panel->corner + done * panel->ld, panel->ld, v + done, n, 0, y, n);
  add("TN", done + rank, rank, length, 1, panel->v + done, n, v + done, n, 0, products, room);
  add("NN", n, rank, done, -1, panel->y, n, products, room, 1, y, n);
  for (int k = 0; k < rank; k++, t += room, products += room) {
    add_product(n, k, -1, y, n, products + done, 1, y + k * n);
    multiply(n, tau[k], y + k * n);
    rescale(room, 0, t);
    add_product(done + k, done + k, -tau[k], panel->t, room, products, 1, t);
    t[done + k] = tau[k];
  }
  panel->count += rank, panel->reach = larger(panel->reach, done + length);
}

/* The rows down to the last nonzero entry of the reflectors. */
static int used_length(int rows, int rank, const double *basis, int ldb) {
  for (; rows > rank; rows--)
    AS_WRITTEN for (int k = 0; k < rank; k++) if (basis[rows - 1 + k * ldb] != 0) return rows;
  return rank;
}

void reflect_both_sides_(const int *order, const int *reflectors, const double *basis, const int *ldb, const double *tau,
                         double *a, const int *lda, const int *above, similarity_panel *panel) {
  const int rows = *order, rank = *reflectors, ld = *lda, length = used_length(rows, rank, basis, *ldb);
  if (rank == 0) return;
  if (panel->count == 0 && length < SHORTEST) {
    reflect_rows_singly_(&length, order, reflectors, basis, ldb, tau, a, lda);
    reflect_columns_singly_(&(int){rows + *above}, &length, reflectors, basis, ldb, tau, a - *above, lda);
    return;
  }
  if (panel->count == 0) panel->order = rows, panel->reach = 0, panel->above = *above, panel->corner = a, panel->ld = ld;
  const int first = panel->count, n = panel->order, room = panel->room;
  extend(panel, rank, length, basis, *ldb, tau);
  /* The kernels take four reflectors at a time. */
  const int count = panel->count, is_full = count >= PANEL_WIDTH && (count % 4 == 0 || count > PANEL_WIDTH + 3);
  if (is_full || rows - rank < SHORTEST) {
    finish_from(panel, first);
    return;
  }
  double *columns = panel->corner + first * ld, *products = panel->t + room * room, *weights = products + room * room;
  update_from_right(panel, first, rank);
  add("TN", count, rank, panel->reach, 1, panel->v, n, columns, ld, 0, products, room);
  add("TN", count, rank, count, 1, panel->t, room, products, room, 0, weights, room);
  add("NN", panel->reach, rank, count, -1, panel->v, n, weights, room, 1, columns, ld);
}
