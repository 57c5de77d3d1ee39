!> G = C·(λE − A)⁻¹·B at a real λ, by Gaussian elimination, with the norms that bound its sensitivity.
subroutine sample_response(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, lambda, g, ldg, sizes)
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgbtf2, dgbtrs, dgemm, dgetrf, dgetrs, dnrm2, idamax
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldg !< leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(in) :: lambda !< the point
  real(dp), intent(out) :: g(ldg, *) !< the value; zero at a pole
  real(dp), intent(out) :: sizes(3) !< the norms of |C|·|X|, X = (λE − A)⁻¹·B and C·(λE − A)⁻¹; huge at a pole

  ! A pencil with few subdiagonals, as a staircase or a chain has, is factored as a band in at most O(n²) operations.
  integer, parameter :: most_subdiagonals = 4
  real(dp), allocatable :: pencil(:, :), x(:, :), y(:, :), terms(:, :)
  integer :: pivots(n), below, above, i, info

  g(1:p, 1:m) = zero
  sizes = zero
  if (min(n, m, p) == 0) return
  allocate (x(n, m), y(n, p), terms(p, m))
  below = 0
  above = 0
  call widen_band(a, lda)
  if (.not. standard) call widen_band(e, lde)
  call factor()
  sizes = huge(one)
  if (info /= 0) return

  x(:, :) = b(1:n, 1:m)
  call solve('N', m, x)
  call dgemm('N', 'N', p, m, n, one, c, ldc, x, n, zero, g, ldg)
  do i = 1, p
    y(:, i) = abs(c(i, 1:n))
  end do
  x = abs(x)
  call dgemm('T', 'N', p, m, n, one, y, n, x, n, zero, terms, p)
  do i = 1, p
    y(:, i) = c(i, 1:n)
  end do
  call solve('T', p, y)
  sizes(1) = dnrm2(p*m, terms, 1)
  sizes(2) = dnrm2(n*m, x, 1)
  sizes(3) = dnrm2(n*p, y, 1)

contains

  !> Raises `below` and `above` to the bandwidths of a matrix, unless it has too many subdiagonals.
  subroutine widen_band(matrix, ld)
    integer, intent(in) :: ld !< the leading dimension
    real(dp), intent(in) :: matrix(ld, *) !< A or E

    integer :: j

    do j = 1, n
      do while (.not. is_zero(n - j - below, matrix(min(n, j + below + 1), j)))
        below = below + 1
        if (below > most_subdiagonals) return
      end do
      do while (.not. is_zero(j - above - 1, matrix(1, j)))
        above = above + 1
      end do
    end do
  end subroutine widen_band

  logical function is_zero(length, entries)
    integer, intent(in) :: length !< may be negative
    real(dp), intent(in) :: entries(*) !< a part of a column

    is_zero = .true.
    if (length > 0) is_zero = abs(entries(idamax(length, entries, 1))) <= zero
  end function is_zero

  subroutine factor()
    integer :: j, top, bottom, shift

    allocate (pencil(merge(n, 2*below + above + 1, below > most_subdiagonals), n))
    do j = 1, n
      top = merge(1, max(1, j - above), below > most_subdiagonals)
      bottom = merge(n, min(n, j + below), below > most_subdiagonals)
      shift = merge(0, below + above + 1 - j, below > most_subdiagonals)
      if (standard) then
        pencil(shift + top:shift + bottom, j) = -a(top:bottom, j)
        pencil(shift + j, j) = lambda - a(j, j)
      else
        pencil(shift + top:shift + bottom, j) = lambda*e(top:bottom, j) - a(top:bottom, j)
      end if
    end do
    if (below > most_subdiagonals) then
      call dgetrf(n, n, pencil, n, pivots, info)
    else
      call dgbtf2(n, n, below, above, pencil, size(pencil, 1), pivots, info)
    end if
  end subroutine factor

  subroutine solve(mode, columns, sides)
    character, intent(in) :: mode !< 'T' for the transposed pencil, or 'N'
    integer, intent(in) :: columns !< the number of right sides
    real(dp), intent(inout) :: sides(n, columns) !< the right sides, then the solutions

    if (below > most_subdiagonals) then
      call dgetrs(mode, n, columns, pencil, n, pivots, sides, n, info)
    else
      call dgbtrs(mode, n, below, above, columns, pencil, size(pencil, 1), pivots, sides, n, info)
    end if
  end subroutine solve

end subroutine sample_response
