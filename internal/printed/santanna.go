package printed

import "slices"

// table31 holds Sant'Anna's (2015) bias, root mean squared error and coverage, by process, for 0, 10 and 30% censored at each
// of n = 100, 300 and 1,000.
var table31 = [3][3][9]float64{
	{
		{-0.0339, -0.0259, -0.0280, -0.0038, -0.0124, -0.0075, -0.0146, -0.0128, -0.0116},
		{0.7891, 0.8464, 0.9810, 0.4419, 0.4655, 0.5799, 0.2438, 0.2585, 0.3129},
		{0.939, 0.940, 0.954, 0.935, 0.941, 0.949, 0.938, 0.939, 0.952},
	},
	{
		{-0.0186, -0.0327, -0.0853, -0.0042, -0.0116, -0.0312, -0.0004, -0.0014, -0.0077},
		{0.4994, 0.5487, 0.6845, 0.2721, 0.2881, 0.3597, 0.1487, 0.1580, 0.2039},
		{0.929, 0.937, 0.927, 0.938, 0.951, 0.954, 0.952, 0.949, 0.929},
	},
	{
		{-0.0294, -0.0152, 0.0240, -0.0077, 0.0000, -0.0342, -0.0076, 0.0003, 0.0326},
		{0.7907, 0.8678, 1.0627, 0.4395, 0.4706, 0.5787, 0.2419, 0.2580, 0.3166},
		{0.942, 0.940, 0.947, 0.944, 0.938, 0.943, 0.924, 0.945, 0.947},
	},
}

// CensoredColumn is the place of a setting in Tables 2.1 and 3.1 of Sant'Anna (2015).
func CensoredColumn(n int, censored float64) (column int, tabled bool) {
	size, share := slices.Index([]int{100, 300, 1000}, n), slices.Index([]float64{0, 0.1, 0.3}, censored)
	return 3*size + share, size >= 0 && share >= 0
}

// KMGMMAccuracy returns the figures of Sant'Anna (2015, Table 3.1) for a setting, if it has them. The coverage is that
// of 95% bootstrap intervals.
func KMGMMAccuracy(process, n int, censored float64) (bias, rmse, coverage float64, tabled bool) {
	column, tabled := CensoredColumn(n, censored)
	if !tabled || process < 1 || process > len(table31) {
		return 0, 0, 0, false
	}
	rows := table31[process-1]
	return rows[0][column], rows[1][column], rows[2][column], true
}
