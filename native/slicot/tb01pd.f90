!> A controllable, observable or minimal realization of a standard system, with A in upper block Hessenberg form.
subroutine tb01pd(job, equil, n, m, p, a, lda, b, ldb, c, ldc, nr, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use condition_rules, only: staircase_rule
  use lapack, only: lsame, xerbla
  use rank_revealing, only: rank_rule
  use reduction_phases, only: remove_hidden_part
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: job !< 'M': minimal; 'C': controllable; 'O': observable
  character, intent(in) :: equil !< 'S': balance first; 'N': do not
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system; then the result in the leading parts
  integer, intent(out) :: nr !< the order of the result
  real(dp), intent(in) :: tol !< the least reciprocal condition number; 0 or less for the default of TB01UD
  integer, intent(out) :: iwork(*) !< the sizes of the stairs, and zeros up to iwork(n)
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1
  integer, intent(out) :: info !< −i if argument i is illegal

  external :: tb01id
  type(rank_rule) :: rule
  real(dp) :: factors(max(1, n)), maxred, no_e(1, 1)
  integer :: stairs

  info = 0
  if (ldwork < 1) info = -16
  if (ldc < 1 .or. (n > 0 .and. ldc < p)) info = -11
  if (ldb < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (.not. is_one_of(equil, 'SN')) info = -2
  if (.not. is_one_of(job, 'MCO')) info = -1
  if (info /= 0) then
    call xerbla('TB01PD', -info)
    return
  end if
  dwork(1) = one
  nr = n
  if (n == 0) return

  maxred = zero
  if (lsame(equil, 'S')) call tb01id('A', n, m, p, maxred, a, lda, b, ldb, c, ldc, factors, info)
  if (.not. lsame(job, 'O')) then
    rule = staircase_rule(tol, nr, nr, a, lda, nr, m, b, ldb)
    call remove_hidden_part(.true., .false., .false., nr, m, p, a, lda, no_e, 1, b, ldb, c, ldc, rule, rule, stairs, iwork)
  end if
  if (.not. lsame(job, 'C')) then
    rule = staircase_rule(tol, nr, nr, a, lda, p, nr, c, ldc)
    call remove_hidden_part(.true., .true., .false., nr, m, p, a, lda, no_e, 1, b, ldb, c, ldc, rule, rule, stairs, iwork)
  end if
  iwork(stairs + 1:n) = 0
end subroutine tb01pd
