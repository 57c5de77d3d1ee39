!> Equivalence transformations on neighbouring states of a system whose pencil A − λE is in real Schur form.
!>
!> The system is kept as s = [C D; A B] and e = [G; E], with the p rows of C numbered 1 − p to 0. Whatever else has to
!> follow the column transformations goes into C and G, and whatever has to follow the row transformations into B.
module schur_systems
  use lapack, only: dlaexc, dlagv2, dlanv2, dlartg
  use numeric_constants, only: dp, one, zero
  use pencil_swaps, only: swap_window
  use small_transforms, only: combine_columns, combine_rows, rotation
  implicit none
  private
  public :: system_shape, block_size_ending_at, rotate_equations, standardize_block, exchange_blocks, pass_infinite_eigenvalue

  type :: system_shape
    integer :: n !< the order of A
    integer :: p !< the rows of C
    integer :: columns !< the columns of s
    logical :: standard !< E = I and G = 0; e is not referenced
  end type system_shape

contains

  !> The order of the diagonal block whose last row is `last`, within the rows from `first` on.
  pure function block_size_ending_at(f, s, first, last) result(k)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(in) :: s(1 - f%p:f%n, f%columns) !< [C D; A B]
    integer, intent(in) :: first, last !< rows of A
    integer :: k

    k = 1
    if (last > first) then
      if (abs(s(last, last - 1)) > zero) k = 2
    end if
  end function block_size_ending_at

  subroutine read_window(f, s, e, j, k, aw, ew)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(in) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j, k !< the first state of the window, and its order
    real(dp), intent(out) :: aw(4, 4), ew(4, 4) !< the diagonal blocks of A and E

    aw = zero
    ew = zero
    aw(1:k, 1:k) = s(j:j + k - 1, j:j + k - 1)
    if (.not. f%standard) ew(1:k, 1:k) = e(j:j + k - 1, j:j + k - 1)
  end subroutine read_window

  !> Stores a window that was transformed by qᵀ and z, and transforms the rest of its rows and columns to match.
  subroutine write_window(f, s, e, j, k, aw, ew, q, z)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j, k !< the first state of the window, and its order
    real(dp), intent(in) :: aw(4, 4), ew(4, 4) !< the new diagonal blocks of A and E
    real(dp), intent(in) :: q(4, 4), z(4, 4) !< orthogonal in their leading k×k parts

    integer :: last

    last = j + k - 1
    s(j:last, j:last) = aw(1:k, 1:k)
    if (last < f%columns) call combine_rows(k, f%columns - last, s(j, last + 1), f%p + f%n, q)
    call combine_columns(f%p + j - 1, k, s(1 - f%p, j), f%p + f%n, z)
    if (f%standard) return
    e(j:last, j:last) = ew(1:k, 1:k)
    if (last < f%n) call combine_rows(k, f%n - last, e(j, last + 1), f%p + f%n, q)
    call combine_columns(f%p + j - 1, k, e(1 - f%p, j), f%p + f%n, z)
  end subroutine write_window

  !> The column rotation that makes the 2×2 matrix x upper triangular, applied to x and y.
  subroutine restore_triangle(x, y, z)
    real(dp), intent(inout) :: x(4, 4), y(4, 4) !< the two matrices of a window of order 2
    real(dp), intent(out) :: z(4, 4) !< the rotation

    real(dp) :: cosine, sine, length

    call dlartg(x(2, 2), -x(2, 1), cosine, sine, length)
    z = rotation(cosine, sine)
    call combine_columns(2, 2, x, 4, z)
    call combine_columns(2, 2, y, 4, z)
    x(2, 1) = zero
  end subroutine restore_triangle

  !> Rotates equations j and j + 1 so that the given direction becomes the first, and the states so that E keeps its form.
  subroutine rotate_equations(f, s, e, j, cosine, sine)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j !< the first of the two states
    real(dp), intent(in) :: cosine, sine !< a unit vector

    real(dp) :: aw(4, 4), ew(4, 4), q(4, 4), z(4, 4)

    call read_window(f, s, e, j, 2, aw, ew)
    q = rotation(cosine, sine)
    call combine_rows(2, 2, aw, 4, q)
    if (f%standard) then
      z = q
      call combine_columns(2, 2, aw, 4, z)
    else
      call combine_rows(2, 2, ew, 4, q)
      call restore_triangle(ew, aw, z)
    end if
    call write_window(f, s, e, j, 2, aw, ew, q, z)
  end subroutine rotate_equations

  !> Brings the 2×2 block at j to LAPACK's standard form, which is triangular if its eigenvalues are real.
  subroutine standardize_block(f, s, e, j)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j !< the first of the two states

    real(dp) :: aw(4, 4), ew(4, 4), q(4, 4), z(4, 4), re(2), im(2), beta(2), left(2), right(2)

    call read_window(f, s, e, j, 2, aw, ew)
    if (f%standard) then
      call dlanv2(aw(1, 1), aw(1, 2), aw(2, 1), aw(2, 2), re(1), im(1), re(2), im(2), left(1), left(2))
      right = left
    else
      call dlagv2(aw, 4, ew, 4, re, im, beta, left(1), left(2), right(1), right(2))
    end if
    q = rotation(left(1), left(2))
    z = rotation(right(1), right(2))
    call write_window(f, s, e, j, 2, aw, ew, q, z)
  end subroutine standardize_block

  !> Exchanges two neighbouring diagonal blocks with finite eigenvalues.
  subroutine exchange_blocks(f, s, e, j, upper, lower, failed)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j !< the first state of the upper block
    integer, intent(in) :: upper, lower !< the orders of the blocks
    logical, intent(out) :: failed !< the exchange would not have been backward stable, and nothing was changed

    integer :: i, k, info
    real(dp) :: aw(4, 4), ew(4, 4), q(4, 4), z(4, 4), work(4)

    k = upper + lower
    call read_window(f, s, e, j, k, aw, ew)
    if (f%standard) then
      q = zero
      do i = 1, k
        q(i, i) = one
      end do
      call dlaexc(.true., k, aw, 4, q, 4, 1, upper, lower, work, info)
      z = q
      failed = info /= 0
    else
      call swap_window(upper, lower, aw, ew, q, z, failed)
    end if
    if (.not. failed) call write_window(f, s, e, j, k, aw, ew, q, z)
  end subroutine exchange_blocks

  !> Exchanges the infinite eigenvalue at j with the real one after it, and keeps its entry of E exactly zero.
  subroutine pass_infinite_eigenvalue(f, s, e, j)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j !< the state with the infinite eigenvalue

    real(dp) :: aw(4, 4), ew(4, 4), q(4, 4), z(4, 4), cosine, sine, length

    call read_window(f, s, e, j, 2, aw, ew)
    call dlartg(ew(1, 2), ew(2, 2), cosine, sine, length)
    ew = zero
    ew(1, 2) = length
    q = rotation(cosine, sine)
    call combine_rows(2, 2, aw, 4, q)
    call restore_triangle(aw, ew, z)
    call write_window(f, s, e, j, 2, aw, ew, q, z)
  end subroutine pass_infinite_eigenvalue

end module schur_systems
