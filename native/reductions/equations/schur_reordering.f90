!> Moves selected eigenvalues to the front of a (generalized) real Schur form. They travel in bunches through a small
!> window on the diagonal, and the rest of the matrices is updated by matrix products (Kressner 2006).
module schur_reordering
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dlaset, dtgsen, dtrsen
  use equation_matrices, only: block_ending_at
  implicit none
  private
  public :: reorder_schur_form

  integer, parameter :: window = 48

contains

  subroutine reorder_schur_form(general, want_q, n, selected, a, lda, e, lde, q, ldq, z, ldz, alphar, alphai, beta, failed)
    logical, intent(in) :: general !< if not, E is the identity, and E, Q and β are not touched
    logical, intent(in) :: want_q !< if not, Q is not touched
    integer, intent(in) :: n, lda, lde, ldq, ldz !< the order and the leading dimensions
    logical, intent(in) :: selected(n) !< a complex pair moves if either member is selected
    real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the Schur form
    real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the left and right transformations, which are updated
    real(dp), intent(inout) :: alphar(n), alphai(n), beta(n) !< the eigenvalues in the order of the diagonal
    logical, intent(out) :: failed !< whether a swap was refused as inaccurate

    real(dp), allocatable :: left(:, :), right(:, :), work(:)
    logical, allocatable :: wanted(:)
    integer :: placed, first, last, bunch, k

    failed = .false.
    allocate (left(window + 1, window + 1), right(window + 1, window + 1), work((window + 1)*(n + 4) + 16), wanted(n))
    wanted(:) = selected
    do k = 2, n
      if (block_ending_at(k, a, lda) == 2) wanted(k - 1:k) = selected(k - 1) .or. selected(k)
    end do

    placed = 0
    do while (placed < n)
      if (wanted(placed + 1)) then
        placed = placed + 1
        cycle
      end if
      bunch = 0
      last = placed
      do k = placed + 1, n
        if (.not. wanted(k)) cycle
        if (bunch >= window/2 .and. n - placed > window .and. block_ending_at(k, a, lda) == 1) exit
        bunch = bunch + 1
        last = k
      end do
      if (bunch == 0) return
      do while (last > placed + bunch)
        first = max(placed + 1, last - window + 1)
        first = first + 1 - block_ending_at(first, a, lda)
        call reorder_window(last - first + 1)
        if (failed) return
        k = count(wanted(first:last))
        wanted(first:first + k - 1) = .true.
        wanted(first + k:last) = .false.
        last = first + k - 1
      end do
    end do

  contains

    subroutine reorder_window(w)
      integer, intent(in) :: w !< the order of the window, which starts at `first`

      real(dp) :: unused_left, unused_right, unused(2)
      integer :: moved, iwork(1), info

      call dlaset('A', w, w, zero, one, right, window + 1)
      if (general) then
        call dlaset('A', w, w, zero, one, left, window + 1)
        call dtgsen(0, .true., .true., wanted(first), w, a(first, first), lda, e(first, first), lde, alphar(first), &
                    alphai(first), beta(first), left, window + 1, right, window + 1, moved, unused_left, unused_right, unused, &
                    work, size(work), iwork, 1, info)
        call update_rows(w, left, a, lda)
        call update_rows(w, left, e, lde)
        call update_columns(first - 1, w, right, e, lde)
        if (want_q) call update_columns(n, w, left, q, ldq)
      else
        call dtrsen('N', 'V', wanted(first), w, a(first, first), lda, right, window + 1, alphar(first), alphai(first), moved, &
                    unused_left, unused_right, work, size(work), iwork, 1, info)
        call update_rows(w, right, a, lda)
      end if
      call update_columns(first - 1, w, right, a, lda)
      call update_columns(n, w, right, z, ldz)
      failed = info /= 0
    end subroutine reorder_window

    subroutine update_rows(w, u, x, ldx)
      integer, intent(in) :: w, ldx !< the order of the window, and the leading dimension
      real(dp), intent(in) :: u(window + 1, *) !< the window's transformation
      real(dp), intent(inout) :: x(ldx, *) !< its rows are updated to the right of the window

      integer :: j

      if (last == n) return
      call dgemm('T', 'N', w, n - last, w, one, u, window + 1, x(first, last + 1), ldx, zero, work, w)
      do j = 1, n - last
        x(first:last, last + j) = work(w*(j - 1) + 1:w*j)
      end do
    end subroutine update_rows

    subroutine update_columns(rows, w, u, x, ldx)
      integer, intent(in) :: rows, w, ldx !< how many rows; the order of the window; the leading dimension
      real(dp), intent(in) :: u(window + 1, *) !< the window's transformation
      real(dp), intent(inout) :: x(ldx, *) !< the window's columns are updated

      integer :: j

      if (rows == 0) return
      call dgemm('N', 'N', rows, w, w, one, x(1, first), ldx, u, window + 1, zero, work, rows)
      do j = 1, w
        x(1:rows, first + j - 1) = work(rows*(j - 1) + 1:rows*j)
      end do
    end subroutine update_columns

  end subroutine reorder_schur_form

end module schur_reordering
