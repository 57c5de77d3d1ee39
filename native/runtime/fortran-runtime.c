/* The few calls that flang's code makes into its runtime library, and the Fortran names of the host's functions. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "runtime/host.h"

void xerbla_(const char *routine, const int *position, int length) { host_illegal_argument(routine, length, *position); }

void record_rank_decision_(const double *kept, const double *dropped, const double *tolerance) {
  host_rank_decision(*kept, *dropped, *tolerance);
}

/* Replaces LAPACK's version, which finds out the character set on every call. */
int lsame_(const char *first, const char *second, int first_length, int second_length) {
  (void)first_length, (void)second_length;
  return *first == *second || ((*first ^ *second) == 32 && (unsigned)((*first | 32) - 'a') < 26);
}

int _FortranAExponent8_4(double x) {
  if (!isfinite(x)) return INT32_MAX;
  int exponent;
  frexp(x, &exponent);
  return exponent;
}

double _FortranAScale8(double x, int64_t power) { return scalbn(x, power > 4096 ? 4096 : power < -4096 ? -4096 : (int)power); }

/* Fortran pads the shorter string with blanks. */
int _FortranACharacterCompareScalar1(const char *x, const char *y, int64_t x_length, int64_t y_length) {
  for (int k = 0; k < x_length || k < y_length; k++) {
    const int difference = (k < x_length ? x[k] : ' ') - (k < y_length ? y[k] : ' ');
    if (difference != 0) return difference < 0 ? -1 : 1;
  }
  return 0;
}

void _FortranAReportFatalUserError(const char *message, const char *file, int line) {
  (void)file, (void)line;
  host_fatal_error(message, strlen(message));
}
