!> The Hessenberg-triangular form of a pencil (Moler and Stewart 1973), by sweeps of rotations.
module hessenberg_form
  use numeric_constants, only: dp
  use pencil_frames, only: pencil_frame
  implicit none
  private
  public :: reduce_to_hessenberg

  ! native/blas/frame-sweeps.c
  interface
    !> Reduces a diagonal block, in which E is upper triangular, and below and to the left of which the pencil is zero.
    subroutine reduce_to_hessenberg(f, a, e, q, z, top, order)
      import :: dp, pencil_frame
      type(pencil_frame), intent(in) :: f !< the layout
      real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
      integer, intent(in) :: top, order !< the first row and column of the block, and its order
    end subroutine reduce_to_hessenberg
  end interface

end module hessenberg_form
