package lab

import (
	"fmt"
	"math"

	"tauscope/core/count"
)

// A countSetting is one data-generating process of the paper.
type countSetting struct {
	process          CountProcess
	negativeBinomial bool
	effect           float64
}

// countSizes holds Tables 1.1 and 1.2 of Sant'Anna (2015), in percent at the 5% level: the classical test (0 where it
// has no degrees of freedom), then the transformed one with the identity, diagonal and Newey-West scalings.
var countSizes = []struct {
	countSetting
	n, s  int
	rates [4]float64
}{
	{countSetting{LastError, false, 0}, 100, 1, [4]float64{0, 5.41, 4.61, 5.96}},
	{countSetting{LastError, false, 0}, 100, 2, [4]float64{15.6, 4.79, 4.25, 7.06}},
	{countSetting{LastError, false, 0}, 100, 5, [4]float64{8.86, 4.20, 4.62, 7.84}},
	{countSetting{LastError, false, 0}, 100, 10, [4]float64{6.35, 3.70, 5.18, 7.64}},
	{countSetting{LastError, true, 0}, 100, 1, [4]float64{0, 4.23, 5.30, 5.87}},
	{countSetting{LastError, true, 0}, 100, 2, [4]float64{13.28, 3.83, 4.79, 6.79}},
	{countSetting{LastError, true, 0}, 100, 5, [4]float64{7.28, 3.65, 5.15, 7.97}},
	{countSetting{LastError, true, 0}, 100, 10, [4]float64{5.64, 3.25, 5.72, 7.91}},
	{countSetting{Latent, false, 0}, 100, 1, [4]float64{0, 4.54, 5.04, 6.18}},
	{countSetting{Latent, false, 0}, 100, 2, [4]float64{13.86, 3.99, 4.50, 7.05}},
	{countSetting{Latent, false, 0}, 100, 5, [4]float64{7.42, 3.37, 4.56, 7.98}},
	{countSetting{Latent, false, 0}, 100, 10, [4]float64{5.58, 3.36, 5.50, 7.64}},
	{countSetting{LastError, false, 0}, 300, 1, [4]float64{0, 6.16, 4.7, 3.47}},
	{countSetting{LastError, false, 0}, 300, 2, [4]float64{17.26, 6.07, 4.53, 3.45}},
	{countSetting{LastError, false, 0}, 300, 5, [4]float64{10.24, 5.85, 5.17, 3.14}},
	{countSetting{LastError, false, 0}, 300, 10, [4]float64{7.98, 5.29, 5.49, 2.46}},
	{countSetting{LastError, false, 0}, 300, 17, [4]float64{6.31, 4.31, 5.24, 1.59}},
	{countSetting{LastError, true, 0}, 300, 1, [4]float64{0, 5.21, 5.13, 3.48}},
	{countSetting{LastError, true, 0}, 300, 2, [4]float64{14.48, 4.81, 4.88, 3.05}},
	{countSetting{LastError, true, 0}, 300, 5, [4]float64{8.98, 4.7, 5.59, 3.33}},
	{countSetting{LastError, true, 0}, 300, 10, [4]float64{6.83, 4.14, 5.5, 2.62}},
	{countSetting{LastError, true, 0}, 300, 17, [4]float64{5.63, 3.82, 6.16, 1.77}},
	{countSetting{Latent, false, 0}, 300, 1, [4]float64{0, 5.24, 5.00, 3.66}},
	{countSetting{Latent, false, 0}, 300, 2, [4]float64{14.78, 4.90, 4.97, 3.63}},
	{countSetting{Latent, false, 0}, 300, 5, [4]float64{8.77, 4.56, 4.9, 3.10}},
	{countSetting{Latent, false, 0}, 300, 10, [4]float64{7.11, 4.62, 5.33, 2.65}},
	{countSetting{Latent, false, 0}, 300, 17, [4]float64{6.37, 4.43, 6.01, 1.90}},
}

