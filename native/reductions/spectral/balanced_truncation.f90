!> Hankel singular values and balanced truncation of a stable model in Schur form. With the Cholesky factors S and R of the
!> Gramians and R·E·S = U·Σ·Vᵀ, the model is projected on S·V₁ along Rᵀ·U₁: scaled by Σ₁^(−1/2) in the square-root method
!> (Tombs and Postlethwaite 1987), or made orthonormal in the balancing-free one (Varga 1991).
module balanced_truncation
  use lapack, only: dbdsdc, dbdsqr, dgebrd, dgemm, dgeqrf, dgetrf, dgetrs, dlacpy, dlaset, dnrm2, dorgqr, dormbr, dtrmm
  use lyapunov_factors, only: factor_unstable, generalized_lyapunov_factor, lyapunov_factor
  use model_forms, only: workspace_for
  use numeric_constants, only: dp, unit_roundoff, zero, one
  implicit none
  private
  public :: truncate_balanced

  integer, parameter, public :: not_stable = 2, svd_failed = 3
  integer, parameter, public :: barely_stable = -1 !< a warning: the results are there

contains

  subroutine truncate_balanced(discrete, standard, balance, n, m, p, a, lda, e, lde, b, ldb, c, ldc, tolerances, order, hsv, status)
    logical, intent(in) :: discrete, standard !< the time domain; E is the identity, stays so and is not referenced
    logical, intent(in) :: balance !< use the square-root method, after which E is the identity
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model; then the reduced one leads
    !> A value is dropped up to n·ε·σ₁, and up to each of these: as it stands, times σ₁, and times the size of the terms
    !> in R·E·S, which shows what rounding errors leave of values that cancel.
    real(dp), intent(in) :: tolerances(3)
    integer, intent(inout) :: order !< the most states to keep, then their number
    real(dp), intent(out) :: hsv(n) !< the Hankel singular values, largest first
    integer, intent(out) :: status !< 0, or one of the three named values

    real(dp), allocatable :: s(:, :), r(:, :), w(:, :), left(:, :), right(:, :), work(:)
    real(dp) :: diagonal(n), above(n), copy(n), tauq(n), taup(n), terms, factor, none(1, 3)
    integer :: k, info

    status = 0
    hsv = zero
    if (min(n, m, p) == 0) order = 0
    if (min(n, m, p) == 0) return
    allocate (s(n, n), r(n, n), w(n, n), work(workspace_for(n)))
    call find_factors()
    if (status > 0) return
    w(:, :) = s
    if (.not. standard) call dtrmm('L', 'U', 'N', 'N', n, n, one, e, lde, w, n)
    terms = zero
    do k = 1, n
      if (tolerances(3) > zero) terms = terms + dnrm2(k, r(1, k), 1)*dnrm2(n - k + 1, w(k, k), n)
    end do
    call dtrmm('L', 'U', 'N', 'N', n, n, one, r, n, w, n)
    if (.not. all(abs(w) <= huge(one))) status = svd_failed
    if (status > 0) return
    call dgebrd(n, n, w, n, diagonal, above, tauq, taup, work, size(work), info)
    hsv = diagonal
    copy = above
    call dbdsqr('U', n, 0, 0, 0, hsv, copy, none(1, 1), 1, none(1, 2), 1, none(1, 3), 1, work, info)
    if (info /= 0) status = svd_failed
    if (status > 0) return
    order = min(order, count(hsv > max(tolerances(1)*factor, max(tolerances(2), n*unit_roundoff)*hsv(1), tolerances(3)*terms)))
    if (order > 0) call find_bases()
    if (order > 0 .and. status <= 0) call project()
    hsv = hsv/factor

  contains

    subroutine find_factors()
      real(dp) :: scales(2)
      integer :: outcomes(2)

      if (standard) then
        call lyapunov_factor(discrete, .true., n, m, a, lda, b, ldb, s, n, scales(1), outcomes(1))
        call lyapunov_factor(discrete, .false., n, p, a, lda, c, ldc, r, n, scales(2), outcomes(2))
      else
        call generalized_lyapunov_factor(discrete, .true., n, m, a, lda, e, lde, b, ldb, s, n, scales(1), outcomes(1))
        call generalized_lyapunov_factor(discrete, .false., n, p, a, lda, e, lde, c, ldc, r, n, scales(2), outcomes(2))
      end if
      factor = scales(1)*scales(2)
      if (any(outcomes /= 0)) status = barely_stable
      if (.not. factor > zero) status = svd_failed
      if (any(outcomes == factor_unstable)) status = not_stable
    end subroutine find_factors

    !> Only the singular vectors that are kept are transformed back.
    subroutine find_bases()
      real(dp), allocatable :: u(:, :), vt(:, :), room(:)
      integer :: iwork(8*n), unused(1), j

      j = vector_length(n, diagonal, above, hsv(order))
      allocate (left(n, order), right(n, order), u(j, j), vt(j, j), room(3*j*j + 4*j))
      call dbdsdc('U', 'I', j, diagonal, above, u, j, vt, j, none, unused, room, iwork, info)
      if (info /= 0) status = svd_failed
      left(:, :) = zero
      right(:, :) = zero
      do k = 1, order
        left(1:j, k) = u(:, k)
        right(1:j, k) = vt(k, :)
      end do
      call dormbr('Q', 'L', 'N', n, order, j, w, n, tauq, left, n, work, size(work), info)
      call dormbr('P', 'L', 'N', n, order, n, w, n, taup, right, n, work, size(work), info)
      call dtrmm('L', 'U', 'T', 'N', n, order, one, r, n, left, n)
      call dtrmm('L', 'U', 'N', 'N', n, order, one, s, n, right, n)
      if (balance) then
        do k = 1, order
          left(:, k) = left(:, k)/sqrt(hsv(k))
          right(:, k) = right(:, k)/sqrt(hsv(k))
        end do
      else
        call dgeqrf(n, order, left, n, tauq, work, size(work), info)
        call dorgqr(n, order, order, left, n, tauq, work, size(work), info)
        call dgeqrf(n, order, right, n, taup, work, size(work), info)
        call dorgqr(n, order, order, right, n, taup, work, size(work), info)
      end if
    end subroutine find_bases

    subroutine project()
      real(dp), allocatable :: signals(:)
      integer :: pivots(order)

      allocate (signals(n*max(m, p)))
      call dgemm('N', 'N', n, order, n, one, a, lda, right, n, zero, w, n)
      call dgemm('T', 'N', order, order, n, one, left, n, w, n, zero, a, lda)
      call dlacpy('A', n, m, b, ldb, signals, n)
      call dgemm('T', 'N', order, m, n, one, left, n, signals, n, zero, b, ldb)
      call dlacpy('A', p, n, c, ldc, signals, p)
      call dgemm('N', 'N', p, order, n, one, signals, p, right, n, zero, c, ldc)
      if (balance) then
        if (.not. standard) call dlaset('A', order, order, zero, one, e, lde)
      else if (standard) then
        call dgemm('T', 'N', order, order, n, one, left, n, right, n, zero, w, n)
        call dgetrf(order, order, w, n, pivots, info)
        if (info /= 0) status = svd_failed
        if (info /= 0) return
        call dgetrs('N', order, order, w, n, pivots, a, lda, info)
        call dgetrs('N', order, m, w, n, pivots, b, ldb, info)
      else
        call dtrmm('L', 'U', 'N', 'N', n, order, one, e, lde, right, n)
        call dgemm('T', 'N', order, order, n, one, left, n, right, n, zero, e, lde)
      end if
    end subroutine project

  end subroutine truncate_balanced

  !> The order of the leading part of an upper bidiagonal matrix that holds its singular vectors for values from σ up. Once
  !> the rest of the matrix is below σ/√2, they shrink by 2·|d·e|/σ² or more with each row.
  pure integer function vector_length(n, d, e, sigma) result(length)
    integer, intent(in) :: n !< the order
    real(dp), intent(in) :: d(n), e(n) !< the diagonal, and the n − 1 entries above it
    real(dp), intent(in) :: sigma !< positive

    real(dp) :: tail
    integer :: first

    do first = n, 2, -1
      if (3*max(abs(d(first)), abs(e(first - 1))) > sigma) exit
    end do
    tail = one
    do length = first, n - 1
      tail = tail*min(one, 2*abs(d(length)/sigma)*abs(e(length)/sigma))
      if (tail <= unit_roundoff**2) return
    end do
    length = n
  end function vector_length

end module balanced_truncation
