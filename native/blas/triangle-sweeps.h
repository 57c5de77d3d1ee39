/* The inner step of the staircases of a pencil A − λE, and of its Hessenberg-triangular reduction. */
#pragma once
#include "blas/sweep-backlog.h"

/* The sweep that gathers x in its first entry, from its last nonzero entry up. Gives what that entry becomes. */
double gathering_sweep(int n, const double *x, int *count, double *cs);

/*
 * Applies `depth` sweeps, 1 or 2, to rows in which E is upper triangular from e(top, diagonal) on, and restores the
 * triangle by sweeps over the columns. The first sweep has `count` rotations, and a second one lacks the last of them.
 * The columns of A to the left of the triangle are the caller's. Its first `depth` columns are up to date afterwards.
 */
void sweep_beside_triangle(const swept_pencil *p, int top, int diagonal, int count, int depth, const double *cs,
                           sweep_backlog *backlog);

/* Rows and columns `lo` to `hi` of A become upper Hessenberg while E stays upper triangular (Moler and Stewart 1973). */
void sweep_to_hessenberg(const swept_pencil *p, int lo, int hi);
