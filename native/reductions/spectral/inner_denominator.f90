!> The numerator Q of the right coprime factorization G = Q·R⁻¹ with an inner R, by the Schur method of Varga (1993).
!> One unstable 1×1 or 2×2 block at a time is mirrored in the stability boundary by feedback, or dropped if no input reaches it.
module inner_denominator
  use lapack, only: dgemm, dlacpy, dlange, dlanv2, dlaset, dpotrf, drot, dsyrk, dtrexc, dtrsm
  use lyapunov_factors, only: lyapunov_factor
  use model_forms, only: transform_signals
  use numeric_constants, only: dp, eps, zero, one
  implicit none
  private
  public :: mirror_unstable_poles

  integer, parameter, public :: swap_failed = 2, pole_on_boundary = 3

contains

  subroutine mirror_unstable_poles(discrete, n, stable, m, p, a, lda, b, ldb, c, ldc, d, ldd, tol, order, warnings, status)
    logical, intent(in) :: discrete !< the time domain
    integer, intent(in) :: n, stable, m, p !< the numbers of states, of leading stable ones, of inputs and of outputs
    integer, intent(in) :: lda, ldb, ldc, ldd !< the leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< G in ordered Schur form, then Q
    real(dp), intent(in) :: tol !< rows of B up to this 1-norm are zero
    integer, intent(out) :: order !< the order of Q
    integer, intent(out) :: warnings !< how many feedbacks exceeded 10·‖A‖/‖B‖
    integer, intent(out) :: status !< 0, or one of the two failures

    real(dp), allocatable :: z(:, :), gain(:, :), root(:, :)
    real(dp) :: norm_a, norm_b, work(n), wr(2), wi(2), cosine, sine
    integer :: done, first, k, step

    allocate (z(n, n), gain(m, 2), root(m, m))
    norm_a = dlange('1', n, n, a, lda, work)
    norm_b = dlange('1', n, m, b, ldb, work)
    order = n
    done = stable
    warnings = 0
    status = 0
    do step = 1, n
      if (done >= order .or. status /= 0) exit
      k = 1
      if (order - done > 1) k = merge(2, 1, abs(a(order, order - 1)) > zero)
      first = order - k + 1
      if (dlange('1', k, m, b(first, 1), ldb, work) <= tol) then
        order = order - k
        cycle
      end if
      call find_feedback()
      if (status /= 0) return
      if (dlange('1', m, k, gain, m, work)*norm_b > 10*norm_a) warnings = warnings + 1
      call dgemm('N', 'N', order, k, m, one, b, ldb, gain, m, one, a(1, first), lda)
      if (discrete) then
        call dgemm('N', 'N', p, k, m, one, d, ldd, gain, m, one, c(1, first), ldc)
        call dtrsm('R', 'U', 'N', 'N', order, m, one, root, m, b, ldb)
        call dtrsm('R', 'U', 'N', 'N', p, m, one, root, m, d, ldd)
      end if
      call move_to_stable_part()
    end do

  contains

    !> For the last block (α, β), let Y = U·Uᵀ solve αY + Yαᵀ = ββᵀ, or αYαᵀ − Y = ββᵀ, and let K = U⁻¹·β. The feedback is
    !> −Kᵀ·U⁻¹, or −(I + KᵀK)⁻¹·Kᵀ·U⁻¹·α with the inputs then divided by the Cholesky factor of I + KᵀK.
    subroutine find_feedback()
      real(dp) :: alpha(k, k), mirrored(k, k), beta(k, m), input(k, m), u(k, k), distance, determinant, factor
      integer :: info

      call dlacpy('A', k, k, a(first, first), lda, alpha, k)
      call dlacpy('A', k, m, b(first, 1), ldb, beta, k)
      determinant = alpha(1, 1)*alpha(k, k) - merge(alpha(1, k)*alpha(k, 1), zero, k == 2)
      distance = merge(sqrt(determinant) - one, (alpha(1, 1) + alpha(k, k))/2, discrete)
      status = pole_on_boundary
      if (distance <= eps*norm_a) return
      mirrored = -alpha
      input = beta
      if (discrete) then
        mirrored(1, 1) = alpha(k, k)
        mirrored(k, k) = alpha(1, 1)
        mirrored = mirrored/determinant
        call dgemm('N', 'N', k, m, k, one, mirrored, k, beta, k, zero, input, k)
      end if
      call lyapunov_factor(discrete, .true., k, m, mirrored, k, input, k, u, k, factor, info)
      if (info /= 0 .or. factor < one .or. min(u(1, 1), u(k, k)) <= zero) return
      status = 0
      call dtrsm('L', 'U', 'N', 'N', k, m, one, u, k, beta, k)
      call dlaset('A', k, k, zero, one, mirrored, k)
      if (discrete) mirrored = alpha
      call dtrsm('L', 'U', 'N', 'N', k, k, one, u, k, mirrored, k)
      call dgemm('T', 'N', m, k, k, -one, beta, k, mirrored, k, zero, gain, m)
      if (.not. discrete) return
      call dlaset('A', m, m, zero, one, root, m)
      call dsyrk('U', 'T', m, k, one, beta, k, one, root, m)
      call dpotrf('U', m, root, m, info)
      call dtrsm('L', 'U', 'T', 'N', m, k, one, root, m, gain, m)
      call dtrsm('L', 'U', 'N', 'N', m, k, one, root, m, gain, m)
    end subroutine find_feedback

    subroutine move_to_stable_part()
      integer :: from, to, size, info

      call dlaset('A', order, order, zero, one, z, n)
      if (k == 2) then
        call dlanv2(a(first, first), a(first, order), a(order, first), a(order, order), wr(1), wi(1), wr(2), wi(2), cosine, sine)
        call drot(first - 1, a(1, first), 1, a(1, order), 1, cosine, sine)
        call drot(order, z(1, first), 1, z(1, order), 1, cosine, sine)
      end if
      ! Rounding errors may have split a pair into two real eigenvalues.
      size = merge(k, 1, abs(a(order, first)) > zero)
      do while (first <= order .and. status == 0)
        from = first
        to = done + 1
        call dtrexc('V', order, a, lda, z, n, from, to, work, info)
        if (info /= 0) status = swap_failed
        first = first + size
        done = done + size
      end do
      call transform_signals(order, m, p, z, n, z, n, b, ldb, c, ldc)
    end subroutine move_to_stable_part

  end subroutine mirror_unstable_poles

end module inner_denominator