// countPowers holds Table 1.3, at n = 100: the classical test at s = 10, then the transformed one at s = 1, 2, 5 and 10
// with the identity scaling, and again with the diagonal one.
var countPowers = map[countSetting][9]float64{
	{LastError, false, -0.5}:    {78.04, 97.23, 95.98, 85.02, 68.54, 96.33, 93.88, 80.35, 65.68},
	{LastError, false, -0.3}:    {41.18, 74.93, 63.44, 44.02, 31.49, 72.72, 60.18, 41.73, 33.20},
	{LastError, false, 0.3}:     {45.33, 75.85, 67.85, 48.97, 34.67, 62.90, 50.25, 34.34, 29.22},
	{LastError, false, 0.5}:     {78.53, 95.88, 95.40, 84.66, 67.63, 87.74, 83.03, 64.99, 53.31},
	{LastError, true, -0.5}:     {53.86, 93.33, 85.79, 62.20, 42.74, 95.83, 92.71, 77.37, 61.03},
	{LastError, true, -0.3}:     {27.10, 63.90, 48.38, 28.61, 19.09, 72.96, 61.82, 42.37, 32.62},
	{LastError, true, 0.3}:      {40.88, 72.69, 63.78, 43.84, 30.32, 49.33, 36.86, 26.15, 24.19},
	{LastError, true, 0.5}:      {55.22, 85.37, 79.96, 61.21, 44.01, 69.88, 60.30, 43.37, 38.71},
	{Latent, false, -0.5}:       {33.02, 54.24, 48.12, 35.53, 25.62, 61.39, 53.52, 42.71, 34.04},
	{Latent, false, -0.3}:       {11.66, 20.26, 15.06, 10.24, 7.80, 25.81, 18.78, 13.78, 12.04},
	{Latent, false, 0.3}:        {11.66, 18.00, 14.50, 9.84, 7.46, 14.09, 10.32, 8.53, 8.98},
	{Latent, false, 0.5}:        {31.60, 50.17, 44.14, 32.84, 24.91, 41.19, 34.53, 25.50, 22.55},
	{LastLogCount, false, -0.5}: {53.69, 83.74, 75.04, 59.08, 44.34, 83.51, 74.36, 59.55, 48.17},
	{LastLogCount, false, -0.3}: {23.01, 47.18, 36.21, 24.02, 17.07, 46.38, 35.52, 24.27, 19.93},
	{LastLogCount, false, 0.3}:  {27.03, 50.00, 39.53, 27.33, 20.23, 48.25, 36.71, 26.35, 22.32},
	{LastLogCount, false, 0.5}:  {84.95, 96.64, 94.24, 86.16, 75.91, 96.66, 93.58, 84.35, 75.46},
	{LastLogCount, true, -0.5}:  {34.41, 70.81, 56.79, 37.92, 26.60, 78.67, 68.11, 52.07, 41.31},
	{LastLogCount, true, -0.3}:  {16.56, 36.54, 25.83, 15.95, 11.35, 45.87, 35.49, 24.71, 19.59},
	{LastLogCount, true, 0.3}:   {23.89, 46.07, 35.66, 24.37, 16.92, 39.19, 28.17, 20.06, 18.86},
	{LastLogCount, true, 0.5}:   {70.15, 90.57, 84.85, 73.11, 61.21, 85.59, 76.23, 60.83, 53.00},
	{Survivors, false, 0.3}:     {48.06, 76.56, 66.44, 51.06, 39.45, 74.15, 62.25, 46.48, 38.41},
	{Survivors, false, 0.5}:     {95.45, 99.67, 99.16, 96.84, 92.50, 99.59, 98.92, 94.76, 88.92},
	{Survivors, true, 0.3}:      {52.36, 80.36, 71.09, 56.04, 43.55, 76.51, 64.15, 47.51, 40.23},
	{Survivors, true, 0.5}:      {96.28, 99.73, 99.34, 97.57, 94.40, 99.47, 98.54, 94.11, 88.28},
}

func (d Counts) paperRate(test string, level float64) float64 {
	setting := countSetting{d.Process, d.NegativeBinomial, d.Effect}
	if d.Effect == 0 && d.Process != Latent {
		setting.process = LastError // without an effect the other processes are all the same
	}
	percents := map[string]float64{}
	column := map[count.Scaling]int{count.Identity: 0, count.Diagonal: 1, count.NeweyWest: 2}[d.Scaling]
	for _, row := range countSizes {
		if row.countSetting == setting && row.n == d.N {
			percents[fmt.Sprintf(paperClassicalRow, row.s)], percents[fmt.Sprintf(transformedRow, row.s)] = row.rates[0], row.rates[1+column]
		}
	}
	if rates, found := countPowers[setting]; found && d.N == 100 {
		percents[fmt.Sprintf(paperClassicalRow, 10)] = rates[0]
		for j, s := range []int{1, 2, 5, 10} {
			if d.Scaling != count.NeweyWest {
				percents[fmt.Sprintf(transformedRow, s)] = rates[1+4*column+j]
			}
		}
	}
	if percent, found := percents[test]; found && level == 0.95 {
		return percent / 100
	}
	return math.NaN()
}
