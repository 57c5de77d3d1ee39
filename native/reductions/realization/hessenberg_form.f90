!> The Hessenberg-triangular form of a pencil (Moler and Stewart 1973), by sweeps of rotations.
module hessenberg_form
  use numeric_constants, only: dp, zero
  use pencil_frames, only: pencil_frame
  use pencil_rotations, only: plan_sweep, rotate_beside_triangle
  use staircase_steps, only: start_backlog, finish_backlog
  implicit none
  private
  public :: reduce_to_hessenberg

contains

  !> Reduces a diagonal block, in which E is upper triangular, and below and to the left of which the pencil is zero.
  subroutine reduce_to_hessenberg(f, a, e, q, z, top, order)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    integer, intent(in) :: top, order !< the first row and column of the block, and its order

    real(dp), allocatable :: backlog(:)
    real(dp) :: cs(2, max(1, order))
    integer :: k, count

    call start_backlog(f, 1, .false., backlog)
    do k = 1, order - 2
      call plan_sweep(order - k, a(top + k, top + k - 1), count, cs)
      call rotate_beside_triangle(f, a, e, q, z, top + k, top + k, count, cs, top + k - 1, 1, backlog)
      a(top + k + 1:top + order - 1, top + k - 1) = zero
    end do
    call finish_backlog(f, a, e, q, z, backlog)
  end subroutine reduce_to_hessenberg

end module hessenberg_form
