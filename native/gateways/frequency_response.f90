!> G(λ) at many points of the stability boundary: one reduction to Hessenberg form, and then O(n²) for each (Laub 1981).
!> The reduction mixes large and small entries. Where a first-order bound shows that this may matter, the solution is
!> refined against the given matrices, still in O(n²).
subroutine frequency_response(discrete, standard, n, m, p, a, e, b, c, d, count, omegas, g, rate, failed)
  use hessenberg_response, only: boundary_point, count_blank_rows, fill_probe, response_at, solve_shifted
  use irreducible_blocks, only: order_states, reorder_rows
  use lapack, only: dgemm
  use model_forms, only: hessenberg_form, is_hessenberg, transform_signals
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, eps, zero, half, one
  implicit none
  logical, intent(in) :: discrete, standard !< the time domain; E is the identity, and is not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs, each at least 1
  real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model
  integer, intent(in) :: count !< the number of points
  real(dp), intent(in) :: omegas(count) !< their frequencies, or angles
  real(dp), intent(out) :: g(p, m, 2, count) !< the real and imaginary parts of G at each
  real(dp), intent(out) :: rate !< about ε times the least of the condition numbers
  logical, intent(out) :: failed(count) !< the pencil is too close to singular there for this method

  real(dp), parameter :: accuracy = 1e-11_dp !< what is aimed at, relative to the largest entry of G
  real(dp), parameter :: contraction = 0.05_dp !< the largest ε times condition number at which refinement is trusted
  integer, parameter :: most_refinements = 6
  real(dp), allocatable :: h(:, :), t(:, :), q(:, :), z(:, :), inputs(:, :), outputs(:, :), direct(:, :)
  real(dp), allocatable :: y(:, :, :), probed(:, :, :)
  real(dp) :: norm_a, norm_e, re, im, noise
  logical :: is_reduced
  integer :: order(n), places(n), blank(n), k

  allocate (h(n, n), t(n, merge(1, n, standard)), inputs(n, m + 1), outputs(p, n), direct(p, m + 1))
  allocate (y(n, m + 1, 2), probed(p, m + 1, 2))
  h(:, :) = a
  if (.not. standard) t(:, :) = e(:, 1:n)
  inputs(:, 1:m) = b
  outputs(:, :) = c
  direct(:, 1:m) = d
  direct(:, m + 1) = zero
  call order_states(standard, n, m, p, h, n, t, n, inputs, n, outputs, p, order)
  is_reduced = .not. is_hessenberg(standard, n, h, n, t, n)
  if (is_reduced) then
    allocate (q(n, n), z(n, n))
    call hessenberg_form(standard, n, h, n, t, n, q, z)
    call transform_signals(n, m, p, q, n, z, n, inputs, n, outputs, p)
    do k = 1, n
      places(order(k)) = k
    end do
    if (any(order(2:n) < order(1:n - 1))) then
      call reorder_rows(n, n, q, n, places)
      call reorder_rows(n, n, z, n, places)
    end if
  end if
  ! The response to this extra input estimates the norms of (λE − A)⁻¹ and of C·(λE − A)⁻¹.
  call fill_probe(n, inputs(1, m + 1))
  norm_a = frobenius_norm(n, n, a, n)/sqrt(real(n, dp))
  norm_e = one
  if (.not. standard) norm_e = frobenius_norm(n, n, e, n)/sqrt(real(n, dp))

  call count_blank_rows(standard, n, h, t, blank)
  rate = one
  do k = 1, count
    call boundary_point(discrete, omegas(k), re, im)
    call response_at(standard, n, m + 1, p, h, t, inputs, outputs, direct, re, im, y, probed, failed(k), blank)
    if (failed(k)) cycle
    g(:, :, :, k) = probed(:, 1:m, :)
    noise = eps*(norm_a + max(abs(re), abs(im))*norm_e)
    rate = min(rate, noise*maxval(abs(y(:, m + 1, :))))
    failed(k) = .not. noise*maxval(abs(y(:, m + 1, :))) < contraction/merge(1, n, is_reduced)
    if (failed(k) .or. .not. is_reduced) cycle
    if (noise*maxval(abs(probed(:, m + 1, :)))*maxval(abs(y(:, 1:m, :))) > accuracy*maxval(abs(g(:, :, :, k)))) then
      call refine(g(1, 1, 1, k), failed(k))
    end if
  end do

contains

  subroutine refine(response, singular)
    real(dp), intent(out) :: response(p, m, 2) !< G at the present point
    logical, intent(out) :: singular !< the refinement broke down

    real(dp), allocatable :: x(:, :, :), step(:, :, :), r(:, :, :), change(:, :, :)
    real(dp) :: latest, earlier
    integer :: iteration

    allocate (x(n, m, 2), step(n, m, 2), r(n, m, 2), change(p, m, 2))
    r(:, :, :) = y(:, 1:m, :)
    call dgemm('N', 'N', n, 2*m, n, one, z, n, r, n, zero, x, n)
    earlier = huge(one)
    do iteration = 1, most_refinements
      if (standard) step(:, :, :) = x
      if (.not. standard) call dgemm('N', 'N', n, 2*m, n, one, e, n, x, n, zero, step, n)
      r(:, :, 1) = b - (re*step(:, :, 1) - im*step(:, :, 2))
      r(:, :, 2) = -(re*step(:, :, 2) + im*step(:, :, 1))
      call dgemm('N', 'N', n, 2*m, n, one, a, n, x, n, one, r, n)
      call dgemm('T', 'N', n, 2*m, n, one, q, n, r, n, zero, step, n)
      call solve_shifted(standard, n, m, h, n, t, n, re, im, step, singular, blank)
      if (singular) return
      call dgemm('N', 'N', n, 2*m, n, one, z, n, step, n, one, x, n)
      call dgemm('N', 'N', p, 2*m, n, one, outputs, p, step, n, zero, change, p)
      response(:, :, 1) = d
      response(:, :, 2) = zero
      call dgemm('N', 'N', p, 2*m, n, one, c, p, x, n, one, response, p)
      latest = maxval(abs(change))
      ! Each correction is smaller than the last by about the factor by which this one is smaller than x.
      if (10*latest*sum(abs(step)) <= accuracy*maxval(abs(response))*sum(abs(x)) .or. latest > half*earlier) exit
      earlier = latest
    end do
    singular = .not. all(abs(response) <= huge(one))
  end subroutine refine

end subroutine frequency_response
