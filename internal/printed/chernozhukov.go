// Package printed holds the tables of Monte Carlo results in the papers that are shown whole beside our own.
package printed

// Rates are the rejection rates that Chernozhukov (2002) prints for one setting, at the 5% level.
type Rates struct {
	N      int
	Tuning float64
	// ByEffect holds those at the effects 0, 0.2 and 0.5.
	ByEffect [3]float64
}

// ChernozhukovResampling returns the paper's Table 2, for its Smirnov statistic. The tuning constant is K.
func ChernozhukovResampling() []Rates {
	type rates = [3]float64
	return []Rates{
		{100, 5, rates{0.014, 0.348, 0.980}}, {100, 10, rates{0.026, 0.350, 0.954}}, {100, 0, rates{0.022, 0.316, 0.968}},
		{200, 5, rates{0.052, 0.752, 1}}, {200, 10, rates{0.059, 0.728, 1}}, {200, 0, rates{0.038, 0.728, 1}},
		{300, 5, rates{0.058, 0.910, 1}}, {300, 10, rates{0.058, 0.924, 1}}, {300, 0, rates{0.074, 0.918, 1}},
		{400, 5, rates{0.054, 0.980, 1}}, {400, 10, rates{0.064, 0.978, 1}}, {400, 0, rates{0.056, 0.970, 1}},
	}
}

// ChernozhukovKhmaladze returns the paper's Table 1, for the Khmaladze test of Koenker and Xiao (2002).
// The tuning constant is that test's bandwidth, as a multiple of Bofinger's.
func ChernozhukovKhmaladze() []Rates {
	type rates = [3]float64
	return []Rates{
		{100, 0.5, rates{0.101, 0.264, 0.898}}, {100, 0.6, rates{0.035, 0.211, 0.755}}, {100, 1, rates{0.016, 0.126, 0.641}},
		{200, 0.5, rates{0.070, 0.480, 0.988}}, {200, 0.6, rates{0.041, 0.406, 0.990}}, {200, 1, rates{0.022, 0.280, 0.964}},
		{300, 0.5, rates{0.062, 0.622, 0.998}}, {300, 0.6, rates{0.043, 0.665, 1}}, {300, 1, rates{0.029, 0.416, 0.998}},
		{400, 0.5, rates{0.043, 0.809, 1}}, {400, 0.6, rates{0.043, 0.809, 1}}, {400, 1, rates{0.035, 0.632, 1}},
	}
}
