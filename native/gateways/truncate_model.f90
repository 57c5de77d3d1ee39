!> Balanced truncation of a stable model in Schur form: `truncate_balanced`, for callers outside the core.
subroutine truncate_model(discrete, standard, balance, n, m, p, a, e, b, c, tolerances, order, hsv, info)
  use balanced_truncation, only: truncate_balanced
  use numeric_constants, only: dp
  implicit none
  logical, intent(in) :: discrete, standard !< the time domain; E is the identity, and is not referenced
  logical, intent(in) :: balance !< balance the reduced model
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(inout) :: a(n, n), e(n, *), b(n, m), c(p, n) !< the model; then the reduced one leads
  real(dp), intent(in) :: tolerances(3) !< which Hankel singular values are dropped
  integer, intent(inout) :: order !< the most states to keep, then their number
  real(dp), intent(out) :: hsv(n) !< the Hankel singular values
  integer, intent(out) :: info !< 2 the model is not stable, 3 the singular values failed

  call truncate_balanced(discrete, standard, balance, n, m, p, a, n, e, n, b, n, c, p, tolerances, order, hsv, info)
  info = max(info, 0)
end subroutine truncate_model
