!> Sweeps of plane rotations on a pencil. A sweep is worked out first, and then applied in one pass over each matrix.
module pencil_rotations
  use numeric_constants, only: dp, zero
  use lapack, only: dlartg
  use pencil_frames, only: pencil_frame, matrix_block, height, width
  implicit none
  private
  public :: plan_sweep, sweep_rows, rotate_rows, rotate_beside_triangle, rotate_to_upper, rotate_to_right

  !> The columns that stay in the first-level cache between their row and their column rotations.
  integer, parameter :: panel = 8

  ! native/blas/rotation-sweeps.c
  interface
    subroutine sweep_rows(count, cs, columns, x, ldx)
      import :: dp
      integer, intent(in) :: count, columns, ldx
      real(dp), intent(in) :: cs(2, *)
      real(dp), intent(inout) :: x(*)
    end subroutine sweep_rows
    subroutine sweep_columns(count, cs, rows, x, stride)
      import :: dp
      integer, intent(in) :: count, rows, stride
      real(dp), intent(in) :: cs(2, *)
      real(dp), intent(inout) :: x(*)
    end subroutine sweep_columns
  end interface

contains

  !> c·keep + s·drop = r and c·drop − s·keep = 0, with c ≥ 0 as in DLARTG.
  subroutine make_rotation(keep, drop, c, s, r)
    real(dp), value :: keep, drop !< the pair to rotate
    real(dp), intent(out) :: c, s, r !< the rotation, and what it leaves

    real(dp), parameter :: small = 2.0_dp**(-900), large = 2.0_dp**900
    real(dp) :: squares

    squares = keep*keep + drop*drop
    if (squares > small .and. squares < large) then
      r = sign(sqrt(squares), keep)
      c = keep/r
      s = drop/r
    else
      call dlartg(keep, drop, c, s, r)
    end if
  end subroutine make_rotation

  !> The sweep that gathers a vector in its first entry, from its last nonzero entry up.
  subroutine plan_sweep(n, x, count, cs)
    integer, intent(in) :: n !< the length of the vector, at least 1
    real(dp), intent(in) :: x(n) !< the vector
    integer, intent(out) :: count !< the number of rotations
    real(dp), intent(out) :: cs(2, *) !< the rotations, in the order in which they are applied

    integer :: k
    real(dp) :: carried

    do count = n - 1, 1, -1
      if (abs(x(count + 1)) > zero) exit
    end do
    carried = x(count + 1)
    do k = 1, count
      call make_rotation(x(count + 1 - k), carried, cs(1, k), cs(2, k), carried)
    end do
  end subroutine plan_sweep

  !> Applies a sweep to the rows top + count up to top.
  subroutine rotate_rows(f, a, e, q, top, count, cs, a_from, e_from)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *) !< the pencil, and Q
    integer, intent(in) :: top, count !< the first row, and the number of rotations
    real(dp), intent(in) :: cs(2, *) !< the sweep
    integer, intent(in) :: a_from, e_from !< the first columns to update

    if (count == 0) return
    if (a_from <= f%n) call sweep_rows(count, cs, f%n - a_from + 1, a(top, a_from), f%m)
    if (e_from <= f%n .and. .not. f%standard) call sweep_rows(count, cs, f%n - e_from + 1, e(top, e_from), f%m)
    if (f%q_rows > 0) call sweep_columns(count, cs, f%q_rows, q(1, top + count), -f%q_rows)
  end subroutine rotate_rows

  !> Applies a sweep to rows in which E is upper triangular, and restores the triangle by a sweep over the columns.
  subroutine rotate_beside_triangle(f, a, e, q, z, top, diagonal, count, cs, from)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    integer, intent(in) :: top, diagonal !< the triangle starts at e(top, diagonal)
    integer, intent(in) :: count !< the number of rotations
    real(dp), intent(in) :: cs(2, *) !< the sweep
    integer, intent(in) :: from !< the first column of a to update

    real(dp) :: restoring(2, panel)
    integer :: first, last, columns, j

    if (count == 0) return
    call rotate_rows(f, a, e, q, top, count, cs, diagonal + count, diagonal + count)
    call sweep_rows(count, cs, diagonal - from, a(top, from), f%m)
    ! The panel is the triangle's columns first to last − 1, counted from 0.
    do last = count, 1, -panel
      first = max(0, last - panel)
      columns = last - first
      j = diagonal + last
      call sweep_rows(last, cs(1, count - last + 1), columns, e(top, diagonal + first), f%m)
      call restore_triangle(columns, e(top + first, diagonal + first), f%m, restoring)
      call sweep_columns(columns, restoring, top + first - f%top, e(f%top, j), -f%m)
      call sweep_rows(count, cs, columns, a(top, diagonal + first), f%m)
      call sweep_columns(columns, restoring, f%m - f%top + 1, a(f%top, j), -f%m)
      if (f%z_rows > 0) call sweep_columns(columns, restoring, f%z_rows, z(1, j), -f%z_rows)
    end do
  end subroutine rotate_beside_triangle

  !> Makes a small Hessenberg matrix triangular by a sweep from its last column to its first.
  subroutine restore_triangle(count, h, ldh, cs)
    integer, intent(in) :: count, ldh !< the order less one, and the leading dimension
    real(dp), intent(inout) :: h(ldh, *) !< the matrix
    real(dp), intent(out) :: cs(2, count) !< the sweep

    integer :: i, j
    real(dp) :: c, s, carried

    do j = count, 1, -1
      call make_rotation(h(j + 1, j + 1), -h(j + 1, j), c, s, h(j + 1, j + 1))
      h(j + 1, j) = zero
      do i = j, 1, -1
        carried = h(i, j + 1)
        h(i, j + 1) = c*carried - s*h(i, j)
        h(i, j) = c*h(i, j) + s*carried
      end do
      cs(1, count + 1 - j) = c
      cs(2, count + 1 - j) = s
    end do
  end subroutine restore_triangle

  !> Makes a block of a upper trapezoidal by row rotations. Zeros at the foot of its columns cost nothing.
  subroutine rotate_to_upper(f, a, e, q, part)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *) !< the pencil, and Q
    type(matrix_block), intent(in) :: part !< the block

    real(dp) :: cs(2, max(1, height(part)))
    integer :: k, i, j, count

    do k = 0, min(width(part), height(part) - 1) - 1
      i = part%top + k
      j = part%left + k
      call plan_sweep(height(part) - k, a(i, j), count, cs)
      call rotate_rows(f, a, e, q, i, count, cs, 1, 1)
      a(i + 1:part%bottom, j) = zero
    end do
  end subroutine rotate_to_upper

  !> Brings a block of a to the form [0 T], T upper triangular, by column rotations. Leading zeros cost nothing.
  subroutine rotate_to_right(f, a, e, z, part)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), z(f%z_rows, *) !< the pencil, and Z
    type(matrix_block), intent(in) :: part !< the block

    real(dp) :: cs(2, max(1, width(part))), carried
    integer :: k, i, j, first, last

    do k = 0, min(height(part), width(part) - 1) - 1
      i = part%bottom - k
      last = part%right - k
      do first = part%left, last - 1
        if (abs(a(i, first)) > zero) exit
      end do
      carried = a(i, first)
      do j = 1, last - first
        call make_rotation(a(i, first + j), carried, cs(1, j), cs(2, j), carried)
      end do
      call sweep_columns(last - first, cs, f%m - f%top + 1, a(f%top, first), f%m)
      if (.not. f%standard) call sweep_columns(last - first, cs, f%m - f%top + 1, e(f%top, first), f%m)
      if (f%z_rows > 0) call sweep_columns(last - first, cs, f%z_rows, z(1, first), f%z_rows)
      a(i, first:last - 1) = zero
    end do
  end subroutine rotate_to_right

end module pencil_rotations
