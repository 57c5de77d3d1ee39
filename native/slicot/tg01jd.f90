!> A controllable, observable or irreducible realization of a descriptor system (Varga 1990). Four phases remove the finite
!> and the infinite uncontrollable eigenvalues, and the finite and the infinite unobservable ones.
subroutine tg01jd(job, systyp, equil, n, m, p, a, lda, e, lde, b, ldb, c, ldc, nr, infred, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use condition_rules, only: staircase_rule
  use lapack, only: lsame, xerbla
  use rank_revealing, only: rank_rule
  use reduction_phases, only: remove_hidden_part
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: job !< 'I': irreducible; 'C': controllable; 'O': observable
  character, intent(in) :: systyp !< 'R': all phases; 'S': the finite ones, for a proper system; 'P': the infinite ones
  character, intent(in) :: equil !< 'S': balance first; 'N': do not
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system; then the result in the leading parts
  integer, intent(out) :: nr !< the order of the result
  integer, intent(out) :: infred(7) !< what each phase removed, or −1; the subdiagonals of A and E; the number of stairs
  real(dp), intent(in) :: tol !< the least reciprocal condition number, below 1; 0 or less for n²·ε
  integer, intent(out) :: iwork(*) !< the sizes of the stairs
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(in) :: ldwork !< from 2n² + nm + np + max(n, 2m, 2p) on, a phase that removes nothing is undone
  integer, intent(out) :: info !< −i if argument i is illegal

  external :: tg01ad
  real(dp) :: left(max(1, n)), right(max(1, n))
  logical :: undoes
  integer :: phase

  info = 0
  if (ldwork < 1) info = -20
  if (tol >= one) info = -17
  if (ldc < 1 .or. (n > 0 .and. ldc < p)) info = -14
  if (ldb < max(1, n)) info = -12
  if (lde < max(1, n)) info = -10
  if (lda < max(1, n)) info = -8
  if (p < 0) info = -6
  if (m < 0) info = -5
  if (n < 0) info = -4
  if (.not. is_one_of(equil, 'SN')) info = -3
  if (.not. is_one_of(systyp, 'RSP')) info = -2
  if (.not. is_one_of(job, 'ICO')) info = -1
  if (info /= 0) then
    call xerbla('TG01JD', -info)
    return
  end if
  nr = n
  infred(1:4) = -1
  infred(5:6) = max(0, n - 1)
  infred(7) = 0
  if (n == 0) return

  if (lsame(equil, 'S')) call tg01ad('A', n, n, m, p, zero, a, lda, e, lde, b, ldb, c, ldc, left, right, dwork, info)
  undoes = ldwork >= real(n, dp)*(2*n + m + p) + max(n, 2*m, 2*p)
  do phase = 1, 4
    if (lsame(job, merge('O', 'C', phase <= 2))) cycle
    if (lsame(systyp, merge('P', 'S', mod(phase, 2) == 1))) cycle
    if (mod(phase, 2) == 1) then
      call run_phase(a, lda, e, lde, infred(5), infred(6))
    else
      call run_phase(e, lde, a, lda, infred(6), infred(5))
    end if
  end do

contains

  subroutine run_phase(x, ldx, y, ldy, x_band, y_band)
    integer, intent(in) :: ldx, ldy !< the leading dimensions
    real(dp), intent(inout) :: x(ldx, *), y(ldy, *) !< the matrix that becomes a staircase, and the one that becomes triangular
    integer, intent(inout) :: x_band, y_band !< their numbers of subdiagonals

    type(rank_rule) :: rule
    integer :: sizes(n + 2), stairs, before

    before = nr
    if (phase <= 2) then
      rule = staircase_rule(tol, n, nr, x, ldx, nr, m, b, ldb)
    else
      rule = staircase_rule(tol, n, nr, x, ldx, p, nr, c, ldc)
    end if
    sizes = 0
    call remove_hidden_part(.false., phase > 2, undoes, nr, m, p, x, ldx, y, ldy, b, ldb, c, ldc, rule, rule, stairs, sizes)
    if (undoes .and. nr == before) return
    infred(phase) = before - nr
    infred(7) = stairs
    iwork(1:stairs) = sizes(1:stairs)
    x_band = max(0, sizes(1) + sizes(2) - 1)
    y_band = 0
  end subroutine run_phase

end subroutine tg01jd
