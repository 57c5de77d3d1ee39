!> The eigenvalues of the Hamiltonian matrix H = [A 0; 0 −Aᵀ] − U·V, with A upper Hessenberg, from those of H², which has
!> each of their squares twice (Van Loan 1984). The Krylov spaces of H² are isotropic, so n steps of Arnoldi's method give
!> an n×n Hessenberg matrix with each square once (Mehrmann and Watkins 2001). That takes less than half the work of the
!> QR algorithm on H, at the price of an error ε·‖H‖²/|λ| in λ.
module squared_hamiltonian
  use hessenberg_response, only: fill_probe
  use lapack, only: dgemm, dgemv, dnrm2
  use model_forms, only: hessenberg_eigenvalues
  use numeric_constants, only: dp, eps, zero, half, one
  implicit none
  private
  public :: eigenvalues_by_squaring

contains

  subroutine eigenvalues_by_squaring(n, k, a, u, ldu, v, ldv, wr, wi, failed)
    integer, intent(in) :: n, k, ldu, ldv !< the order of A, the columns of U, and the leading dimensions
    real(dp), intent(in) :: a(n, n), u(ldu, k), v(ldv, 2*n) !< the parts of H, whose norm is near 1
    real(dp), intent(out) :: wr(2*n), wi(2*n) !< λ, and then −λ
    logical, intent(out) :: failed !< the QR iteration did not converge

    real(dp), allocatable :: basis(:, :), t(:, :), vt(:, :)
    real(dp) :: w(2*n), image(2*n), covered(n), dropped(n), length, none(1), root
    integer :: i, j

    allocate (basis(2*n, n), t(n, n), vt(2*n, k))
    do j = 1, k
      vt(:, j) = v(j, :)
    end do
    t = zero
    covered = zero
    call fill_probe(2*n, w)
    length = dnrm2(2*n, w, 1)
    do j = 1, n
      basis(:, j) = w*(one/length)
      covered = covered + basis(1:n, j)**2 + basis(n + 1:, j)**2
      call multiply(basis(1, j), image)
      call multiply(image, w)
      call orthogonalize(j, t(1, j))
      if (j == n) exit
      t(j + 1, j) = length
      if (length > zero) cycle
      ! The space is invariant. The next one starts from the unit vector that lies furthest outside it.
      do i = 1, n - 1
        if (all(covered(i) <= covered)) exit
      end do
      w = zero
      w(i) = one
      dropped = zero
      call orthogonalize(j, dropped)
    end do

    call hessenberg_eigenvalues(.true., n, t, n, none, 1, wr, wi, failed)
    do j = 1, n
      root = sqrt(half*(hypot(wr(j), wi(j)) + abs(wr(j))))
      length = half*wi(j)/max(root, tiny(one))
      wi(j) = merge(length, sign(root, wi(j)), wr(j) >= zero)
      wr(j) = merge(root, abs(length), wr(j) >= zero)
    end do
    wr(n + 1:) = -wr(1:n)
    wi(n + 1:) = -wi(1:n)

  contains

    !> y = H·x.
    subroutine multiply(x, y)
      real(dp), intent(in) :: x(2*n) !< x
      real(dp), intent(out) :: y(2*n) !< y

      integer, parameter :: panel = 32
      real(dp) :: signals(k)
      integer :: first, width, height

      call dgemv('T', 2*n, k, one, vt, 2*n, x, 1, zero, signals, 1)
      call dgemv('N', 2*n, k, -one, u, ldu, signals, 1, zero, y, 1)
      do first = 1, n, panel
        width = min(panel, n - first + 1)
        height = min(first + width, n)
        call dgemv('N', height, width, one, a(1, first), n, x(first), 1, one, y, 1)
        call dgemv('T', height, width, -one, a(1, first), n, x(n + 1), 1, one, y(n + first), 1)
      end do
    end subroutine multiply

    !> Makes w orthogonal to the basis and to J times it, by repeated Gram–Schmidt steps. Its length is 0 if only noise is left.
    subroutine orthogonalize(columns, coefficients)
      integer, intent(in) :: columns !< the size of the basis
      real(dp), intent(inout) :: coefficients(columns) !< the components that are taken out are added to these

      integer, parameter :: most_passes = 4
      real(dp) :: components(columns, 2), both(2*n, 2), parts(2*n, 2), before, given
      integer :: pass

      given = dnrm2(2*n, w, 1)
      length = given
      do pass = 1, most_passes
        before = length
        ! Only rounding errors give w components along J times the basis, so the first pass leaves them.
        if (pass == 1) then
          call dgemv('T', 2*n, columns, one, basis, 2*n, w, 1, zero, components, 1)
          call dgemv('N', 2*n, columns, -one, basis, 2*n, components, 1, one, w, 1)
        else
          both(:, 1) = w
          both(1:n, 2) = w(n + 1:)
          both(n + 1:, 2) = -w(1:n)
          call dgemm('T', 'N', columns, 2, 2*n, one, basis, 2*n, both, 2*n, zero, components, columns)
          call dgemm('N', 'N', 2*n, 2, columns, one, basis, 2*n, components, columns, zero, parts, 2*n)
          w(1:n) = w(1:n) - (parts(1:n, 1) - parts(n + 1:, 2))
          w(n + 1:) = w(n + 1:) - (parts(n + 1:, 1) + parts(1:n, 2))
        end if
        coefficients = coefficients + components(:, 1)
        length = dnrm2(2*n, w, 1)
        if (length <= eps*given + tiny(one)/eps) exit
        if (pass > 1 .and. length > 0.7_dp*before) return
      end do
      length = zero
    end subroutine orthogonalize

  end subroutine eigenvalues_by_squaring

end module squared_hamiltonian
