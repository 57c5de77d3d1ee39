!> Solves A·R − L·B = scale·C, D·R − L·E = scale·F, or the transposed system Aᵀ·R + Dᵀ·L = scale·C,
!> R·Bᵀ + L·Eᵀ = −scale·F, and estimates the separation Dif of the two pencils (Kågström and Westin 1989).
subroutine sb04od(reduce, trans, jobd, m, n, a, lda, b, ldb, c, ldc, d, ldd, e, lde, f, ldf, scale, dif, &
                  p, ldp, q, ldq, u, ldu, v, ldv, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use lapack, only: dlaset, dtgsyl, lsame, xerbla
  use coupled_sylvester, only: solve_coupled_sylvester
  use equation_matrices, only: is_quasi_triangular, transform_both_sides
  use real_schur_forms, only: pencil_schur_form
  implicit none
  character, intent(in) :: reduce !< the pairs to bring to Schur form: 'R' both, 'A' (A, D), 'B' (B, E), 'N' neither
  character, intent(in) :: trans !< 'N' the first system, 'T' the transposed one
  character, intent(in) :: jobd !< 'N' solve; '1', '2' estimate Dif in the 1- or Frobenius norm; 'D', 'F' solve and do that
  integer, intent(in) :: m, n !< R and L are m×n
  integer, intent(in) :: lda, ldb, ldc, ldd, lde, ldf, ldp, ldq, ldu, ldv, ldwork !< the leading dimensions; DWORK's length
  real(dp), intent(inout) :: a(lda, *), d(ldd, *) !< Pᵀ·A·Q and Pᵀ·D·Q, on exit
  real(dp), intent(inout) :: b(ldb, *), e(lde, *) !< Uᵀ·B·V and Uᵀ·E·V, on exit
  real(dp), intent(inout) :: c(ldc, *), f(ldf, *) !< C and F, then R and L
  real(dp), intent(out) :: scale !< at most 1, against overflow
  real(dp), intent(out) :: dif !< the estimate
  real(dp), intent(out) :: p(ldp, *), q(ldq, *), u(ldu, *), v(ldv, *) !< orthogonal, for the pairs that are reduced
  integer, intent(out) :: iwork(*) !< m + n + 6 entries
  real(dp), intent(out) :: dwork(*) !< not needed
  integer, intent(out) :: info !< 1: QZ failed; 2: A or B is not quasi-triangular; 3: the pairs share an eigenvalue

  real(dp), allocatable :: left(:, :, :), right(:, :, :), trial(:, :, :)
  real(dp) :: unused_scale
  logical :: reduce_a, reduce_b, transposed, want_solution, perturbed
  integer :: estimator

  reduce_a = lsame(reduce, 'R') .or. lsame(reduce, 'A')
  reduce_b = lsame(reduce, 'R') .or. lsame(reduce, 'B')
  transposed = lsame(trans, 'T')
  want_solution = transposed .or. lsame(jobd, 'N') .or. lsame(jobd, 'D') .or. lsame(jobd, 'F')
  estimator = 0
  if (lsame(jobd, '1') .or. lsame(jobd, 'D')) estimator = 3
  if (lsame(jobd, '2') .or. lsame(jobd, 'F')) estimator = 4
  info = 0
  if (ldwork < 1) info = -30
  if (ldv < merge(max(1, n), 1, reduce_b)) info = -27
  if (ldu < merge(max(1, n), 1, reduce_b)) info = -25
  if (ldq < merge(max(1, m), 1, reduce_a)) info = -23
  if (ldp < merge(max(1, m), 1, reduce_a)) info = -21
  if (ldf < max(1, m)) info = -17
  if (lde < max(1, n)) info = -15
  if (ldd < max(1, m)) info = -13
  if (ldc < max(1, m)) info = -11
  if (ldb < max(1, n)) info = -9
  if (lda < max(1, m)) info = -7
  if (n < 0) info = -5
  if (m < 0) info = -4
  if (.not. want_solution .and. estimator == 0) info = -3
  if (.not. (transposed .or. lsame(trans, 'N'))) info = -2
  if (.not. (reduce_a .or. reduce_b .or. lsame(reduce, 'N'))) info = -1
  if (info /= 0) then
    call xerbla('SB04OD', -info)
    return
  end if

  scale = one
  dif = one
  dwork(1) = one
  if (m == 0 .or. n == 0) return
  allocate (left(m, m, 2), right(n, n, 2))
  call reduce_pair(reduce_a, m, a, lda, d, ldd, p, ldp, q, ldq, left)
  if (info == 0) call reduce_pair(reduce_b, n, b, ldb, e, lde, u, ldu, v, ldv, right)
  if (info /= 0) return

  if (transposed) then
    call transform(.false., 2, 2, c, ldc)
    call transform(.false., 1, 1, f, ldf)
    call dtgsyl('T', 0, m, n, a, lda, b, ldb, c, ldc, d, ldd, e, lde, f, ldf, scale, dif, dwork, 1, iwork, info)
  else if (want_solution) then
    call transform(.false., 1, 2, c, ldc)
    call transform(.false., 1, 2, f, ldf)
    call solve_coupled_sylvester(m, n, a, lda, b, ldb, c, ldc, d, ldd, e, lde, f, ldf, scale, perturbed)
    if (perturbed) info = 3
    if (estimator /= 0 .and. info == 0) then
      allocate (trial(m, n, 2))
      call dtgsyl('N', estimator, m, n, a, lda, b, ldb, trial(1, 1, 1), m, d, ldd, e, lde, trial(1, 1, 2), m, unused_scale, dif, &
                  dwork, 1, iwork, info)
    end if
  else
    call dtgsyl('N', estimator, m, n, a, lda, b, ldb, c, ldc, d, ldd, e, lde, f, ldf, scale, dif, dwork, 1, iwork, info)
  end if
  if (info /= 0) info = 3
  call transform(.true., merge(1, 2, transposed), 2, c, ldc)
  call transform(.true., 1, merge(2, 1, transposed), f, ldf)

contains

  subroutine reduce_pair(wanted, order, s, lds, t, ldt, x, ldx, y, ldy, both)
    logical, intent(in) :: wanted !< if not, the pair must be in Schur form
    integer, intent(in) :: order, lds, ldt, ldx, ldy !< the order and the leading dimensions
    real(dp), intent(inout) :: s(lds, *), t(ldt, *) !< the pair
    real(dp), intent(inout) :: x(ldx, *), y(ldy, *) !< the left and right transformations, if `wanted`
    real(dp), intent(out) :: both(order, order, 2) !< those two, or identities

    real(dp) :: alphar(order), alphai(order), beta(order)

    if (wanted) then
      call pencil_schur_form(.true., order, s, lds, t, ldt, x, ldx, y, ldy, alphar, alphai, beta, info)
      if (info /= 0) info = 1
      both(:, :, 1) = x(1:order, 1:order)
      both(:, :, 2) = y(1:order, 1:order)
    else
      if (.not. is_quasi_triangular(order, s, lds)) info = 2
      call dlaset('A', order, order, zero, one, both(1, 1, 1), order)
      call dlaset('A', order, order, zero, one, both(1, 1, 2), order)
    end if
  end subroutine reduce_pair

  subroutine transform(back, of_a, of_b, x, ldx)
    logical, intent(in) :: back !< as for `transform_both_sides`
    integer, intent(in) :: of_a, of_b, ldx !< for each pair, 1 its left and 2 its right transformation; the leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< m×n

    if (reduce_a .or. reduce_b) call transform_both_sides(back, m, n, left(1, 1, of_a), m, right(1, 1, of_b), n, x, ldx)
  end subroutine transform

end subroutine sb04od
