!> The whole solution of a Riccati equation whose weights are stored in any of the ways of SB02OD and SG02AD.
module riccati_equations
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dlange, dlaset, lsame
  use equation_matrices, only: mirror_triangle
  use riccati_pencils, only: build_pencil, compress_pencil, lagrangian_defect, order_pencil, pencil_singular, &
                             solution_from_subspace
  implicit none
  private
  public :: riccati_form, riccati_report, read_riccati_form, solve_riccati

  !> The failures beyond those of `riccati_pencils`, numbered as in SG02AD.
  integer, parameter, public :: near_boundary = 6, subspace_singular = 7

  type :: riccati_form
    logical :: discrete
    logical :: general !< if not, E is the identity and is not read
    logical :: given_g !< the array B holds G = B·R⁻¹·Bᵀ
    logical :: factored_q, factored_r !< the array holds the factor C or D, with p rows
    logical :: upper !< which triangle of a symmetric matrix is stored
    logical :: cross_term !< if not, L is zero and is not read
    logical :: stable_first
    logical :: scaled !< the weights are divided by a power of two near the expected size of X·E
    logical :: refined !< X is computed from the subspace with iterative refinement
  end type riccati_form

  type :: riccati_report
    real(dp) :: rcond_border !< of the triangular factor that compresses the pencil
    real(dp) :: rcond_subspace, growth !< of the linear system that gives X
    real(dp) :: scale !< by which the weights were divided
    logical :: inaccurate !< the subspace is noticeably far from one that gives a symmetric X
  end type riccati_report

