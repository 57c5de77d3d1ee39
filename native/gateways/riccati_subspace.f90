!> The solution of a Riccati equation that belongs to the stable deflating subspace, for data that are scaled already.
subroutine riccati_subspace(discrete, general, given_g, n, m, a, e, b, q, r, l, x, basis, alphar, alphai, beta, info)
  use numeric_constants, only: dp, unit_roundoff
  use riccati_equations, only: riccati_form, riccati_report, solve_riccati
  implicit none
  logical, intent(in) :: discrete !< which equation
  logical, intent(in) :: general !< if not, E is the identity and is not read
  logical, intent(in) :: given_g !< whether the array B holds B·R⁻¹·Bᵀ, and R and L are not read
  integer, intent(in) :: n, m !< the numbers of states, above 0, and of inputs
  real(dp), intent(in) :: a(n, *), e(n, *), b(n, *), q(n, *), r(*), l(n, *) !< the data of SG02AD
  real(dp), intent(out) :: x(n, n) !< the solution
  real(dp), intent(out) :: basis(n, n) !< U₁, whose leading columns span deflating subspaces of the closed loop
  real(dp), intent(out) :: alphar(2*n), alphai(2*n), beta(2*n) !< the eigenvalues of the pencil
  integer, intent(out) :: info !< as from SG02AD

  type(riccati_form) :: form
  type(riccati_report) :: report
  real(dp), allocatable :: s(:, :), t(:, :), u(:, :)

  form%discrete = discrete
  form%general = general
  form%given_g = given_g
  form%factored_q = .false.
  form%factored_r = .false.
  form%upper = .true.
  form%cross_term = .not. given_g
  form%stable_first = .true.
  form%scaled = .false.
  form%refined = .false.
  allocate (s(2*n + m, 2*n), t(2*n, 2*n), u(2*n, 2*n))
  call solve_riccati(form, n, m, 0, a, n, e, n, b, n, q, n, r, max(1, m), l, n, unit_roundoff, x, n, alphar, alphai, beta, &
                     s, 2*n + m, t, 2*n, u, 2*n, report, info)
  if (info == 0) basis = u(1:n, 1:n)
end subroutine riccati_subspace
