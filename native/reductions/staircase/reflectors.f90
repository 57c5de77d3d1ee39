!> Householder reflectors in LAPACK's packed form, with the workspace taken care of.
module reflectors
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgeqr2, dgeqrf, dlarfb, dlarft
  implicit none
  private
  public :: factor_qr, reflect_rows, reflect_columns, reflect_both_sides, panel_length, open_panel, finish_panel

  !> Fewer reflectors than `few` are applied one by one, and more in blocks of `block_size`.
  integer, parameter :: few = 8, short = 32, block_size = 16

  ! native/blas/single-reflectors.c
  abstract interface
    subroutine reflect_singly(m, n, k, v, ldv, tau, x, ldx)
      import :: dp
      integer, intent(in) :: m, n, k, ldv, ldx
      real(dp), intent(in) :: v(ldv, *), tau(*)
      real(dp), intent(inout) :: x(ldx, *)
    end subroutine reflect_singly
  end interface
  procedure(reflect_singly) :: reflect_rows_singly, reflect_columns_singly

  ! native/blas/similarity-panels.c. A panel gathers the reflectors of successive stairs.
  interface
    !> a ← Hᵀ·a·H. Only the first `count` columns are sure to be up to date, and only from row 1 down.
    subroutine reflect_both_sides(order, count, v, ldv, tau, a, lda, above, panel)
      import :: dp
      integer, intent(in) :: order, count, ldv, lda !< the order of a, the number of reflectors, and the leading dimensions
      real(dp), intent(in) :: v(ldv, *), tau(*) !< the reflectors, and their factors
      real(dp), intent(inout) :: a(*) !< a square block; that of the next call starts `count` further down the diagonal
      integer, intent(in) :: above !< the rows above the block that take H from the right too
      real(dp), intent(inout) :: panel(*) !< takes what is due to the rest
    end subroutine reflect_both_sides
    integer function panel_length(order, widest)
      integer, intent(in) :: order, widest !< bounds on the order and on the count of any call
    end function panel_length
    subroutine open_panel(order, widest, panel)
      import :: dp
      integer, intent(in) :: order, widest !< as for its length
      real(dp), intent(out) :: panel(*) !< empty
    end subroutine open_panel
    !> Brings the whole matrix up to date.
    subroutine finish_panel(panel)
      import :: dp
      real(dp), intent(inout) :: panel(*) !< then empty
    end subroutine finish_panel
  end interface

contains

  !> x = H·R, as DGEQRF leaves it.
  subroutine factor_qr(m, n, x, ldx, tau)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the matrix, then R and the reflectors
    real(dp), intent(out) :: tau(*) !< the reflectors' factors

    real(dp), allocatable :: work(:)
    integer :: info

    if (min(m, n) == 0) return
    allocate (work(2*block_size*n))
    if (n <= block_size) then
      call dgeqr2(m, n, x, ldx, tau, work, info)
    else
      call dgeqrf(m, n, x, ldx, tau, work, size(work), info)
    end if
  end subroutine factor_qr

  !> x ← Hᵀ·x.
  subroutine reflect_rows(m, n, k, v, ldv, tau, x, ldx)
    integer, intent(in) :: m, n, k, ldv, ldx !< the size of x, the number of reflectors, and the leading dimensions
    real(dp), intent(in) :: v(ldv, *) !< the reflectors, of length m
    real(dp), intent(in) :: tau(*) !< their factors
    real(dp), intent(inout) :: x(ldx, *) !< the matrix

    integer :: j

    if (min(m, n, k) <= 0) return
    if (k < few .or. n < few .or. m < short) then
      call reflect_rows_singly(m, n, k, v, ldv, tau, x, ldx)
    else
      do j = 1, k, block_size
        call reflect_block('L', 'T', m - j + 1, n, k - j + 1, v(j, j), ldv, tau(j), x(j, 1), ldx)
      end do
    end if
  end subroutine reflect_rows

  !> x ← x·H.
  subroutine reflect_columns(m, n, k, v, ldv, tau, x, ldx)
    integer, intent(in) :: m, n, k, ldv, ldx !< the size of x, the number of reflectors, and the leading dimensions
    real(dp), intent(in) :: v(ldv, *) !< the reflectors, of length n
    real(dp), intent(in) :: tau(*) !< their factors
    real(dp), intent(inout) :: x(ldx, *) !< the matrix

    integer :: j

    if (min(m, n, k) <= 0) return
    if (k < few .or. m < few .or. n < short) then
      call reflect_columns_singly(m, n, k, v, ldv, tau, x, ldx)
    else if (is_identity(m, n, x, ldx)) then
      ! From the last block to the first, each meets only its own rows and columns.
      do j = k - mod(k - 1, block_size), 1, -block_size
        call reflect_block('L', 'N', n - j + 1, n - j + 1, k - j + 1, v(j, j), ldv, tau(j), x(j, j), ldx)
      end do
    else
      do j = 1, k, block_size
        call reflect_block('R', 'N', m, n - j + 1, k - j + 1, v(j, j), ldv, tau(j), x(1, j), ldx)
      end do
    end if
  end subroutine reflect_columns

  !> Applies the first `block_size` of k reflectors.
  subroutine reflect_block(side, trans, m, n, k, v, ldv, tau, x, ldx)
    character, intent(in) :: side, trans !< as for DLARFB
    integer, intent(in) :: m, n, k, ldv, ldx !< the size of x, the number of reflectors, and the leading dimensions
    real(dp), intent(in) :: v(ldv, *), tau(*) !< the reflectors, and their factors
    real(dp), intent(inout) :: x(ldx, *) !< the matrix

    real(dp) :: t(block_size, block_size), unused(1, 1)

    call dlarft('F', 'C', merge(m, n, side == 'L'), min(k, block_size), v, ldv, tau, t, block_size)
    call dlarfb(side, trans, 'F', 'C', m, n, min(k, block_size), v, ldv, t, block_size, x, ldx, unused, 1)
  end subroutine reflect_block

  pure logical function is_identity(m, n, x, ldx)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(in) :: x(ldx, *) !< the matrix

    integer :: i, j

    is_identity = .false.
    if (m /= n) return
    do j = 1, n
      do i = 1, n
        if (.not. abs(x(i, j) - merge(one, zero, i == j)) <= zero) return
      end do
    end do
    is_identity = .true.
  end function is_identity

end module reflectors
