!> The diagonal step of Hammarling's method. For a stable A of order 1 or 2 it finds an upper triangular U, and M and
!> N in input-normal form, without inverting U, which may be singular:
!>
!>   A·U = U·M,   B = U·N,   M + Mᵀ + N·Nᵀ = 0 (continuous)   or   M·Mᵀ + N·Nᵀ = I (discrete).
!>
!> U·Uᵀ is then the Gramian of (A, B).
module input_normal_blocks
  use numeric_constants, only: dp, zero, one, two
  use lapack, only: dlanv2, dlartg
  implicit none
  private
  public :: normalize_block, orthogonal_complement

contains

  subroutine normalize_block(discrete, w, a, b, u, m, n, distance)
    logical, intent(in) :: discrete !< the kind of Gramian
    integer, intent(in) :: w !< the order; all matrices are w×w
    real(dp), intent(in) :: a(2, 2), b(2, 2) !< the pair
    real(dp), intent(out) :: u(2, 2), m(2, 2), n(2, 2) !< as in the module's header, if A is stable
    real(dp), intent(out) :: distance !< of the eigenvalues from the boundary; positive if A is stable

    real(dp) :: root

    u = zero
    m = zero
    n = zero
    if (w == 2) then
      call normalize_pair(discrete, a, b, u, m, n, distance)
      return
    end if
    distance = merge(one - abs(a(1, 1)), -a(1, 1), discrete)
    if (.not. distance > zero) return
    root = sqrt(distance)*sqrt(merge(one + abs(a(1, 1)), two, discrete))
    u(1, 1) = abs(b(1, 1))/root
    m(1, 1) = a(1, 1)
    n(1, 1) = sign(root, b(1, 1))
  end subroutine normalize_block

  !> The Schwarz form (continuous) or the lattice form (discrete) (F, g·e₁) of A's characteristic polynomial is input
  !> normal. It gives a 2×4 factor Z = [Z₁ Z₂] in closed form, with A·Z = Z·(F ⊗ I) and B = g·Z₁; rotations compress Z.
  subroutine normalize_pair(discrete, a, b, u, m, n, distance)
    logical, intent(in) :: discrete !< the kind of Gramian
    real(dp), intent(in) :: a(2, 2), b(2, 2) !< the pair
    real(dp), intent(inout) :: u(2, 2), m(2, 2), n(2, 2) !< zero on entry
    real(dp), intent(out) :: distance !< as for `normalize_block`

    real(dp) :: s(2, 2), f(2, 2), z(6, 4), re1, im1, re2, im2, cs, sn, g, det, shift, divisor, rotated(2), next(2)
    integer :: i, j, k, l

    ! In the standard Schur form of A, the formulas below are free of cancellation.
    s = a
    call dlanv2(s(1, 1), s(1, 2), s(2, 1), s(2, 2), re1, im1, re2, im2, cs, sn)
    distance = merge(one - max(hypot(re1, im1), abs(re2)), -max(re1, re2), discrete)
    if (.not. distance > zero) return
    if (discrete) then
      det = re1*re2 + im1**2
      g = sqrt(max(distance, one - det)*(one + det))
      divisor = sqrt((one - re1)*(one - re2) + im1**2)*sqrt((one + re1)*(one + re2) + im1**2)/(one + det)
      f(2, 2) = (re1 + re2)/(one + det)
      f(1, 1) = det*f(2, 2)
      f(1, 2) = -det*divisor
    else
      g = sqrt(two)*sqrt(-re1 - re2)
      divisor = hypot(sqrt(-re1)*sqrt(-re2), im1)
      f(2, 2) = zero
      f(1, 1) = re1 + re2
      f(1, 2) = -divisor
    end if
    f(2, 1) = divisor
    shift = f(1, 1)

    ! Rows 3 to 6 of z collect the rotations.
    z = zero
    do j = 1, 2
      z(1:2, j) = b(:, j)/g
      rotated(1) = cs*z(1, j) + sn*z(2, j)
      rotated(2) = cs*z(2, j) - sn*z(1, j)
      next(1) = ((s(1, 1) - shift)/divisor)*rotated(1) + (s(1, 2)/divisor)*rotated(2)
      next(2) = (s(2, 1)/divisor)*rotated(1) + ((s(2, 2) - shift)/divisor)*rotated(2)
      z(1, 2 + j) = cs*next(1) - sn*next(2)
      z(2, 2 + j) = sn*next(1) + cs*next(2)
    end do
    call compress_columns(2, z)
    u = z(1:2, 3:4)
    do j = 1, 2
      n(:, j) = g*z(2 + j, 3:4)
      do i = 1, 2
        do l = 1, 2
          do k = 1, 2
            m(i, j) = m(i, j) + f(k, l)*(z(2*k + 1, 2 + i)*z(2*l + 1, 2 + j) + z(2*k + 2, 2 + i)*z(2*l + 2, 2 + j))
          end do
        end do
      end do
    end do
  end subroutine normalize_pair

  !> An orthonormal basis [K₁; K₂] of the nullspace of [M N], whose rows are orthonormal.
  subroutine orthogonal_complement(w, m, n, k1, k2)
    integer, intent(in) :: w !< all matrices are w×w
    real(dp), intent(in) :: m(2, 2), n(2, 2) !< the rows
    real(dp), intent(out) :: k1(2, 2), k2(2, 2) !< the basis

    real(dp) :: z(6, 4)

    z = zero
    z(1:w, 1:w) = m(1:w, 1:w)
    z(1:w, w + 1:2*w) = n(1:w, 1:w)
    call compress_columns(w, z)
    k1(1:w, 1:w) = z(3:2 + w, 1:w)
    k2(1:w, 1:w) = z(3 + w:2 + 2*w, 1:w)
  end subroutine orthogonal_complement

  !> Z·V = [0 R] for a w×2w matrix Z, with V orthogonal and R upper triangular.
  subroutine compress_columns(w, z)
    integer, intent(in) :: w !< 1 or 2
    real(dp), intent(inout) :: z(6, 4) !< Z and zeros; then [0 R], and V from row 3 on

    integer :: i, j
    real(dp) :: c, s, r, held(6)

    do j = 1, 2*w
      z(2 + j, j) = one
    end do
    do i = w, 1, -1
      do j = 1, w + i - 1
        call dlartg(z(i, w + i), z(i, j), c, s, r)
        held = z(:, w + i)
        z(:, w + i) = c*held + s*z(:, j)
        z(:, j) = c*z(:, j) - s*held
        z(i, j) = zero
      end do
    end do
  end subroutine compress_columns

end module input_normal_blocks
