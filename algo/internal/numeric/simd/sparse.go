package simd

// Accelerated reports whether this processor runs the assembly.
func Accelerated() bool { return accelerated }

// Quad is up to four right-hand sides' entries in one row.
type Quad [4]float64

// Substitute overwrites x with the solution of L·D·Lᵀ·y = x. Column j of L has the values lower in
// the rows, both from start[j] to start[j+1], below a diagonal of ones. inverse is 1/D.
func Substitute(x []Quad, start, rows []int32, lower, inverse []float64) {
	if accelerated && len(rows) > 0 {
		substituteVector(&x[0], &start[:len(x)+1][0], &rows[0], &lower[:len(rows)][0], &inverse[:len(x)][0], len(x))
		return
	}
	for j := range x {
		a, b, c, d := x[j][0], x[j][1], x[j][2], x[j][3]
		values := lower[start[j]:]
		for k, r := range rows[start[j]:start[j+1]] {
			row, value := &x[r], values[k]
			row[0], row[1], row[2], row[3] = row[0]-value*a, row[1]-value*b, row[2]-value*c, row[3]-value*d
		}
	}
	for j := len(x) - 1; j >= 0; j-- {
		a, b, c, d := inverse[j]*x[j][0], inverse[j]*x[j][1], inverse[j]*x[j][2], inverse[j]*x[j][3]
		values := lower[start[j]:]
		for k, r := range rows[start[j]:start[j+1]] {
			row, value := &x[r], values[k]
			a, b, c, d = a-value*row[0], b-value*row[1], c-value*row[2], d-value*row[3]
		}
		x[j] = Quad{a, b, c, d}
	}
}

// Descend walks along a graph's edges from one of its nodes to the one whose row is nearest to the
// query. Rows are as long as the query, which is two or more times Lanes. Node i's neighbours are index[start[i]:start[i+1]].
func Descend(rows, query []float32, start, index []int32, from int32) int32 {
	dim := len(query)
	rows = rows[:(len(start)-1)*dim]
	if accelerated && len(index) > 0 {
		_ = start[from+1]
		return descendVector(&rows[0], &query[0], dim, &start[0], &index[0], from)
	}
	distance := func(i int32) (sum float32) {
		for c, x := range rows[int(i)*dim:][:dim] {
			sum += (x - query[c]) * (x - query[c])
		}
		return sum
	}
	best, nearest := from, distance(from)
	for from = -1; from != best; {
		from = best
		for _, j := range index[start[from]:start[from+1]] {
			if d := distance(j); d < nearest {
				best, nearest = j, d
			}
		}
	}
	return best
}
