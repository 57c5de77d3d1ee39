!> The rank decision of `rank_decisions`, for callers outside the core.
subroutine decide_rank(n, values, lower, upper, rank)
  use numeric_constants, only: dp
  use rank_decisions, only: numerical_rank, tolerance_between
  implicit none
  integer, intent(in) :: n !< the number of values
  real(dp), intent(in) :: values(n) !< singular values, largest first
  real(dp), intent(in) :: lower, upper !< the bounds of `rank_tolerance`
  integer, intent(out) :: rank !< how many values count as nonzero

  rank = numerical_rank(n, values, tolerance_between(lower, upper))
end subroutine decide_rank
