!> The check of the calling sequence that TB01KD and TB01LD share.
module domain_arguments
  use lapack, only: lsame
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: first_illegal

contains

  !> The position of the first illegal argument, or 0.
  integer function first_illegal(dico, stdom, joba, n, m, p, alpha, lda, ldb, ldc, ldu, ldwork)
    character, intent(in) :: dico, stdom, joba !< the modes
    integer, intent(in) :: n, m, p, lda, ldb, ldc, ldu, ldwork !< the sizes
    real(dp), intent(in) :: alpha !< the boundary of the domain

    first_illegal = 0
    if (ldwork < 1) first_illegal = 20
    if (ldu < max(1, n)) first_illegal = 16
    if (ldc < max(1, p)) first_illegal = 13
    if (ldb < max(1, n)) first_illegal = 11
    if (lda < max(1, n)) first_illegal = 9
    if (lsame(dico, 'D') .and. alpha < zero) first_illegal = 7
    if (p < 0) first_illegal = 6
    if (m < 0) first_illegal = 5
    if (n < 0) first_illegal = 4
    if (.not. (lsame(joba, 'G') .or. lsame(joba, 'S'))) first_illegal = 3
    if (.not. (lsame(stdom, 'S') .or. lsame(stdom, 'U'))) first_illegal = 2
    if (.not. (lsame(dico, 'C') .or. lsame(dico, 'D'))) first_illegal = 1
  end function first_illegal

end module domain_arguments
