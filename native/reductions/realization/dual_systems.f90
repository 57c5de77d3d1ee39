!> Copies of a system and of its dual: the transposed system with its states in reverse order, which keeps upper triangles.
module dual_systems
  use numeric_constants, only: dp
  use pencil_frames, only: copy_matrix, pertranspose
  implicit none
  private
  public :: copy_square, copy_signals

contains

  !> y is x, or x transposed about its antidiagonal.
  subroutine copy_square(dual, n, x, ldx, y, ldy)
    logical, intent(in) :: dual !< take the dual
    integer, intent(in) :: n, ldx, ldy !< the order, and the leading dimensions
    real(dp), intent(in) :: x(ldx, *) !< A or E
    real(dp), intent(inout) :: y(ldy, *) !< the copy

    if (dual) then
      call pertranspose(n, n, x, ldx, y, ldy)
    else
      call copy_matrix(n, n, x, ldx, y, ldy)
    end if
  end subroutine copy_square

  !> The input and output matrices of a system, or of its dual, which has p inputs and m outputs.
  subroutine copy_signals(dual, n, m, p, b, ldb, c, ldc, new_b, ldnb, new_c, ldnc)
    logical, intent(in) :: dual !< take the dual
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs of the source
    integer, intent(in) :: ldb, ldc, ldnb, ldnc !< the leading dimensions
    real(dp), intent(in) :: b(ldb, *), c(ldc, *) !< the source
    real(dp), intent(inout) :: new_b(ldnb, *), new_c(ldnc, *) !< the copy

    integer :: k

    if (.not. dual) then
      new_b(1:n, 1:m) = b(1:n, 1:m)
      new_c(1:p, 1:n) = c(1:p, 1:n)
      return
    end if
    do k = 1, n
      new_b(n + 1 - k, 1:p) = c(1:p, k)
      new_c(1:m, n + 1 - k) = b(k, 1:m)
    end do
  end subroutine copy_signals

end module dual_systems
