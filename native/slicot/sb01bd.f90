!> Pole assignment: a feedback F that gives A + B·F the listed eigenvalues in place of those of A whose real parts, or
!> moduli, are not below alpha. By the Schur method (Varga 1981), with the gain of least Frobenius norm at each step.
subroutine sb01bd(dico, n, m, np, alpha, a, lda, b, ldb, wr, wi, nfp, nap, nup, f, ldf, z, ldz, tol, dwork, ldwork, iwarn, info)
  use lapack, only: dgehrd, dgemm, dhseqr, dlange, dorghr, dtrsen, lsame, xerbla
  use numeric_constants, only: dp, one, unit_roundoff, zero
  use pole_targets, only: keep_rest, target_rule
  use rank_decisions, only: tolerance_between
  use schur_assignment, only: assign_by_schur_method, assignment_counts, assignment_limits
  use schur_systems, only: system_shape
  implicit none
  character, intent(in) :: dico !< 'C' continuous or 'D' discrete time
  integer, intent(in) :: n, m, np !< the states, the inputs and the listed eigenvalues
  real(dp), intent(in) :: alpha !< eigenvalues with a smaller real part, or modulus, are kept
  integer, intent(in) :: lda, ldb, ldf, ldz, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *) !< A, and then Zᵀ·(A + B·F)·Z in real Schur form
  real(dp), intent(in) :: b(ldb, *) !< B
  real(dp), intent(inout) :: wr(*), wi(*) !< the list, with conjugate values as neighbours; the assigned values come out first
  integer, intent(out) :: nfp, nap, nup !< the numbers of kept, assigned and uncontrollable eigenvalues
  real(dp), intent(out) :: f(ldf, *), z(ldz, *) !< the feedback, and the orthogonal Z
  real(dp), intent(in) :: tol !< the absolute tolerance of the tests of controllability; the default if not positive
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  integer, intent(out) :: iwarn !< how many steps had a gain above 100·‖A‖/‖B‖
  integer, intent(out) :: info !< 1 no Schur form, 2 no reordering, 3 too few listed values, 4 no real one for the last eigenvalue

  logical :: discrete
  integer :: active
  real(dp) :: a_norm, b_norm, threshold
  type(assignment_limits) :: limits

  discrete = lsame(dico, 'D')
  info = 0
  if (ldz < max(1, n)) info = -18
  if (ldf < max(1, m)) info = -16
  if (ldb < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (discrete .and. alpha < zero) info = -5
  if (np < 0) info = -4
  if (m < 0) info = -3
  if (n < 0) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info == 0 .and. ldwork < 1) info = -21
  if (info /= 0) then
    call xerbla('SB01BD', -info)
    return
  end if

  nfp = 0
  nap = 0
  nup = 0
  iwarn = 0
  dwork(1) = max(1, 5*m, 5*n, 2*n + 4*m)
  if (n == 0) return
  f(1:m, 1:n) = zero
  a_norm = dlange('1', n, n, a, lda, dwork)
  b_norm = dlange('1', n, m, b, ldb, dwork)
  threshold = merge(tol, n*unit_roundoff*max(a_norm, b_norm), tol > zero)
  limits%a = tolerance_between(threshold, threshold)
  limits%b = limits%a
  limits%gain = huge(one)
  if (b_norm > zero) limits%gain = 100*a_norm/b_norm
  limits%b_size = zero
  limits%e_size = one

  call order_schur_form()
  active = n - nfp
  if (info == 0 .and. active > 0) call assign_active_part()

contains

  subroutine order_schur_form()
    logical :: kept(n)
    integer :: unused(1), status
    real(dp) :: re(n), im(n), tau(n), condition, separation
    real(dp), allocatable :: work(:)

    allocate (work(64*n + 8192))
    call dgehrd(n, 1, n, a, lda, tau, work, size(work), status)
    z(1:n, 1:n) = a(1:n, 1:n)
    call dorghr(n, 1, n, z, ldz, tau, work, size(work), status)
    call dhseqr('S', 'V', n, 1, n, a, lda, re, im, z, ldz, work, size(work), status)
    if (status /= 0) then
      info = 1
      return
    end if
    kept = merge(hypot(re, im), re, discrete) < alpha
    call dtrsen('N', 'V', kept, n, a, lda, z, ldz, re, im, nfp, condition, separation, work, size(work), unused, 1, status)
    if (status /= 0) info = 2
  end subroutine order_schur_form

  !> The rows above the active part are, in this order, Z's columns, F and the rows of the kept eigenvalues.
  subroutine assign_active_part()
    type(system_shape) :: sizes
    type(target_rule) :: rule
    type(assignment_counts) :: counts
    integer :: i, rows, top
    real(dp) :: no_e(1)
    real(dp), allocatable :: s(:, :)

    top = n + m
    rows = top + n
    allocate (s(rows, active + m))
    s = zero
    s(1:n, 1:active) = z(1:n, nfp + 1:n)
    s(top + 1:, 1:active) = a(1:n, nfp + 1:n)
    do i = 1, m
      s(n + i, active + i) = one
    end do
    if (m > 0) call dgemm('T', 'N', n, m, n, one, z, ldz, b, ldb, zero, s(top + 1, active + 1), rows)
    sizes%n = active
    sizes%p = rows - active
    sizes%columns = active + m
    sizes%standard = .true.
    rule%policy = keep_rest
    rule%discrete = discrete
    rule%listed = np
    rule%used = 0
    call assign_by_schur_method(sizes, s, no_e, m, 0, rule, wr, wi, limits, counts)

    nap = counts%assigned
    nup = counts%uncontrollable
    iwarn = counts%large_gains
    z(1:n, nfp + 1:n) = s(1:n, 1:active)
    a(1:n, nfp + 1:n) = s(top + 1:, 1:active)
    call dgemm('N', 'T', m, n, active, one, s(n + 1, 1), rows, s, rows, zero, f, ldf)
    if (nap + nup < active) info = merge(4, 3, np - nap >= active - nap - nup)
    if (counts%failed) info = 2
  end subroutine assign_active_part

end subroutine sb01bd
