!> Every decision on a rank is taken here, and recorded for `info.margin`.
module rank_decisions
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: rank_tolerance, tolerance_between, numerical_rank

  !> A value up to `lower` is zero and one above `upper` is not. In between, the widest gap decides.
  !> A tolerance that a user gave has lower = upper.
  type :: rank_tolerance
    real(dp) :: lower, upper
  end type rank_tolerance

  interface
    subroutine record_rank_decision(kept, dropped, tolerance)
      import :: dp
      real(dp), intent(in) :: kept, dropped, tolerance
    end subroutine record_rank_decision
  end interface

contains

  !> Stands in for the structure constructor, which would call flang's runtime library.
  pure function tolerance_between(lower, upper) result(tolerance)
    real(dp), intent(in) :: lower, upper !< the components of `rank_tolerance`
    type(rank_tolerance) :: tolerance

    tolerance%lower = lower
    tolerance%upper = upper
  end function tolerance_between

  !> How many of the values count as nonzero.
  function numerical_rank(n, values, tolerance) result(rank)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< singular values or their estimates, largest first
    type(rank_tolerance), intent(in) :: tolerance !< absolute
    integer :: rank

    integer :: k
    real(dp) :: above, below, gap, widest, kept, dropped

    rank = count(values > tolerance%upper)
    widest = zero
    do k = count(values > tolerance%upper), count(values > tolerance%lower)
      above = tolerance%upper
      if (k > 0) above = values(k)
      below = tolerance%lower
      if (k < n) below = max(below, values(k + 1))
      if (below <= zero) exit
      gap = above/below
      if (gap > widest) then
        widest = gap
        rank = k
      end if
    end do

    if (n == 0) return
    kept = huge(kept)
    if (rank > 0) kept = values(rank)
    dropped = zero
    if (rank < n) dropped = values(rank + 1)
    call record_rank_decision(kept, dropped, max(tolerance%lower, dropped, min(tolerance%upper, sqrt(kept)*sqrt(dropped))))
  end function numerical_rank

end module rank_decisions
