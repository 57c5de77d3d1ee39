!> Solves Q + AᵀXE + EᵀXA − (L + EᵀXB)·R⁻¹·(L + EᵀXB)ᵀ = 0 or EᵀXE = AᵀXA − (L + AᵀXB)·(R + BᵀXB)⁻¹·(L + AᵀXB)ᵀ + Q,
!> with E invertible, by deflating subspaces.
subroutine sg02ad(dico, jobb, fact, uplo, jobl, scal, sort, acc, n, m, p, a, lda, e, lde, b, ldb, q, ldq, r, ldr, l, ldl, &
                  rcondu, x, ldx, alfar, alfai, beta, s, lds, t, ldt, u, ldu, tol, iwork, dwork, ldwork, bwork, iwarn, info)
  use numeric_constants, only: dp, zero, unit_roundoff
  use lapack, only: lsame, xerbla
  use riccati_equations, only: read_riccati_form, riccati_form, riccati_report, solve_riccati
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: jobb !< 'B' B and R are given; 'G' the array B holds G = B·R⁻¹·Bᵀ
  character, intent(in) :: fact !< 'N' Q and R are given; 'C', 'D', 'B' the factor of Q = CᵀC, of R = DᵀD, or both
  character, intent(in) :: uplo !< 'U' or 'L': the triangle of the symmetric matrices that is given
  character, intent(in) :: jobl !< 'Z' L is zero, 'N' not
  character, intent(in) :: scal !< 'G' scale Q, R and L; 'N' do not
  character, intent(in) :: sort !< 'S' the stabilizing solution, 'U' the antistabilizing one
  character, intent(in) :: acc !< 'R' refine the solution of the linear system for X; 'N' do not
  integer, intent(in) :: n, m, p !< the numbers of states, of inputs, and of rows in C and D
  integer, intent(in) :: lda, lde, ldb, ldq, ldr, ldl, ldx, lds, ldt, ldu, ldwork !< the leading dimensions; DWORK's length
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), q(ldq, *), r(ldr, *), l(ldl, *) !< the data
  real(dp), intent(out) :: rcondu !< of the linear system that gives X
  real(dp), intent(out) :: x(ldx, *) !< the solution
  real(dp), intent(out) :: alfar(*), alfai(*), beta(*) !< the 2n eigenvalues; the first n are those of the closed loop
  real(dp), intent(out) :: s(lds, *), t(ldt, *), u(ldu, *) !< the ordered Schur form, and its right transformation
  real(dp), intent(in) :: tol !< the least reciprocal condition of the factor that compresses the pencil; ε if not above 0
  integer, intent(out) :: iwork(*) !< not needed
  real(dp), intent(out) :: dwork(*) !< (2): that reciprocal condition; (3): the reciprocal pivot growth; (4): the scale
  logical, intent(out) :: bwork(*) !< not needed
  integer, intent(out) :: iwarn !< 1: X may be inaccurate
  !> 1: the pencil is singular; 2: QZ failed; 3: reordering failed; 4: rounding moved eigenvalues across the boundary;
  !> 5: not n eigenvalues are selected; 6: the spectrum is too close to the boundary; 7: the linear system for X is singular
  integer, intent(out) :: info

  type(riccati_form) :: form
  type(riccati_report) :: report
  integer :: illegal, rows

  call read_riccati_form(dico, jobb, fact, uplo, jobl, form, illegal)
  form%general = .true.
  form%stable_first = lsame(sort, 'S')
  form%scaled = lsame(scal, 'G') .and. .not. form%given_g
  form%refined = lsame(acc, 'R')
  rows = max(1, 2*n + merge(0, m, form%given_g))
  iwarn = 0
  info = 0
  if (ldwork < 4) info = -39
  if (ldu < max(1, 2*n)) info = -35
  if (ldt < rows) info = -33
  if (lds < rows) info = -31
  if (ldx < max(1, n)) info = -26
  if (ldl < merge(max(1, n), 1, form%cross_term)) info = -23
  if (ldr < merge(1, max(1, merge(p, m, form%factored_r)), form%given_g)) info = -21
  if (ldq < max(1, merge(p, n, form%factored_q))) info = -19
  if (ldb < max(1, n)) info = -17
  if (lde < max(1, n)) info = -15
  if (lda < max(1, n)) info = -13
  if (p < 0 .and. (form%factored_q .or. form%factored_r)) info = -11
  if (m < 0 .and. .not. form%given_g) info = -10
  if (n < 0) info = -9
  if (.not. (form%refined .or. lsame(acc, 'N'))) info = -8
  if (.not. (form%stable_first .or. lsame(sort, 'U'))) info = -7
  if (.not. (form%scaled .or. form%given_g .or. lsame(scal, 'N'))) info = -6
  if (illegal /= 0) info = -illegal
  if (info /= 0) then
    call xerbla('SG02AD', -info)
    return
  end if

  call solve_riccati(form, n, m, p, a, lda, e, lde, b, ldb, q, ldq, r, ldr, l, ldl, merge(tol, unit_roundoff, tol > zero), &
                     x, ldx, alfar, alfai, beta, s, lds, t, ldt, u, ldu, report, info)
  if (report%inaccurate) iwarn = 1
  rcondu = report%rcond_subspace
  iwork(1) = 0
  if (n > 0) bwork(1) = .false.
  dwork(1) = 4
  dwork(2) = report%rcond_border
  dwork(3) = report%growth
  dwork(4) = report%scale
end subroutine sg02ad
