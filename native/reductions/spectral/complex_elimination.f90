!> Gaussian elimination with partial pivoting on a complex matrix whose real and imaginary parts are stored apart, so
!> that the real level-3 kernels do the work. The recursion is Toledo's (1997).
module complex_elimination
  use lapack, only: dgemm, dladiv, dlaswp
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: factor_complex, solve_complex

  integer, parameter :: smallest_block = 8

contains

  !> y := y − t·x.
  pure subroutine subtract_multiple(n, tr, ti, xr, xi, yr, yi)
    integer, intent(in) :: n !< the length of the vectors
    real(dp), value :: tr, ti !< t
    real(dp), intent(in) :: xr(n), xi(n) !< x
    real(dp), intent(inout) :: yr(n), yi(n) !< y

    integer :: i

    do i = 1, n
      yr(i) = yr(i) - (tr*xr(i) - ti*xi(i))
      yi(i) = yi(i) - (tr*xi(i) + ti*xr(i))
    end do
  end subroutine subtract_multiple

  !> C := C − A·B, with A m×k and B k×n.
  subroutine subtract_product(m, n, k, ar, ai, br, bi, cr, ci, ld)
    integer, intent(in) :: m, n, k, ld !< the sizes, and the leading dimension of all three
    real(dp), intent(in) :: ar(ld, *), ai(ld, *), br(ld, *), bi(ld, *) !< A and B
    real(dp), intent(inout) :: cr(ld, *), ci(ld, *) !< C

    call dgemm('N', 'N', m, n, k, -one, ar, ld, br, ld, one, cr, ld)
    call dgemm('N', 'N', m, n, k, one, ai, ld, bi, ld, one, cr, ld)
    call dgemm('N', 'N', m, n, k, -one, ar, ld, bi, ld, one, ci, ld)
    call dgemm('N', 'N', m, n, k, -one, ai, ld, br, ld, one, ci, ld)
  end subroutine subtract_product

  !> B := L⁻¹·B for a unit lower triangular L.
  recursive subroutine solve_lower(n, m, lr, li, br, bi, ld)
    integer, intent(in) :: n, m, ld !< B is n×m; the leading dimension of both
    real(dp), intent(in) :: lr(ld, *), li(ld, *) !< L
    real(dp), intent(inout) :: br(ld, *), bi(ld, *) !< B

    integer :: j, k

    if (min(n, m) <= smallest_block) then
      do j = 1, m
        do k = 1, n - 1
          call subtract_multiple(n - k, br(k, j), bi(k, j), lr(k + 1, k), li(k + 1, k), br(k + 1, j), bi(k + 1, j))
        end do
      end do
      return
    end if
    k = n/2
    call solve_lower(k, m, lr, li, br, bi, ld)
    call subtract_product(n - k, m, k, lr(k + 1, 1), li(k + 1, 1), br, bi, br(k + 1, 1), bi(k + 1, 1), ld)
    call solve_lower(n - k, m, lr(k + 1, k + 1), li(k + 1, k + 1), br(k + 1, 1), bi(k + 1, 1), ld)
  end subroutine solve_lower

  !> P·A = L·U for an m×n matrix with m ≥ n. The diagonal of U is stored inverted.
  recursive subroutine factor_complex(m, n, ar, ai, ld, pivots, singular)
    integer, intent(in) :: m, n, ld !< the size, n ≥ 1, and the leading dimension
    real(dp), intent(inout) :: ar(ld, *), ai(ld, *) !< A, then L and U
    integer, intent(out) :: pivots(n) !< the row interchanges, as in DGETRF
    logical, intent(out) :: singular !< a pivot is zero, and the factors are incomplete

    integer :: k

    if (n == 1) then
      call factor_column(m, ar, ai, pivots(1), singular)
      return
    end if
    k = n/2
    call factor_complex(m, k, ar, ai, ld, pivots, singular)
    if (singular) return
    call dlaswp(n - k, ar(1, k + 1), ld, 1, k, pivots, 1)
    call dlaswp(n - k, ai(1, k + 1), ld, 1, k, pivots, 1)
    call solve_lower(k, n - k, ar, ai, ar(1, k + 1), ai(1, k + 1), ld)
    call subtract_product(m - k, n - k, k, ar(k + 1, 1), ai(k + 1, 1), ar(1, k + 1), ai(1, k + 1), &
                          ar(k + 1, k + 1), ai(k + 1, k + 1), ld)
    call factor_complex(m - k, n - k, ar(k + 1, k + 1), ai(k + 1, k + 1), ld, pivots(k + 1), singular)
    if (singular) return
    pivots(k + 1:n) = pivots(k + 1:n) + k
    call dlaswp(k, ar, ld, k + 1, n, pivots, 1)
    call dlaswp(k, ai, ld, k + 1, n, pivots, 1)
  end subroutine factor_complex

  subroutine factor_column(m, ar, ai, pivot, singular)
    integer, intent(in) :: m !< the length of the column
    real(dp), intent(inout) :: ar(m), ai(m) !< the column, then the inverted pivot and the multipliers
    integer, intent(out) :: pivot !< the row of the pivot
    logical, intent(out) :: singular !< the column is zero

    integer :: i
    real(dp) :: tr, ti, re

    pivot = 1
    do i = 2, m
      if (abs(ar(i)) + abs(ai(i)) > abs(ar(pivot)) + abs(ai(pivot))) pivot = i
    end do
    singular = .not. abs(ar(pivot)) + abs(ai(pivot)) > tiny(one)
    if (singular) return
    call dladiv(one, zero, ar(pivot), ai(pivot), tr, ti)
    ar(pivot) = ar(1)
    ai(pivot) = ai(1)
    ar(1) = tr
    ai(1) = ti
    do i = 2, m
      re = tr*ar(i) - ti*ai(i)
      ai(i) = tr*ai(i) + ti*ar(i)
      ar(i) = re
    end do
  end subroutine factor_column

  !> B := A⁻¹·B, from the factors of `factor_complex`.
  subroutine solve_complex(n, m, ar, ai, pivots, br, bi)
    integer, intent(in) :: n, m !< B is n×m
    real(dp), intent(in) :: ar(n, n), ai(n, n) !< L and U
    integer, intent(in) :: pivots(n) !< the row interchanges
    real(dp), intent(inout) :: br(n, m), bi(n, m) !< B, then the solution

    integer :: j, k
    real(dp) :: re

    call dlaswp(m, br, n, 1, n, pivots, 1)
    call dlaswp(m, bi, n, 1, n, pivots, 1)
    call solve_lower(n, m, ar, ai, br, bi, n)
    do k = n, 1, -1
      do j = 1, m
        re = ar(k, k)*br(k, j) - ai(k, k)*bi(k, j)
        bi(k, j) = ar(k, k)*bi(k, j) + ai(k, k)*br(k, j)
        br(k, j) = re
        call subtract_multiple(k - 1, br(k, j), bi(k, j), ar(1, k), ai(1, k), br(1, j), bi(1, j))
      end do
    end do
  end subroutine solve_complex

end module complex_elimination
