/* Sweeps of plane rotations in scaled form, alone or in pairs. */
#pragma once
#include "blas/rotation-sweeps.h"

/* Step j is rotation j of the first sweep, and then rotation j + 1 of the second. The lanes belong to the two sweeps. */
typedef struct {
  double gain;
  int rest; /* The steps from this one to the end of its run. */
  int is_scaled;
  pair taken, given, entry;
} sweep_step;

/* `steps` holds those from `first` down to `last`. */
typedef struct {
  int depth, first, last;
  sweep of[2];
  sweep_step *steps;
} sweep_plan;

/* A scaled run is a multiple of this many steps. */
enum { TILE_STEPS = 4 };

/* Fills in a plan from its `depth` and its sweeps. Lines shorter than a few entries do not repay the scaling. */
void plan_sweeps(sweep_plan *plan, int line_length);

/* Applies the steps from `from` on to the rows of x. Those before it must meet only zeros. */
void sweep_rows_by(const sweep_plan *plan, int from, int columns, double *x, int ld);

/* Applies all steps to the columns of x. */
void sweep_columns_by(const sweep_plan *plan, int rows, double *x, int ld);
