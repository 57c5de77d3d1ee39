!> Reduces a model with an invertible E to Hessenberg or Schur form, and places its poles against the stability boundary.
subroutine locate_poles(discrete, standard, schur, n, m, p, a, e, b, c, norm_a, norm_e, wr, wi, sides, failed)
  use irreducible_blocks, only: order_states
  use model_forms, only: hessenberg_eigenvalues, reduce_to_hessenberg, reduce_to_schur
  use numeric_constants, only: dp
  use stability_boundary, only: find_sides
  implicit none
  logical, intent(in) :: discrete, standard !< the time domain; E is the identity, and is not referenced
  logical, intent(in) :: schur !< the Schur form is wanted
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs; n ≥ 1
  real(dp), intent(inout) :: a(n, n), e(n, *), b(n, m), c(p, n) !< the model
  real(dp), intent(in) :: norm_a, norm_e !< the Frobenius norms of the pencil that it was computed from
  real(dp), intent(out) :: wr(n), wi(n) !< the poles
  integer, intent(out) :: sides(n) !< −1 stable, 0 on the boundary, 1 unstable
  logical, intent(out) :: failed !< the eigenvalue iteration did not converge

  integer :: order(n)

  if (schur) then
    call reduce_to_schur(standard, n, m, p, a, n, e, n, b, n, c, max(1, p), wr, wi, failed)
  else
    call order_states(standard, n, m, p, a, n, e, n, b, n, c, max(1, p), order)
    call reduce_to_hessenberg(standard, n, m, p, a, n, e, n, b, n, c, max(1, p))
    call hessenberg_eigenvalues(standard, n, a, n, e, n, wr, wi, failed)
  end if
  if (.not. failed) call find_sides(discrete, standard, n, a, n, e, n, norm_a, norm_e, wr, wi, sides)
end subroutine locate_poles
