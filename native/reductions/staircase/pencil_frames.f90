!> How the reductions hold a pencil A − λE and its transformations: a(m, n), e(m, n), q(q_rows, m) and z(z_rows, n).
!> Every operation keeps Qᵀ·(A₀ − λE₀)·Z = A − λE. A system is the pencil [B A; D C] − λ[0 E; 0 0].
module pencil_frames
  use numeric_constants, only: dp, zero, one
  use lapack, only: dlange
  implicit none
  private
  public :: pencil_frame, matrix_block, frame_of, block_of, height, width, set_identity, pertranspose, reverse_columns, flip_pencil
  public :: copy_matrix, frobenius_norm

  type :: pencil_frame
    sequence ! native/blas/frame-sweeps.c reads it
    integer :: m, n !< the size of the pencil
    integer :: q_rows, z_rows !< 0 for a transformation that is not wanted
    integer :: top !< column operations skip the rows above this one, which are no longer needed
    logical :: standard !< the nonzero part of E is the identity, and e is not referenced
  end type pencil_frame

  !> Rows top to bottom and columns left to right, the ends included.
  type :: matrix_block
    integer :: top, bottom, left, right
  end type matrix_block

  ! native/blas/pertranspose.c
  interface
    !> The transpose about the antidiagonal. It keeps upper triangles, and swaps left and right Kronecker structure.
    pure subroutine pertranspose(m, n, x, ldx, y, ldy)
      import :: dp
      integer, intent(in) :: m, n, ldx, ldy !< the size of x, and the leading dimensions
      real(dp), intent(in) :: x(ldx, *) !< m × n
      real(dp), intent(inout) :: y(ldy, *) !< n × m
    end subroutine pertranspose
  end interface

contains

  pure function frame_of(m, n, q_rows, z_rows, standard) result(f)
    integer, intent(in) :: m, n, q_rows, z_rows !< the components of `pencil_frame`
    logical, intent(in), optional :: standard !< false by default
    type(pencil_frame) :: f

    f%m = m
    f%n = n
    f%q_rows = q_rows
    f%z_rows = z_rows
    f%top = 1
    f%standard = .false.
    if (present(standard)) f%standard = standard
  end function frame_of

  pure function block_of(top, bottom, left, right) result(part)
    integer, intent(in) :: top, bottom, left, right !< the components of `matrix_block`
    type(matrix_block) :: part

    part%top = top
    part%bottom = bottom
    part%left = left
    part%right = right
  end function block_of

  pure integer function height(part)
    type(matrix_block), intent(in) :: part !< may be empty

    height = part%bottom - part%top + 1
  end function height

  pure integer function width(part)
    type(matrix_block), intent(in) :: part !< may be empty

    width = part%right - part%left + 1
  end function width

  pure subroutine set_identity(n, x)
    integer, intent(in) :: n !< the order
    real(dp), intent(out) :: x(n, n) !< the identity

    integer :: j

    x = zero
    do j = 1, n
      x(j, j) = one
    end do
  end subroutine set_identity

  !> In one piece where the columns are contiguous, since each copy is a call out of WebAssembly.
  pure subroutine copy_matrix(m, n, x, ldx, y, ldy)
    integer, intent(in) :: m, n, ldx, ldy !< the size of x, and the leading dimensions
    real(dp), intent(in) :: x(*) !< the matrix
    real(dp), intent(inout) :: y(*) !< its copy

    integer :: j

    if (ldx == m .and. ldy == m) then
      y(1:m*n) = x(1:m*n)
    else
      do j = 0, n - 1
        y(j*ldy + 1:j*ldy + m) = x(j*ldx + 1:j*ldx + m)
      end do
    end if
  end subroutine copy_matrix

  real(dp) function frobenius_norm(m, n, a, lda)
    integer, intent(in) :: m, n, lda !< the size and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< the matrix

    real(dp) :: unused(1)

    frobenius_norm = dlange('F', m, n, a, lda, unused)
  end function frobenius_norm

  pure subroutine reverse_columns(rows, columns, x)
    integer, intent(in) :: rows, columns !< the size of x
    real(dp), intent(inout) :: x(rows, columns) !< the matrix

    real(dp) :: saved(rows)
    integer :: j

    do j = 1, columns/2
      saved = x(:, j)
      x(:, j) = x(:, columns + 1 - j)
      x(:, columns + 1 - j) = saved
    end do
  end subroutine reverse_columns

  !> Pertransposes the pencil in place. From then on q and z have each other's part, until it is flipped back.
  subroutine flip_pencil(f, a, e, q, z)
    type(pencil_frame), intent(inout) :: f !< the layout
    real(dp), intent(inout) :: a(f%m*f%n), e(f%m*f%n), q(*), z(*) !< the pencil, Q and Z

    real(dp), allocatable :: copy(:)

    allocate (copy(f%m*f%n))
    copy(:) = a
    call pertranspose(f%m, f%n, copy, f%m, a, f%n)
    copy(:) = e
    call pertranspose(f%m, f%n, copy, f%m, e, f%n)
    call reverse_columns(f%q_rows, f%m, q)
    call reverse_columns(f%z_rows, f%n, z)
    f = frame_of(f%n, f%m, f%z_rows, f%q_rows)
  end subroutine flip_pencil

end module pencil_frames
