!> G = C·(λE − A)⁻¹·B at a real λ, by Gaussian elimination, with the norms that bound its sensitivity.
subroutine sample_response(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, lambda, g, ldg, sizes)
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dger, dgetrf, dgetrs, dnrm2, dswap, idamax
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldg !< leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(in) :: lambda !< the point
  real(dp), intent(out) :: g(ldg, *) !< the value; zero at a pole
  real(dp), intent(out) :: sizes(3) !< the norms of |C|·|X|, X = (λE − A)⁻¹·B and C·(λE − A)⁻¹; huge at a pole

  real(dp), allocatable :: pencil(:, :), x(:, :), y(:, :), terms(:, :)
  integer :: pivots(n), i, info

  g(1:p, 1:m) = zero
  sizes = zero
  if (min(n, m, p) == 0) return
  allocate (pencil(n, n), x(n, m), y(n, p), terms(p, m))
  if (standard) then
    pencil(:, :) = -a(1:n, 1:n)
    do i = 1, n
      pencil(i, i) = pencil(i, i) + lambda
    end do
  else
    pencil(:, :) = lambda*e(1:n, 1:n) - a(1:n, 1:n)
  end if
  call factor()
  sizes = huge(one)
  if (info /= 0) return

  x(:, :) = b(1:n, 1:m)
  call dgetrs('N', n, m, pencil, n, pivots, x, n, info)
  call dgemm('N', 'N', p, m, n, one, c, ldc, x, n, zero, g, ldg)
  do i = 1, p
    y(:, i) = abs(c(i, 1:n))
  end do
  x = abs(x)
  call dgemm('T', 'N', p, m, n, one, y, n, x, n, zero, terms, p)
  do i = 1, p
    y(:, i) = c(i, 1:n)
  end do
  call dgetrs('T', n, p, pencil, n, pivots, y, n, info)
  sizes(1) = dnrm2(p*m, terms, 1)
  sizes(2) = dnrm2(n*m, x, 1)
  sizes(3) = dnrm2(n*p, y, 1)

contains

  !> As DGETRF. A pencil with few subdiagonals, as a staircase or a chain has, takes only O(n²) operations.
  subroutine factor()
    integer, parameter :: most_subdiagonals = 4
    integer :: k, below

    do k = 1, n
      if (all(abs(pencil(k + most_subdiagonals + 1:n, k)) <= zero)) cycle
      call dgetrf(n, n, pencil, n, pivots, info)
      return
    end do
    do k = 1, n
      below = min(most_subdiagonals, n - k)
      pivots(k) = k - 1 + idamax(below + 1, pencil(k, k), 1)
      info = merge(0, k, abs(pencil(pivots(k), k)) > zero)
      if (info /= 0 .or. below == 0) return
      if (pivots(k) > k) call dswap(n, pencil(k, 1), n, pencil(pivots(k), 1), n)
      pencil(k + 1:k + below, k) = pencil(k + 1:k + below, k)/pencil(k, k)
      call dger(below, n - k, -one, pencil(k + 1, k), 1, pencil(k, k + 1), n, pencil(k + 1, k + 1), n)
    end do
  end subroutine factor

end subroutine sample_response
