!> What AB08MD and AB08ND share: their arguments, their balancing and their tolerance.
module standard_zeros
  use numeric_constants, only: dp, zero, eps
  use lapack, only: lsame
  use pencil_frames, only: frobenius_norm
  use rank_revealing, only: rank_rule, condition_rule
  use system_staircase, only: compound_pencil
  use balancing_routines, only: tb01id
  implicit none
  private
  public :: illegal_system_argument, prepare_system

contains

  !> The position of the first illegal one among the twelve leading arguments, or 0.
  integer function illegal_system_argument(equil, n, m, p, lda, ldb, ldc, ldd) result(position)
    character, intent(in) :: equil !< 'S' or 'N'
    integer, intent(in) :: n, m, p, lda, ldb, ldc, ldd !< the sizes, and the leading dimensions

    position = 0
    if (ldd < max(1, p)) position = 12
    if (ldc < max(1, p)) position = 10
    if (ldb < max(1, n)) position = 8
    if (lda < max(1, n)) position = 6
    if (p < 0) position = 4
    if (m < 0) position = 3
    if (n < 0) position = 2
    if (.not. (lsame(equil, 'S') .or. lsame(equil, 'N'))) position = 1
  end function illegal_system_argument

  subroutine prepare_system(equil, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, tol, compound, rule)
    character, intent(in) :: equil !< 'S' to balance
    integer, intent(in) :: n, m, p, lda, ldb, ldc, ldd !< the sizes, and the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the system
    real(dp), intent(in) :: tol !< the least reciprocal condition number; raised to sqrt((n + p)·(n + m))·ε
    real(dp), intent(out) :: compound(n + p, m + n) !< [B A; D C]
    type(rank_rule), intent(out) :: rule !< how to decide on its blocks

    real(dp) :: factors(n), reduction
    integer :: info

    call compound_pencil(n, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, compound)
    if (lsame(equil, 'S') .and. n > 0) then
      reduction = zero
      call tb01id('A', n, m, p, reduction, compound(1, m + 1), n + p, compound, n + p, compound(n + min(p, 1), m + 1), n + p, &
                  factors, info)
    end if
    rule = condition_rule(max(tol, sqrt(real(n + p, dp)*real(n + m, dp))*eps), &
                          frobenius_norm(n + p, m + n, compound, max(1, n + p)))
  end subroutine prepare_system

end module standard_zeros
