!> The Cholesky factor U of the solution of a stable Lyapunov or Stein equation in (generalized) real Schur form,
!> without forming the solution or the right side (Hammarling 1982; Penzl 1998):
!>
!>                 continuous                      discrete
!>   plain         AᵀXE + EᵀXA = −scale²·BᵀB       AᵀXA − EᵀXE = −scale²·BᵀB       X = UᵀU,  B is m×n
!>   transposed    AXEᵀ + EXAᵀ = −scale²·BBᵀ       AXAᵀ − EXEᵀ = −scale²·BBᵀ       X = UUᵀ,  B is n×m
module lyapunov_factors
  use numeric_constants, only: dp, zero, one, eps
  use lapack, only: dgeqrf, dlange, dlartg, drot
  use equation_matrices, only: all_finite, block_ending_at, copy_upper
  use block_substitution, only: substitute_columns
  use input_normal_blocks, only: normalize_block, orthogonal_complement
  use triangular_sylvester, only: rescalings, scale_step
  implicit none
  private
  public :: lyapunov_factor, generalized_lyapunov_factor, solve_for_factor, triangular_factor

  integer, parameter, public :: factor_perturbed = 1 !< a warning: the equation is singular to working precision
  integer, parameter, public :: factor_unstable = 2 !< the pencil is not stable, and U is not computed