contains

  !> Reads the first five mode arguments of SB02OD and SG02AD.
  subroutine read_riccati_form(dico, jobb, fact, uplo, jobl, form, illegal)
    character, intent(in) :: dico, jobb, fact, uplo, jobl !< as in those routines
    type(riccati_form), intent(out) :: form !< the components that these modes set
    integer, intent(out) :: illegal !< the position of the first illegal one, or 0

    form%discrete = lsame(dico, 'D')
    form%given_g = lsame(jobb, 'G')
    form%factored_q = lsame(fact, 'C') .or. lsame(fact, 'B')
    form%factored_r = lsame(fact, 'D') .or. lsame(fact, 'B')
    form%upper = lsame(uplo, 'U')
    form%cross_term = lsame(jobl, 'N') .and. .not. form%given_g
    illegal = 0
    if (.not. (form%given_g .or. form%cross_term .or. lsame(jobl, 'Z'))) illegal = 5
    if (.not. (form%upper .or. lsame(uplo, 'L') .or. (lsame(fact, 'B') .and. .not. form%given_g))) illegal = 4
    if (.not. (form%factored_q .or. form%factored_r .or. lsame(fact, 'N'))) illegal = 3
    if (.not. (form%given_g .or. lsame(jobb, 'B'))) illegal = 2
    if (.not. (form%discrete .or. lsame(dico, 'C'))) illegal = 1
  end subroutine read_riccati_form

  subroutine solve_riccati(form, n, m, p, a, lda, e, lde, b, ldb, q, ldq, r, ldr, l, ldl, tol, x, ldx, alphar, alphai, beta, &
                           s, lds, t, ldt, u, ldu, report, status)
    type(riccati_form), intent(in) :: form !< the equation, and how its data are stored
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldq, ldr, ldl, ldx, lds, ldt, ldu !< the sizes and leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), q(ldq, *), r(ldr, *), l(ldl, *) !< the data
    real(dp), intent(in) :: tol !< a compressing factor with a reciprocal condition up to this is singular
    real(dp), intent(inout) :: x(ldx, *) !< the solution, on exit
    real(dp), intent(out) :: alphar(2*n), alphai(2*n), beta(2*n) !< the eigenvalues of the pencil
    real(dp), intent(inout) :: s(lds, *), t(ldt, *), u(ldu, *) !< its ordered Schur form; a Hamiltonian matrix has no T
    type(riccati_report), intent(out) :: report !< the condition of the steps
    integer, intent(out) :: status !< 0 or a failure

    real(dp), allocatable :: full_e(:, :), full_q(:, :), weight(:, :), cross(:, :), second(:, :)
    integer :: k, rows, defect
    logical :: is_pencil, singular

    report%rcond_border = one
    report%rcond_subspace = one
    report%growth = one
    report%scale = one
    report%inaccurate = .false.
    status = 0
    if (n == 0) return
    is_pencil = form%discrete .or. form%general .or. .not. form%given_g
    k = merge(n, m, form%given_g)
    rows = 2*n + merge(0, m, form%given_g)
    allocate (full_e(n, n), full_q(n, n), weight(k, k), cross(n, k), second(rows, 2*n))
    call dlaset('A', n, n, zero, one, full_e, n)
    if (form%general) full_e(:, :) = e(1:n, 1:n)
    call expand(form%factored_q, n, q, ldq, full_q)
    if (form%given_g) then
      call expand(.false., n, b, ldb, weight)
    else
      call expand(form%factored_r, m, r, ldr, weight)
    end if
    cross(:, :) = zero
    if (form%cross_term) cross(:, :) = l(1:n, 1:m)
    if (form%scaled) report%scale = expected_size()

    full_q(:, :) = full_q/report%scale
    call build_pencil(form%discrete, n, a, lda, full_e, n, full_q, s, lds, second, rows)
    if (.not. form%given_g) then
      cross(:, :) = cross/report%scale
      weight(:, :) = weight/report%scale
      call compress_pencil(form%discrete, n, m, b, ldb, cross, weight, s, lds, second, rows, report%rcond_border)
      if (.not. report%rcond_border > tol) status = pencil_singular
      if (status /= 0) return
    else if (form%discrete) then
      second(1:n, n + 1:2*n) = report%scale*weight
    else
      s(1:n, n + 1:2*n) = -report%scale*weight
    end if
    call order_pencil(form%discrete, is_pencil, form%stable_first, n, s, lds, second, rows, u, ldu, alphar, alphai, beta, status)
    if (is_pencil) t(1:2*n, 1:2*n) = second(1:2*n, :)
    if (status /= 0) return

    ! From here on full_e holds E·U₁.
    if (form%general) then
      call dgemm('N', 'N', n, n, n, one, e, lde, u, ldu, zero, full_e, n)
    else
      full_e(:, :) = u(1:n, 1:n)
    end if
    call solution_from_subspace(form%refined, n, full_e, n, u(n + 1, 1), ldu, x, ldx, report%rcond_subspace, report%growth, &
                                singular)
    x(1:n, 1:n) = report%scale*x(1:n, 1:n)
    defect = lagrangian_defect(n, full_e, n, u(n + 1, 1), ldu)
    report%inaccurate = defect > 0
    if (defect == 2) status = near_boundary
    if (singular) status = subspace_singular

  contains

    subroutine expand(factored, order, stored, ld, full)
      logical, intent(in) :: factored !< whether a factor is stored, and not a triangle
      integer, intent(in) :: order, ld !< the order, and the leading dimension
      real(dp), intent(in) :: stored(ld, *) !< the stored form
      real(dp), intent(out) :: full(order, order) !< the symmetric matrix

      if (order == 0) return
      if (factored) then
        call dgemm('T', 'N', order, order, p, one, stored, ld, stored, ld, zero, full, order)
      else
        full = stored(1:order, 1:order)
      end if
      call mirror_triangle(form%upper, order, full, order)
    end subroutine expand

    !> The size of X·E for a scalar equation with the norms of the data, between that for a stable and an unstable A.
    real(dp) function expected_size() result(expected)
      real(dp) :: norm_a, norm_q, inverse_g, norm_b, unused(1)

      norm_a = dlange('1', n, n, a, lda, unused)
      if (form%discrete) norm_a = dlange('1', n, n, full_e, n, unused)
      norm_q = dlange('1', n, n, full_q, n, unused)
      inverse_g = zero
      if (form%given_g) then
        norm_b = dlange('1', n, n, weight, n, unused)
        if (norm_b > zero) inverse_g = one/norm_b
      else
        norm_b = dlange('1', n, m, b, ldb, unused)
        if (norm_b > zero) inverse_g = dlange('1', m, m, weight, max(1, m), unused)/norm_b/norm_b
      end if
      expected = sqrt(norm_q)*sqrt(inverse_g)
      if (norm_a > zero .and. (form%discrete .or. expected <= zero)) expected = max(expected, norm_q/norm_a)
      if (expected <= zero) expected = norm_a*inverse_g
      if (expected > zero .and. expected < huge(one)) then
        expected = scale(one, exponent(expected) - 1)
      else
        expected = one
      end if
    end function expected_size

  end subroutine solve_riccati

end module riccati_equations
