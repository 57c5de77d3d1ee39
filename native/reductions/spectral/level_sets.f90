!> The frequencies at which a singular value of G equals a level γ. They are the eigenvalues on the stability boundary of
!>   λE·x = A·x + B·u,   λEᵀ·z = −Aᵀ·z − Cᵀ·v,   γ·v = C·x + D·u,   γ·u = Bᵀ·z + Dᵀ·v    (continuous time),
!>   λE·x = A·x + B·u,   λAᵀ·z = Eᵀ·z − Cᵀ·v,    γ·v = C·x + D·u,   γ·u = λBᵀ·z + Dᵀ·v   (discrete time).
!> u and v are removed by an orthogonal compression (Benner, Sima and Voigt 2012), which stays accurate when γ is close
!> to a singular value of D; where it is safe, they are eliminated to leave a Hamiltonian matrix (Boyd et al. 1989).
module level_sets
  use lapack, only: dgemm, dgeqrf, dgesv, dlange, dormqr
  use model_forms, only: workspace_for
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, eps, zero, one
  use pencil_spectra, only: find_eigenvalues
  use squared_hamiltonian, only: eigenvalues_by_squaring
  implicit none
  private
  public :: level_crossings, to_half_plane

  real(dp), parameter :: safe_growth = 1e3_dp !< how much the elimination of u and v may magnify rounding errors
  real(dp), parameter :: safe_blur = 1e-4_dp !< the share of the finest detail that the errors of squaring may reach

contains

  !> Takes the logarithm of points, so that the unit circle becomes the imaginary axis.
  elemental subroutine to_half_plane(re, im)
    real(dp), intent(inout) :: re, im !< a point

    real(dp) :: radius

    radius = max(hypot(re, im), tiny(one))
    im = atan2(merge(im, zero, abs(im) > zero), re)
    re = log(radius)
  end subroutine to_half_plane

  !> A generous list: every eigenvalue that rounding errors may have moved off the boundary is in it.
  subroutine level_crossings(discrete, standard, n, m, p, a, e, b, c, d, gain_of_d, finest, level, count, omegas, failed)
    logical, intent(in) :: discrete, standard !< the time domain, and whether E is the identity
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
    real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model in Hessenberg form, with ‖A‖ and ‖E‖ near 1
    real(dp), intent(in) :: gain_of_d, level !< ‖D‖₂, and γ > 0
    real(dp), intent(in) :: finest !< the least |λ·Re λ| of a pole λ: the finest detail of the gain, as a function of ω²
    integer, intent(out) :: count !< the number of frequencies
    real(dp), intent(out) :: omegas(2*n) !< the frequencies
    logical, intent(out) :: failed !< the eigenvalue iteration did not converge

    real(dp), allocatable :: f(:, :), g(:, :), signals(:, :)
    real(dp) :: wr(2*n), wi(2*n), norm_a, norm_b, norm_c, of_b, of_c, spread
    integer :: j, k, rows

    rows = 2*n + p + m
    norm_a = frobenius_norm(n, n, a, n)
    norm_b = frobenius_norm(n, m, b, n)
    norm_c = frobenius_norm(p, n, c, p)
    of_b = sqrt(norm_c)/sqrt(norm_b)/sqrt(level)
    of_c = sqrt(norm_b)/sqrt(norm_c)/sqrt(level)

    ! The equations are f·(x, z) + signals·(u, v) = λ·g·(x, z), for G/γ.
    allocate (f(rows, 2*n), signals(rows, m + p))
    f = zero
    signals = zero
    f(1:n, 1:n) = a
    f(2*n + 1:2*n + p, 1:n) = of_c*c
    signals(1:n, 1:m) = of_b*b
    signals(2*n + 1:2*n + p, 1:m) = d/level
    do j = 1, p
      signals(n + 1:2*n, m + j) = -of_c*c(j, :)
      signals(2*n + p + 1:rows, m + j) = d(j, :)/level
      signals(2*n + j, m + j) = -one
    end do
    do j = 1, m
      signals(2*n + p + j, j) = -one
    end do
    if (.not. discrete) then
      do j = 1, n
        f(n + 1:2*n, n + j) = -a(j, :)
        f(2*n + p + 1:rows, n + j) = of_b*b(j, :)
      end do
    end if

    if (standard .and. .not. discrete .and. max(one, (of_b*norm_b)**2/norm_a) < safe_growth*(one - gain_of_d/level)) then
      call solve_hamiltonian()
    else
      call solve_pencil()
    end if
    count = 0
    if (failed) return
    if (discrete) call to_half_plane(wr, wi)
    spread = merge(1e-2_dp, 1e-7_dp, discrete)
    do k = 1, 2*n
      if (wi(k) < zero .or. abs(wr(k)) > merge(one, 1e150_dp, discrete)) cycle
      ! An eigenvalue that is truly off the boundary has a mirror image. Of a pair close to it, one is enough.
      if (wr(k) < zero .or. wr(k) > spread + 0.05_dp*wi(k)) then
        if (any(abs(wr + wr(k)) + abs(wi - wi(k)) < 1e-2_dp*abs(wr(k)))) cycle
      end if
      count = count + 1
      omegas(count) = wi(k)
      if (.not. discrete .and. wi(k) <= zero) omegas(count) = abs(wr(k))
    end do

  contains

    subroutine solve_hamiltonian()
      real(dp) :: none(1), norm
      integer :: pivots(m + p), info

      call dgesv(m + p, 2*n, signals(2*n + 1, 1), rows, pivots, f(2*n + 1, 1), rows, info)
      norm = min(norm_a, sqrt(dlange('1', n, n, a, n, wr)*dlange('I', n, n, a, n, wr)))
      norm = norm + frobenius_norm(2*n, m + p, signals, rows)*frobenius_norm(m + p, 2*n, f(2*n + 1, 1), rows)
      if (eps*norm**2 < safe_blur*finest) then
        call eigenvalues_by_squaring(n, m + p, a, signals, rows, f(2*n + 1, 1), rows, wr, wi, failed)
        return
      end if
      call dgemm('N', 'N', 2*n, 2*n, m + p, -one, signals, rows, f(2*n + 1, 1), rows, one, f, rows)
      call find_eigenvalues(.true., .false., 2*n, f, rows, none, 1, wr, wi, failed)
    end subroutine solve_hamiltonian

    subroutine solve_pencil()
      real(dp), allocatable :: work(:)
      real(dp) :: tau(m + p), row(n)
      integer :: i, top, info

      allocate (g(rows, 2*n))
      g = zero
      do i = 1, n
        if (standard) g(i, i) = one
        if (.not. standard) g(1:n, i) = e(:, i)
      end do
      do i = 1, n
        ! An assignment within g would copy all of it each time.
        row = g(i, 1:n)
        if (discrete) then
          f(n + 1:2*n, n + i) = row
          g(n + 1:2*n, n + i) = a(i, :)
          g(2*n + p + 1:rows, n + i) = -of_b*b(i, :)
        else
          g(n + 1:2*n, n + i) = row
        end if
      end do
      top = m + p + 1
      allocate (work(workspace_for(rows)))
      call dgeqrf(rows, m + p, signals, rows, tau, work, size(work), info)
      call dormqr('L', 'T', rows, 2*n, m + p, signals, rows, tau, f, rows, work, size(work), info)
      call dormqr('L', 'T', rows, 2*n, m + p, signals, rows, tau, g, rows, work, size(work), info)
      call find_eigenvalues(.false., .false., 2*n, f(top, 1), rows, g(top, 1), rows, wr, wi, failed)
    end subroutine solve_pencil

  end subroutine level_crossings

end module level_sets
