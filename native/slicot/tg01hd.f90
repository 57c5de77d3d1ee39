!> The controllability staircase form of a descriptor system (Varga 1990): Qᵀ·(A − λE)·Z is block upper triangular, with the
!> controllable part first, then the uncontrollable infinite eigenvalues, and last the finite ones.
subroutine tg01hd(jobcon, compq, compz, n, m, p, a, lda, e, lde, b, ldb, c, ldc, q, ldq, z, ldz, ncont, niucon, nrblck, rtau, &
                  tol, iwork, dwork, info)
  use numeric_constants, only: dp, zero, one
  use condition_rules, only: staircase_rule
  use controllability_form, only: controllability_staircase
  use lapack, only: dlaset, lsame, xerbla
  use pencil_arguments, only: factor_rows
  use rank_revealing, only: rank_rule
  use staircase_arguments, only: first_illegal_argument
  implicit none
  character, intent(in) :: jobcon !< separate 'F': finite eigenvalues; 'I': infinite and nonzero ones; 'C': all
  character, intent(in) :: compq, compz !< 'N': not wanted; 'I': start from the identity; 'U': update
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  integer, intent(out) :: ncont, niucon !< the order of the controllable part, and for 'C' of the infinite uncontrollable one
  integer, intent(out) :: nrblck, rtau(*) !< the number of stairs, and their rows
  real(dp), intent(in) :: tol !< the least reciprocal condition number, below 1; 0 or less for n²·ε
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: given_a(:, :), given_b(:, :)
  integer :: q_rows, z_rows, finite

  info = -first_illegal_argument(jobcon, 'CFI', compq, compz, n, m, p, lda, lde, ldb, ldc, ldq, ldz, tol)
  if (info /= 0) then
    call xerbla('TG01HD', -info)
    return
  end if
  ncont = n
  niucon = 0
  nrblck = 0
  if (n == 0) return
  if (m > 0) iwork(1) = 0
  dwork(1) = zero
  q_rows = factor_rows(compq, n)
  z_rows = factor_rows(compz, n)
  if (lsame(compq, 'I')) call dlaset('F', n, n, zero, one, q, ldq)
  if (lsame(compz, 'I')) call dlaset('F', n, n, zero, one, z, ldz)

  if (lsame(jobcon, 'F')) then
    call separate(a, lda, e, lde, .false.)
  else if (lsame(jobcon, 'I')) then
    call separate(e, lde, a, lda, .false.)
  else
    ! The second staircase replaces the first, which is therefore finished only if it separates something.
    allocate (given_a(n, n), given_b(n, m))
    given_a(:, :) = a(1:n, 1:n)
    given_b(:, :) = b(1:n, 1:m)
    call separate(a, lda, e, lde, .true.)
    finite = ncont
    if (finite == n) a(1:n, 1:n) = given_a
    if (finite == n) b(1:n, 1:m) = given_b
    deallocate (given_a, given_b)
    call separate(e, lde, a, lda, .false.)
    niucon = finite - ncont
  end if

contains

  subroutine separate(x, ldx, y, ldy, tentative)
    integer, intent(in) :: ldx, ldy !< the leading dimensions
    real(dp), intent(inout) :: x(ldx, *), y(ldy, *) !< the matrix that becomes a staircase, and the one that becomes triangular
    logical, intent(in) :: tentative !< as for `controllability_staircase`

    type(rank_rule) :: rule
    integer :: k

    k = ncont
    rule = staircase_rule(tol, n, k, x, ldx, k, m, b, ldb)
    call controllability_staircase(.false., n, k, m, p, x, ldx, y, ldy, b, ldb, c, ldc, q_rows, q, ldq, z_rows, z, ldz, &
                                   rule, rule, ncont, nrblck, rtau, tentative)
  end subroutine separate

end subroutine tg01hd
