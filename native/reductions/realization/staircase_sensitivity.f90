!> How much a controllability staircase magnifies errors in its data.
!>
!> A perturbation Δ of [B A] is absorbed, to first order, by (I − X)·[B A]·diag(I, I + Y) with X and Y strictly lower
!> triangular and (I − X)·E·(I + Y) upper triangular. Their columns follow from a recurrence, which is run for one
!> pseudo-random Δ (Kenney and Laub 1994). While X and Y stay small, the staircase of every nearby pair has the same stairs,
!> so no uncontrollable eigenvalue can have been missed.
module staircase_sensitivity
  use numeric_constants, only: dp, zero, one, eps
  use lapack, only: dgemv, dnrm2, dtrsv
  implicit none
  private
  public :: error_growth

contains

  !> The largest norm of a column of X or Y, for a Δ whose entries are as large as those of the data. It is huge where that
  !> passes 1/ε, where E is singular, and where the stairs are not triangular.
  function error_growth(standard, n, m, a, lda, e, b, stairs, sizes) result(growth)
    logical, intent(in) :: standard !< E = I, and e is not referenced
    integer, intent(in) :: n, m, lda !< the order of the controllable part, the number of inputs, and the leading dimension
    real(dp), intent(in) :: a(lda, *), e(lda, *), b(lda, *) !< the system in staircase form
    integer, intent(in) :: stairs, sizes(stairs) !< the rows of each stair
    real(dp) :: growth

    real(dp), allocatable :: x(:, :), y(:, :)
    real(dp) :: noise(2*n), a_size, b_size
    integer :: stair, k, first, width, column, bottom, state, j

    growth = zero
    if (n <= 1) return
    allocate (x(n, n), y(n, merge(1, n, standard)))
    state = 1
    do k = 1, 2*n
      state = mod(75*state + 74, 65537)
      noise(k) = real(state, dp)/16384 - 2
    end do
    a_size = root_mean_square(n, a)
    b_size = root_mean_square(m, b)

    bottom = 0
    first = 1
    width = m
    do stair = 1, stairs
      do k = bottom + 1, min(n - 1, bottom + sizes(stair))
        if (stair == 1) then
          column = pivot_column(b)
          if (column > 0) call next_columns(b(1, column), b_size, 0)
        else
          column = pivot_column(a(1, first))
          if (column > 0) call next_columns(a(1, first + column - 1), a_size, first + column - 1)
        end if
        if (column > 0 .and. growth < one/eps) cycle
        growth = huge(one)
        return
      end do
      first = bottom + 1
      width = sizes(stair)
      bottom = bottom + width
    end do

  contains

    real(dp) function root_mean_square(columns, matrix)
      integer, intent(in) :: columns !< of the matrix
      real(dp), intent(in) :: matrix(lda, *) !< A or B

      real(dp) :: lengths(columns)

      do j = 1, columns
        lengths(j) = dnrm2(n, matrix(1, j), 1)
      end do
      root_mean_square = dnrm2(columns, lengths, 1)/sqrt(real(n, dp)*columns)
    end function root_mean_square

    !> The column of the stair that ends in row k with the largest entry, or 0.
    integer function pivot_column(block)
      real(dp), intent(in) :: block(lda, *) !< the stair's columns

      real(dp) :: largest

      pivot_column = 0
      largest = zero
      do j = 1, width
        if (abs(block(k, j)) <= largest .or. any(abs(block(k + 1:bottom + sizes(stair), j)) > zero)) cycle
        largest = abs(block(k, j))
        pivot_column = j
      end do
    end function pivot_column

    !> Column k of X keeps the zeros below the pivot of row k, and column k of Y those below the diagonal of E.
    subroutine next_columns(pivots, size, source)
      real(dp), intent(in) :: pivots(n) !< the pivot's column
      real(dp), intent(in) :: size !< that of an entry of Δ
      integer, intent(in) :: source !< its place in A, or 0 if it lies in B

      real(dp) :: length

      x(k + 1:n, k) = size*noise(2*k:n + k - 1)
      call dgemv('N', n - k, k - 1, -one, x(k + 1, 1), n, pivots, 1, one, x(k + 1, k), 1)
      if (source > 0 .and. standard) call add_product(x(1, source), source)
      if (source > 0 .and. .not. standard) call add_product(y(1, source), source)
      x(k + 1:n, k) = x(k + 1:n, k)*(one/pivots(k))
      length = dnrm2(n - k, x(k + 1, k), 1)
      if (.not. standard) then
        call dgemv('N', n - k, k, one, x(k + 1, 1), n, e(1, k), 1, zero, y(k + 1, k), 1)
        call dtrsv('U', 'N', 'N', n - k, e(k + 1, k + 1), lda, y(k + 1, k), 1)
        length = length + dnrm2(n - k, y(k + 1, k), 1)
      end if
      if (.not. length <= growth) growth = length
    end subroutine next_columns

    !> Adds A·v to the rows below k of column k of X, skipping the zeros under the stairs.
    subroutine add_product(v, source)
      real(dp), intent(in) :: v(n) !< a column of Y
      integer, intent(in) :: source !< which one: its entries up to there are zero

      integer, parameter :: band = 32
      integer :: last

      do j = source + 1, n, band
        last = min(n, j + band - 1)
        call dgemv('N', max(0, min(n, last + 2*width) - k), last - j + 1, one, a(k + 1, j), lda, v(j), 1, one, x(k + 1, k), 1)
      end do
    end subroutine add_product

  end function error_growth

end module staircase_sensitivity