contains

  !> `solve_for_factor` with E = I.
  subroutine lyapunov_factor(discrete, transposed, n, m, a, lda, b, ldb, u, ldu, scale, status)
    logical, intent(in) :: discrete, transposed !< which equation
    integer, intent(in) :: n, m, lda, ldb, ldu !< the sizes and leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *) !< A is quasi-triangular, B is full
    real(dp), intent(inout) :: u(ldu, *) !< the factor
    real(dp), intent(out) :: scale !< at most 1, against overflow
    integer, intent(out) :: status !< 0, `factor_perturbed` or `factor_unstable`

    call solve_for_factor(discrete, .false., transposed, n, m, a, lda, a, lda, b, ldb, u, ldu, scale, status)
  end subroutine lyapunov_factor

  !> `solve_for_factor` with a given E.
  subroutine generalized_lyapunov_factor(discrete, transposed, n, m, a, lda, e, lde, b, ldb, u, ldu, scale, status)
    logical, intent(in) :: discrete, transposed !< which equation
    integer, intent(in) :: n, m, lda, lde, ldb, ldu !< the sizes and leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *) !< A is quasi-triangular, E triangular, B full
    real(dp), intent(inout) :: u(ldu, *) !< the factor
    real(dp), intent(out) :: scale !< at most 1, against overflow
    integer, intent(out) :: status !< 0, `factor_perturbed` or `factor_unstable`

    call solve_for_factor(discrete, .true., transposed, n, m, a, lda, e, lde, b, ldb, u, ldu, scale, status)
  end subroutine generalized_lyapunov_factor

  subroutine solve_for_factor(discrete, general, transposed, n, m, a, lda, e, lde, b, ldb, u, ldu, scale, status)
    logical, intent(in) :: discrete, transposed !< which equation
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: n, m, lda, lde, ldb, ldu !< the sizes and leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *) !< A is quasi-triangular, E triangular, B full
    real(dp), intent(inout) :: u(ldu, *) !< upper triangular with a non-negative diagonal, and zeros below
    real(dp), intent(out) :: scale !< at most 1, against overflow; 0, with U = 0, if no scale is small enough
    integer, intent(out) :: status !< 0, `factor_perturbed` or `factor_unstable`

    real(dp), allocatable :: s(:, :), t(:, :), start(:, :), factor(:, :)
    integer :: attempt

    scale = one
    status = 0
    if (n == 0) return
    ! Transposing about the anti-diagonal turns the plain equation into the transposed one.
    allocate (s(n, n), t(n, merge(n, 1, general)), start(n, n), factor(n, n))
    call copy_upper(.not. transposed, 1, n, a, lda, s)
    if (general) call copy_upper(.not. transposed, 0, n, e, lde, t)
    call triangular_factor(transposed, n, m, b, ldb, factor, n)
    call copy_upper(.not. transposed, 0, n, factor, n, start)
    do attempt = 0, rescalings
      factor(:, :) = scale*start
      call hammarling(discrete, general, n, s, t, factor, status)
      if (status == factor_unstable) return
      if (all_finite(n*n, factor)) exit
      scale = merge(scale*scale_step, zero, attempt < rescalings)
      factor(:, :) = zero
    end do
    call copy_upper(.not. transposed, 0, n, factor, n, start)
    u(1:n, 1:n) = start
    call make_diagonal_nonnegative(transposed, n, u, ldu)
  end subroutine solve_for_factor

  !> The upper triangular U with a non-negative diagonal and UᵀU = BᵀB, or `transposed` UUᵀ = BBᵀ.
  subroutine triangular_factor(transposed, n, m, b, ldb, u, ldu)
    logical, intent(in) :: transposed !< whether B is n×m, and not m×n
    integer, intent(in) :: n, m, ldb, ldu !< the sizes and leading dimensions
    real(dp), intent(in) :: b(ldb, *) !< any matrix
    real(dp), intent(inout) :: u(ldu, *) !< n×n

    real(dp), allocatable :: r(:, :), tau(:), work(:)
    integer :: i, j, info

    u(1:n, 1:n) = zero
    if (min(m, n) == 0) return
    allocate (r(m, n), tau(n), work(64*n))
    do j = 1, n
      if (transposed) then
        r(:, j) = b(n + 1 - j, 1:m)
      else
        r(:, j) = b(1:m, j)
      end if
    end do
    call dgeqrf(m, n, r, m, tau, work, 64*n, info)
    do j = 1, n
      do i = 1, min(j, m)
        if (transposed) then
          u(n + 1 - j, n + 1 - i) = r(i, j)
        else
          u(i, j) = r(i, j)
        end if
      end do
    end do
    call make_diagonal_nonnegative(transposed, n, u, ldu)
  end subroutine triangular_factor

  subroutine make_diagonal_nonnegative(by_columns, n, u, ldu)
    logical, intent(in) :: by_columns !< whether to change the signs of columns, and not of rows
    integer, intent(in) :: n, ldu !< the order and the leading dimension
    real(dp), intent(inout) :: u(ldu, *) !< upper triangular

    integer :: k

    do k = 1, n
      if (u(k, k) >= zero) cycle
      if (by_columns) then
        u(1:k, k) = -u(1:k, k)
      else
        u(k, k:n) = -u(k, k:n)
      end if
    end do
  end subroutine make_diagonal_nonnegative

  !> The transposed equation with a triangular B, from the last columns of U to the first. With the diagonal block in
  !> input-normal form (M, N), and AU and EU for the rows of A·U and E·U above it, a block column satisfies
  !> AU + EU·Mᵀ = −B₁₂·Nᵀ, or AU·Mᵀ − EU = −B₁₂·Nᵀ. It leaves a smaller equation in which B₁₁ has gained columns Y.
  subroutine hammarling(discrete, general, n, a, e, u, status)
    logical, intent(in) :: discrete, general !< which equation
    integer, intent(in) :: n !< the order
    real(dp), intent(in) :: a(n, *), e(n, *) !< with zeros below
    real(dp), intent(inout) :: u(n, n) !< B, then U
    integer, intent(out) :: status !< 0, `factor_perturbed` or `factor_unstable`

    real(dp), allocatable :: au(:, :), eu(:, :), y(:, :)
    real(dp), dimension(2, 2) :: a22, b22, u22, m, gain, identity, k1, k2
    real(dp) :: distance, norm_a, exact(4), unused(1)
    integer :: last, k, w, j
    logical :: perturbed

    allocate (au(n, 2), eu(n, 2), y(n, 2))
    identity = zero
    identity(1, 1) = merge(-one, one, discrete)
    identity(2, 2) = identity(1, 1)
    exact = zero
    norm_a = dlange('M', n, n, a, n, unused)
    perturbed = .false.
    status = factor_unstable
    last = n
    do while (last > 0)
      w = block_ending_at(last, a, n)
      k = last - w
      a22(1:w, 1:w) = a(k + 1:last, k + 1:last)
      b22(1:w, 1:w) = u(k + 1:last, k + 1:last)
      if (general) then
        if (min(abs(e(k + 1, k + 1)), abs(e(last, last))) <= zero) return
        call divide_block(w, e(k + 1, k + 1), n, a22)
        call divide_block(w, e(k + 1, k + 1), n, b22)
      end if
      call normalize_block(discrete, w, a22, b22, u22, m, gain, distance)
      if (.not. distance > zero) return
      if (general) distance = distance*max(abs(e(k + 1, k + 1)), abs(e(last, last)))
      if (distance <= eps*norm_a) perturbed = .true.
      u(k + 1:last, k + 1:last) = u22(1:w, 1:w)
      if (k == 0) exit

      y(1:k, 1:w) = u(1:k, k + 1:last)
      au(1:k, 1:w) = zero
      eu(1:k, 1:w) = zero
      u(1:k, k + 1:last) = zero
      call add_product(k, w, one, a(1, k + 1), n, u22, .false., au)
      if (general) call add_product(k, w, one, e(1, k + 1), n, u22, .false., eu)
      call add_product(k, w, -one, y, n, gain, .true., u(1, k + 1))
      if (discrete) then
        call substitute_columns(general, k, w, a, e, n, m, identity, exact, u(1, k + 1), n, au, eu, n, perturbed)
        call orthogonal_complement(w, m, gain, k1, k2)
        eu(1:k, 1:w) = y(1:k, 1:w)
        y(1:k, 1:w) = zero
        call add_product(k, w, one, au, n, k1, .false., y)
        call add_product(k, w, one, eu, n, k2, .false., y)
      else
        call substitute_columns(general, k, w, a, e, n, identity, m, exact, u(1, k + 1), n, au, eu, n, perturbed)
        call add_product(k, w, -one, eu, n, gain, .false., y)
      end if
      do j = 1, w
        call absorb_column(k, u, n, y(1, j))
      end do
      last = k
    end do
    status = merge(factor_perturbed, 0, perturbed)
  end subroutine hammarling

  !> X := T⁻¹·X for an upper triangular T of order w.
  pure subroutine divide_block(w, t, ldt, x)
    integer, intent(in) :: w, ldt !< the order, 1 or 2, and the leading dimension
    real(dp), intent(in) :: t(ldt, *) !< the divisor
    real(dp), intent(inout) :: x(2, 2) !< w×w

    x(w, 1:w) = x(w, 1:w)/t(w, w)
    if (w == 2) x(1, :) = (x(1, :) - t(1, 2)*x(2, :))/t(1, 1)
  end subroutine divide_block

  !> Y := Y + factor·X·op(S) for a small S.
  pure subroutine add_product(k, w, factor, x, ld, s, transposed, y)
    integer, intent(in) :: k, w, ld !< X and Y are k×w with this leading dimension
    real(dp), intent(in) :: factor, x(ld, *), s(2, 2) !< the factors
    logical, intent(in) :: transposed !< whether op transposes
    real(dp), intent(inout) :: y(ld, *) !< the sum

    integer :: i, j
    real(dp) :: weight

    do j = 1, w
      do i = 1, w
        weight = factor*merge(s(j, i), s(i, j), transposed)
        y(1:k, j) = y(1:k, j) + weight*x(1:k, i)
      end do
    end do
  end subroutine add_product

  !> Updates the triangular B so that B·Bᵀ grows by y·yᵀ. The first zero column of B takes up all that is left of y, so
  !> the work is proportional to the rank.
  subroutine absorb_column(k, b, ldb, y)
    integer, intent(in) :: k, ldb !< the order and the leading dimension
    real(dp), intent(inout) :: b(ldb, *) !< upper triangular
    real(dp), intent(inout) :: y(k) !< destroyed

    integer :: j
    real(dp) :: c, s, r

    do j = k, 1, -1
      if (abs(y(j)) <= zero) cycle
      call dlartg(b(j, j), y(j), c, s, r)
      b(j, j) = r
      call drot(j - 1, b(1, j), 1, y, 1, c, s)
    end do
  end subroutine absorb_column

end module lyapunov_factors
