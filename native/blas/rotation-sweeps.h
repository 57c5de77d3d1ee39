/* Sweeps of plane rotations over neighbouring lines, which are rows or columns, counted from 0. */
#pragma once
#include "blas/simd.h"

/* Rotation j acts on the lines j and j + 1. `cs` holds those from high − 1 down to low. */
typedef struct {
  int low, high;
  const double *cs;
} sweep;

/* Sweeps from row rotations + 1 of x up to row 1. */
void sweep_rows_(const int *rotations, const double *cs, const int *columns, double *x, const int *ldx);

/* Sweeps from the column x over those that follow at distances of `stride`, which is negative to go left. */
void sweep_columns_(const int *rotations, const double *cs, const int *height, double *x, const int *stride);

/* Lines of `length` entries, which are the rows of a matrix or its columns. A negative `ld` reverses the columns. */
typedef struct {
  int length;
  double *data;
  int ld, are_rows;
} line_set;

INLINE void apply_sweep(sweep of, line_set to) {
  const int count = of.high - of.low, stride = -to.ld;
  if (count > 0 && to.are_rows) sweep_rows_(&count, of.cs, &to.length, to.data + of.low, &to.ld);
  else if (count > 0) sweep_columns_(&count, of.cs, &to.length, to.data + of.high * to.ld, &stride);
}
