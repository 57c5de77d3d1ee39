!> The Hessenberg-triangular reduction, for callers that have no frame of a pencil.
subroutine rotate_to_hessenberg(n, lo, hi, a, e, q_rows, q, z_rows, z)
  use numeric_constants, only: dp, zero
  use hessenberg_form, only: reduce_to_hessenberg
  use pencil_frames, only: frame_of
  implicit none
  integer, intent(in) :: n, lo, hi !< the order, and the rows and columns that are not reduced yet
  real(dp), intent(inout) :: a(n, n), e(n, n) !< the pencil; E counts as zero below its diagonal
  integer, intent(in) :: q_rows, z_rows !< the rows of Q and Z, which may be 0
  real(dp), intent(inout) :: q(q_rows, *), z(z_rows, *) !< multiplied from the right by the transformations

  integer :: j

  do j = 1, n - 1
    e(j + 1:n, j) = zero
  end do
  call reduce_to_hessenberg(frame_of(n, n, q_rows, z_rows), a, e, q, z, lo, hi - lo + 1)
end subroutine rotate_to_hessenberg
