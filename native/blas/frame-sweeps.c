/* The sweeps beside a triangle as the modules pencil_rotations and hessenberg_form declare them. */
#include "blas/triangle-sweeps.h"

/* As in pencil_frames.f90. */
typedef struct {
  int m, n, q_rows, z_rows, top, standard;
} pencil_frame;

static swept_pencil pencil_in(const pencil_frame *f, double *a, double *e, double *q, double *z) {
  return (swept_pencil){f->m, f->n, f->top - 1, a, e, f->m, f->m, {f->q_rows, q, f->q_rows, 0}, {f->z_rows, z, f->z_rows, 0}};
}

void plan_sweep_(const int *n, const double *x, int *count, double *cs) { gathering_sweep(*n, x, count, cs); }

void rotate_beside_triangle_(const pencil_frame *f, double *a, double *e, double *q, double *z, const int *top,
                             const int *diagonal, const int *count, const double *cs, const int *from, const int *sweeps,
                             sweep_backlog *backlog) {
  const swept_pencil p = pencil_in(f, a, e, q, z);
  const line_set passed = {*diagonal - *from, a + *top - 1 + (*from - 1) * f->m, f->m, 1};
  AS_WRITTEN for (int k = 0; k < *sweeps; k++) apply_sweep((sweep){k, *count, cs + 2 * k * *count}, passed);
  sweep_beside_triangle(&p, *top - 1, *diagonal - 1, *count, *sweeps, cs, backlog);
}

void settle_backlog_(const pencil_frame *f, double *a, double *e, double *q, double *z, sweep_backlog *backlog) {
  const swept_pencil p = pencil_in(f, a, e, q, z);
  settle(&p, backlog);
}

void reduce_to_hessenberg_(const pencil_frame *f, double *a, double *e, double *q, double *z, const int *top, const int *order) {
  const swept_pencil p = pencil_in(f, a, e, q, z);
  sweep_to_hessenberg(&p, *top - 1, *top + *order - 2);
}
