//go:build wasm && goexperiment.simd

package vertex

import "simd/archsimd"

// These are the twins of kernels.go. Go's wasm pays for each turn of a loop, so a block's eight pairs are written out.

type pair = archsimd.Float64x2

func load(values *block, k int) pair {
	return archsimd.LoadFloat64x2Array((*[2]float64)(values[k : k+2]))
}

func store(values *block, k int, x pair) { x.StoreArray((*[2]float64)(values[k : k+2])) }

func multiply(dst, matrix []float64, terms int, v []float64) {
	for i := 0; i < len(dst); i += blockRows {
		var s0, s1, s2, s3, s4, s5, s6, s7 pair
		place := i * terms
		for _, factor := range v {
			c, f := blockAt(matrix, place), archsimd.BroadcastFloat64x2(factor)
			s0, s1 = s0.Add(f.Mul(load(c, 0))), s1.Add(f.Mul(load(c, 2)))
			s2, s3 = s2.Add(f.Mul(load(c, 4))), s3.Add(f.Mul(load(c, 6)))
			s4, s5 = s4.Add(f.Mul(load(c, 8))), s5.Add(f.Mul(load(c, 10)))
			s6, s7 = s6.Add(f.Mul(load(c, 12))), s7.Add(f.Mul(load(c, 14)))
			place += blockRows
		}
		out := blockAt(dst, i)
		store(out, 0, s0)
		store(out, 2, s1)
		store(out, 4, s2)
		store(out, 6, s3)
		store(out, 8, s4)
		store(out, 10, s5)
		store(out, 12, s6)
		store(out, 14, s7)
	}
}

func accumulate(sums, matrix []float64, terms int, u []float64) {
	for i := 0; i < len(u); i += blockRows {
		w, place := blockAt(u, i), i*terms
		w0, w1, w2, w3 := load(w, 0), load(w, 2), load(w, 4), load(w, 6)
		w4, w5, w6, w7 := load(w, 8), load(w, 10), load(w, 12), load(w, 14)
		for j := range sums {
			c := blockAt(matrix, place)
			front := w0.Mul(load(c, 0)).Add(w1.Mul(load(c, 2))).Add(w2.Mul(load(c, 4)).Add(w3.Mul(load(c, 6))))
			back := w4.Mul(load(c, 8)).Add(w5.Mul(load(c, 10))).Add(w6.Mul(load(c, 12)).Add(w7.Mul(load(c, 14))))
			sum := front.Add(back)
			sums[j] += sum.GetElem(0) + sum.GetElem(1)
			place += blockRows
		}
	}
}

func subtract(residual []float64, step float64, rise []float64) {
	f := archsimd.BroadcastFloat64x2(step)
	for i := 0; i < len(residual); i += blockRows {
		r, a := blockAt(residual, i), blockAt(rise, i)
		store(r, 0, load(r, 0).Sub(f.Mul(load(a, 0))))
		store(r, 2, load(r, 2).Sub(f.Mul(load(a, 2))))
		store(r, 4, load(r, 4).Sub(f.Mul(load(a, 4))))
		store(r, 6, load(r, 6).Sub(f.Mul(load(a, 6))))
		store(r, 8, load(r, 8).Sub(f.Mul(load(a, 8))))
		store(r, 10, load(r, 10).Sub(f.Mul(load(a, 10))))
		store(r, 12, load(r, 12).Sub(f.Mul(load(a, 12))))
		store(r, 14, load(r, 14).Sub(f.Mul(load(a, 14))))
	}
}

// signsAt returns the sign bits of a pair, each moved to bit k of its lane.
func signsAt(x pair, k uint64) archsimd.Uint64x2 { return x.ToBits().ShiftAllRight(63).ShiftAllLeft(k) }

func crossings(b *band, from int, inverseBound, least float64) (first int, rows uint) {
	bound, floor := archsimd.BroadcastFloat64x2(inverseBound), archsimd.BroadcastFloat64x2(least)
	for first = from; first < len(b.rise); first += blockRows {
		a, r, s := blockAt(b.rise, first), blockAt(b.residual, first), blockAt(b.side, first)
		signs := signsAt(floor.Sub(load(s, 0).Mul(load(a, 0).Sub(bound.Mul(load(r, 0))))), 0)
		signs = signs.Or(signsAt(floor.Sub(load(s, 2).Mul(load(a, 2).Sub(bound.Mul(load(r, 2))))), 2))
		signs = signs.Or(signsAt(floor.Sub(load(s, 4).Mul(load(a, 4).Sub(bound.Mul(load(r, 4))))), 4))
		signs = signs.Or(signsAt(floor.Sub(load(s, 6).Mul(load(a, 6).Sub(bound.Mul(load(r, 6))))), 6))
		signs = signs.Or(signsAt(floor.Sub(load(s, 8).Mul(load(a, 8).Sub(bound.Mul(load(r, 8))))), 8))
		signs = signs.Or(signsAt(floor.Sub(load(s, 10).Mul(load(a, 10).Sub(bound.Mul(load(r, 10))))), 10))
		signs = signs.Or(signsAt(floor.Sub(load(s, 12).Mul(load(a, 12).Sub(bound.Mul(load(r, 12))))), 12))
		signs = signs.Or(signsAt(floor.Sub(load(s, 14).Mul(load(a, 14).Sub(bound.Mul(load(r, 14))))), 14))
		if rows = uint(signs.GetElem(0) | signs.GetElem(1)<<1); rows != 0 {
			break
		}
	}
	return first, rows
}
