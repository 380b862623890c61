//go:build wasm && goexperiment.simd

package linear

import "simd/archsimd"

// These are the twins of blocks.go, on two rows at a time.

func load(values *block, i int) archsimd.Float64x2 {
	return archsimd.LoadFloat64x2Array((*[2]float64)(values[i : i+2]))
}

func store(values *block, i int, x archsimd.Float64x2) { x.StoreArray((*[2]float64)(values[i : i+2])) }

func addBlockProducts(dst []float64, columns [][]float64, v, weights []float64, from, to int) {
	dst = dst[:len(columns)]
	for i := from; i < to; i += blockRows {
		x := blockAt(v, i)
		x0, x1, x2, x3 := load(x, 0), load(x, 2), load(x, 4), load(x, 6)
		x4, x5, x6, x7 := load(x, 8), load(x, 10), load(x, 12), load(x, 14)
		if weights != nil {
			w := blockAt(weights, i)
			x0, x1, x2, x3 = x0.Mul(load(w, 0)), x1.Mul(load(w, 2)), x2.Mul(load(w, 4)), x3.Mul(load(w, 6))
			x4, x5, x6, x7 = x4.Mul(load(w, 8)), x5.Mul(load(w, 10)), x6.Mul(load(w, 12)), x7.Mul(load(w, 14))
		}
		for j, column := range columns {
			c := blockAt(column, i)
			front := x0.Mul(load(c, 0)).Add(x1.Mul(load(c, 2))).Add(x2.Mul(load(c, 4)).Add(x3.Mul(load(c, 6))))
			back := x4.Mul(load(c, 8)).Add(x5.Mul(load(c, 10))).Add(x6.Mul(load(c, 12)).Add(x7.Mul(load(c, 14))))
			sum := front.Add(back)
			dst[j] += sum.GetElem(0) + sum.GetElem(1)
		}
	}
}

func accumulateBlocks(v []float64, scale float64, columns [][]float64, amounts []float64) {
	amounts = amounts[:len(columns)]
	for i := 0; i < len(v); i += blockRows {
		x := blockAt(v, i)
		x0, x1, x2, x3 := load(x, 0), load(x, 2), load(x, 4), load(x, 6)
		x4, x5, x6, x7 := load(x, 8), load(x, 10), load(x, 12), load(x, 14)
		for j, column := range columns {
			c, a := blockAt(column, i), archsimd.BroadcastFloat64x2(scale*amounts[j])
			x0, x1, x2, x3 = x0.Add(a.Mul(load(c, 0))), x1.Add(a.Mul(load(c, 2))), x2.Add(a.Mul(load(c, 4))), x3.Add(a.Mul(load(c, 6)))
			x4, x5, x6, x7 = x4.Add(a.Mul(load(c, 8))), x5.Add(a.Mul(load(c, 10))), x6.Add(a.Mul(load(c, 12))), x7.Add(a.Mul(load(c, 14)))
		}
		store(x, 0, x0)
		store(x, 2, x1)
		store(x, 4, x2)
		store(x, 6, x3)
		store(x, 8, x4)
		store(x, 10, x5)
		store(x, 12, x6)
		store(x, 14, x7)
	}
}
