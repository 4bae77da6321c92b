package qcqp

// band is a symmetric matrix whose element (i, i+k) is band[i][k]. Like a
// vector, it ends in Width-1 rows of padding.
type band []window

// lostPivot is the share of its diagonal element below which a pivot is only
// rounding error.
const lostPivot = 1e-14

// addOuter adds weight*a*aᵀ, where a starts at the variable first.
func (b band) addOuter(first int, weight float64, a *window) {
	m := (*[Width]window)(b[first:])
	a0 := a[0]
	a1 := a[1]
	a2 := a[2]
	a3 := a[3]
	a4 := a[4]
	a5 := a[5]
	if a0 != 0 {
		w := weight * a0
		m[0][0] += w * a0
		m[0][1] += w * a1
		m[0][2] += w * a2
		m[0][3] += w * a3
		m[0][4] += w * a4
		m[0][5] += w * a5
	}
	if a1 != 0 {
		w := weight * a1
		m[1][0] += w * a1
		m[1][1] += w * a2
		m[1][2] += w * a3
		m[1][3] += w * a4
		m[1][4] += w * a5
	}
	if a2 != 0 {
		w := weight * a2
		m[2][0] += w * a2
		m[2][1] += w * a3
		m[2][2] += w * a4
		m[2][3] += w * a5
	}
	if a3 != 0 {
		w := weight * a3
		m[3][0] += w * a3
		m[3][1] += w * a4
		m[3][2] += w * a5
	}
	m[4][0] += weight * a4 * a4
	m[4][1] += weight * a4 * a5
	m[5][0] += weight * a5 * a5
}

// cholesky is a band matrix as L*D*Lᵀ. Row i holds 1/D(i), and then the part
// of column i of L that lies below its unit diagonal.
type cholesky []window

// factorize sets c to the factors of b. A pivot lost to rounding is raised to
// the size of that error, which only shortens the step in its direction.
func (c cholesky) factorize(b band) {
	copy(c, b)
	for i := range len(c) - (Width - 1) {
		column := c[i]
		inverse := 1 / max(column[0], lostPivot*b[i][0])
		band(c).addOuter(i, -inverse, &column)
		c[i] = window{inverse}
		column[0] = 0
		addScaled(&c[i], inverse, &column)
	}
}

// solve replaces v with the solution of L*D*Lᵀ*x = v.
func (c cholesky) solve(v vector) {
	n := len(c) - (Width - 1)
	for i := range n {
		y := v[i]
		addScaled(v.from(i), -y, &c[i])
		v[i] = y * c[i][0]
	}
	for i := n - 1; i >= 0; i-- {
		l := &c[i]
		x := v.from(i)
		x[0] = x[0] - l[5]*x[5] - l[4]*x[4] - l[3]*x[3] - l[2]*x[2] - l[1]*x[1]
	}
}
