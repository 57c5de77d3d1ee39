!> What SLICOT's TOL means in its staircase routines: a bound on reciprocal condition numbers, in which the largest singular
!> value is at least the Frobenius norm of [B A].
module condition_rules
  use numeric_constants, only: dp, zero, one, unit_roundoff
  use lapack, only: dnrm2
  use rank_revealing, only: rank_rule, condition_rule
  implicit none
  private
  public :: staircase_rule

contains

  !> The rule for a staircase that starts from B, or from C.
  function staircase_rule(tol, order, n, a, lda, rows, cols, b, ldb) result(rule)
    real(dp), intent(in) :: tol !< 0 or less for order²·ε
    integer, intent(in) :: order, n, rows, cols, lda, ldb !< the order for the default, the sizes, and the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *) !< the matrix that becomes a staircase, and B or C
    type(rank_rule) :: rule

    real(dp) :: rcond, norm

    rcond = merge(tol, real(order, dp)**2*unit_roundoff, tol > zero)
    norm = hypot(frobenius_norm(n, n, a, lda), frobenius_norm(rows, cols, b, ldb))
    ! As in SLICOT, a pair whose whole norm is below the tolerance counts as zero.
    rule = condition_rule(rcond, merge(one, norm, norm < rcond))
  end function staircase_rule

  real(dp) function frobenius_norm(rows, cols, x, ldx)
    integer, intent(in) :: rows, cols, ldx !< the size of x, and its leading dimension
    real(dp), intent(in) :: x(ldx, *) !< the matrix

    real(dp) :: lengths(cols)
    integer :: j

    do j = 1, cols
      lengths(j) = dnrm2(rows, x(1, j), 1)
    end do
    frobenius_norm = dnrm2(cols, lengths, 1)
  end function frobenius_norm

end module condition_rules
