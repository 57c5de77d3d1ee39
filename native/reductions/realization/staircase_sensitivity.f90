!> How much a controllability staircase magnifies errors in its data.
!>
!> A perturbation Δ of [B A] is absorbed, to first order, by (I − X)·[B A]·diag(I, I + Y) with X and Y strictly lower
!> triangular and (I − X)·E·(I + Y) upper triangular. Their columns follow from a recurrence, which is run for one
!> pseudo-random Δ (Kenney and Laub 1994). While X and Y stay small, the staircase of every nearby pair has the same stairs,
!> so no uncontrollable eigenvalue can have been missed.
module staircase_sensitivity
  use numeric_constants, only: dp, zero, one, eps
  use lapack, only: dgemm, dgemv, dnrm2, dtrsv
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

    integer, parameter :: panel = 16
    real(dp), allocatable :: x(:, :), y(:, :), pivots(:, :)
    real(dp) :: noise(2*n), a_size, b_size
    integer :: sources(n), widths(n), done, k, state, j
    logical :: is_triangular

    growth = zero
    if (n <= 1) return
    growth = huge(one)
    call find_sources(is_triangular)
    if (.not. is_triangular) return
    allocate (x(n, n), y(n, merge(1, n, standard)), pivots(n, panel))
    state = 1
    do k = 1, 2*n
      state = mod(75*state + 74, 65537)
      noise(k) = real(state, dp)/16384 - 2
    end do
    a_size = root_mean_square(n, a)
    b_size = root_mean_square(m, b)

    growth = zero
    do done = 0, n - 2, panel
      call start_panel(min(panel, n - 1 - done))
      do k = done + 1, min(n - 1, done + panel)
        call finish_column(pivots(1, k - done), sources(k))
        if (growth < one/eps) cycle
        growth = huge(one)
        return
      end do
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

    !> For each row, the column of its pivot in A, or minus that in B; and the width of the pivot's stair.
    subroutine find_sources(found)
      logical, intent(out) :: found !< every row has a pivot

      integer :: stair, left, top, width, column

      found = .false.
      left = 0
      top = 0
      width = m
      do stair = 1, stairs
        do k = top + 1, min(n - 1, top + sizes(stair))
          if (stair == 1) column = pivot_column(b, width, top + sizes(stair))
          if (stair > 1) column = pivot_column(a(1, left + 1), width, top + sizes(stair))
          if (column == 0) return
          sources(k) = merge(-column, left + column, stair == 1)
          widths(k) = width
        end do
        left = top
        width = sizes(stair)
        top = top + width
      end do
      found = .true.
    end subroutine find_sources

    !> The column of the stair that ends in row k with the largest entry, or 0.
    integer function pivot_column(block, width, bottom)
      real(dp), intent(in) :: block(lda, *) !< the stair's columns
      integer, intent(in) :: width, bottom !< their number, and the stair's last row

      real(dp) :: largest

      pivot_column = 0
      largest = zero
      do j = 1, width
        if (abs(block(k, j)) <= largest .or. any(abs(block(k + 1:bottom, j)) > zero)) cycle
        largest = abs(block(k, j))
        pivot_column = j
      end do
    end function pivot_column

    !> Gives the next columns of X and Y their share of Δ, and what the columns up to `done` add to them.
    subroutine start_panel(columns)
      integer, intent(in) :: columns !< how many

      integer :: top

      top = done + 1
      do k = top, done + columns
        if (sources(k) < 0) pivots(1:k, k - done) = b(1:k, -sources(k))
        if (sources(k) > 0) pivots(1:k, k - done) = a(1:k, sources(k))
        x(top:n, k) = merge(b_size, a_size, sources(k) < 0)*noise(k + done:n + k - 1)
      end do
      call dgemm('N', 'N', n - done, columns, done, -one, x(top, 1), n, pivots, n, one, x(top, top), n)
      if (standard) return
      y(top:n, top:done + columns) = zero
      call dgemm('N', 'N', n - done, columns, done, one, x(top, 1), n, e(1, top), lda, one, y(top, top), n)
    end subroutine start_panel

    !> Column k of X keeps the zeros below the pivot of row k, and column k of Y those below the diagonal of E.
    subroutine finish_column(column, source)
      real(dp), intent(in) :: column(k) !< the pivot's column
      integer, intent(in) :: source !< its place

      real(dp) :: length

      call dgemv('N', n - k, k - 1 - done, -one, x(k + 1, done + 1), n, column(done + 1), 1, one, x(k + 1, k), 1)
      if (source > 0 .and. standard) call add_product(x(1, source), source)
      if (source > 0 .and. .not. standard) call add_product(y(1, source), source)
      x(k + 1:n, k) = x(k + 1:n, k)*(one/column(k))
      length = dnrm2(n - k, x(k + 1, k), 1)
      if (.not. standard) then
        call dgemv('N', n - k, k - done, one, x(k + 1, done + 1), n, e(done + 1, k), 1, one, y(k + 1, k), 1)
        call solve_below(y(1, k))
        length = length + dnrm2(n - k, y(k + 1, k), 1)
      end if
      if (.not. length <= growth) growth = length
    end subroutine finish_column

    !> Solves with the rows and columns of E after k, panel by panel, since DGEMV is faster than DTRSV.
    subroutine solve_below(v)
      real(dp), intent(inout) :: v(n) !< a column of Y

      integer :: first, last

      do last = n, k + 1, -panel
        first = max(k + 1, last - panel + 1)
        call dtrsv('U', 'N', 'N', last - first + 1, e(first, first), lda, v(first), 1)
        call dgemv('N', first - k - 1, last - first + 1, -one, e(k + 1, first), lda, v(first), 1, one, v(k + 1), 1)
      end do
    end subroutine solve_below

    !> Adds A·v to the rows below k of column k of X, skipping the zeros under the stairs.
    subroutine add_product(v, source)
      real(dp), intent(in) :: v(n) !< a column of Y
      integer, intent(in) :: source !< which one: its entries up to there are zero

      integer, parameter :: band = 32
      integer :: last

      do j = source + 1, n, band
        last = min(n, j + band - 1)
        call dgemv('N', max(0, min(n, last + 2*widths(k)) - k), last - j + 1, one, a(k + 1, j), lda, v(j), 1, one, &
                   x(k + 1, k), 1)
      end do
    end subroutine add_product

  end function error_growth

end module staircase_sensitivity
