!> Solves Q + AᵀX + XA − (L + XB)·R⁻¹·(L + XB)ᵀ = 0 or X = AᵀXA − (L + AᵀXB)·(R + BᵀXB)⁻¹·(L + AᵀXB)ᵀ + Q by
!> deflating subspaces.
subroutine sb02od(dico, jobb, fact, uplo, jobl, sort, n, m, p, a, lda, b, ldb, q, ldq, r, ldr, l, ldl, rcond, x, ldx, &
                  alfar, alfai, beta, s, lds, t, ldt, u, ldu, tol, iwork, dwork, ldwork, bwork, info)
  use numeric_constants, only: dp, zero, unit_roundoff
  use lapack, only: lsame, xerbla
  use riccati_equations, only: near_boundary, read_riccati_form, riccati_form, riccati_report, solve_riccati, subspace_singular
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: jobb !< 'B' B and R are given; 'G' the array B holds G = B·R⁻¹·Bᵀ
  character, intent(in) :: fact !< 'N' Q and R are given; 'C', 'D', 'B' the factor of Q = CᵀC, of R = DᵀD, or both
  character, intent(in) :: uplo !< 'U' or 'L': the triangle of the symmetric matrices that is given
  character, intent(in) :: jobl !< 'Z' L is zero, 'N' not
  character, intent(in) :: sort !< 'S' the stabilizing solution, 'U' the antistabilizing one
  integer, intent(in) :: n, m, p !< the numbers of states, of inputs, and of rows in C and D
  integer, intent(in) :: lda, ldb, ldq, ldr, ldl, ldx, lds, ldt, ldu, ldwork !< the leading dimensions; DWORK's length
  real(dp), intent(in) :: a(lda, *), b(ldb, *), q(ldq, *), r(ldr, *), l(ldl, *) !< the data
  real(dp), intent(out) :: rcond !< of the linear system that gives X
  real(dp), intent(out) :: x(ldx, *) !< the solution
  real(dp), intent(out) :: alfar(*), alfai(*), beta(*) !< the 2n eigenvalues; the first n are those of the closed loop
  real(dp), intent(out) :: s(lds, *), t(ldt, *), u(ldu, *) !< the ordered Schur form, and its right transformation
  real(dp), intent(in) :: tol !< the least reciprocal condition of the factor that compresses the pencil; ε if not above 0
  integer, intent(out) :: iwork(*) !< not needed
  real(dp), intent(out) :: dwork(*) !< (2): that reciprocal condition; (3): the scale in X = scale·U₂₁·U₁₁⁻¹
  logical, intent(out) :: bwork(*) !< not needed
  !> 1: the pencil is singular; 2: QZ failed; 3: reordering failed; 4: rounding moved eigenvalues across the boundary;
  !> 5: not n eigenvalues are selected; 6: the linear system for X is singular
  integer, intent(out) :: info

  type(riccati_form) :: form
  type(riccati_report) :: report
  integer :: illegal, rows

  call read_riccati_form(dico, jobb, fact, uplo, jobl, form, illegal)
  form%general = .false.
  form%stable_first = lsame(sort, 'S')
  form%scaled = .true.
  form%refined = .false.
  rows = max(1, 2*n + merge(0, m, form%given_g))
  info = 0
  if (ldwork < 3) info = -35
  if (ldu < max(1, 2*n)) info = -31
  if (ldt < merge(1, rows, form%given_g .and. .not. form%discrete)) info = -29
  if (lds < rows) info = -27
  if (ldx < max(1, n)) info = -22
  if (ldl < merge(max(1, n), 1, form%cross_term)) info = -19
  if (ldr < merge(1, max(1, merge(p, m, form%factored_r)), form%given_g)) info = -17
  if (ldq < max(1, merge(p, n, form%factored_q))) info = -15
  if (ldb < max(1, n)) info = -13
  if (lda < max(1, n)) info = -11
  if (p < 0 .and. (form%factored_q .or. form%factored_r)) info = -9
  if (m < 0 .and. .not. form%given_g) info = -8
  if (n < 0) info = -7
  if (.not. (form%stable_first .or. lsame(sort, 'U'))) info = -6
  if (illegal /= 0) info = -illegal
  if (info /= 0) then
    call xerbla('SB02OD', -info)
    return
  end if

  call solve_riccati(form, n, m, p, a, lda, a, lda, b, ldb, q, ldq, r, ldr, l, ldl, merge(tol, unit_roundoff, tol > zero), &
                     x, ldx, alfar, alfai, beta, s, lds, t, ldt, u, ldu, report, info)
  if (info == near_boundary) info = 0
  if (info == subspace_singular) info = 6
  rcond = report%rcond_subspace
  iwork(1) = 0
  if (n > 0) bwork(1) = .false.
  dwork(1) = 3
  dwork(2) = report%rcond_border
  dwork(3) = report%scale
end subroutine sb02od
