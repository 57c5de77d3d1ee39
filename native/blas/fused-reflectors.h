/* Similarities by a sequence of reflectors, with one pass over the matrix for each. Indices start at 0. */
#pragma once

/* The change A − p·vᵀ − v·qᵀ that a reflector makes, or before that the products p = A·v and q = Aᵀ·v. */
typedef struct {
  double *v, *p, *q;
} reflection;

/* The last reflector is still `due` to the columns from `waiting` on. Its v is zero above the row `top`. */
typedef struct {
  double *a;
  int ld, rows, columns, waiting, top;
  reflection due, next;
} fused_similarity;

/* `storage` holds six numbers for each column. There are no more rows than columns. */
fused_similarity open_similarity(double *a, int ld, int rows, int columns, double *storage);

/* Whether a pass over the matrix pays for a reflector that has `used` of its `length` entries before its last zeros. */
static inline int repays_fusing(int used, int length) { return used >= 12 && 2 * used >= length; }

/* Takes on the reflector whose implied 1 is in the row `top`, for the columns from `left` on. Earlier ones are up to date. */
void fuse_reflector(fused_similarity *similarity, int left, int top, const double *v, double tau);

/* Brings the columns before `end` up to date. */
void settle_columns(fused_similarity *similarity, int end);
