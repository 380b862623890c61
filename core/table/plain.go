package table

import "bytes"

// This file is the fast way through the cells that most files are made of. It gives just what strconv does, which
// the tests hold it to.

// exactWhole is the greatest whole number up to which a float64 tells every one apart.
const exactWhole = 1 << 53

// powersOfTen are those that a float64 holds exactly.
var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// plainNumber reads cells such as -12.5 and 1.5e-3, and returns the shape word for all that need a closer look.
func plainNumber(cell []byte, decimal byte) (float64, shape) {
	digits, sign := cell, 1.0
	if len(cell) > 1 && cell[0] == '-' {
		digits, sign = cell[1:], -1
	}
	mantissa, mark := uint64(0), -1
	for i, c := range digits {
		if d := c - '0'; d < 10 {
			mantissa = mantissa*10 + uint64(d)
		} else if c == decimal && mark < 0 {
			mark = i
		} else if c|0x20 == 'e' && mark > 0 {
			return longNumber(digits[:i], mantissa, sign, mark+1-i, digits[i:], decimal)
		} else {
			return 0, word
		}
	}
	// With at most 15 digits both terms of a division are exact, so it rounds rightly (Clinger 1990).
	switch places := len(digits) - 1 - mark; {
	case mark < 0 && (len(digits) == 1 || len(digits) > 1 && len(digits) <= 15 && digits[0] != '0'):
		return sign * float64(int64(mantissa)), whole
	case mark < 0 || places == 0:
		return 0, word
	case len(digits) > 16:
		return longNumber(digits, mantissa, sign, -places, nil, decimal)
	case places == 3 && mark >= 1 && mark <= 3 && digits[0] != '0':
		return sign * float64(int64(mantissa)) / 1000, markedWith(decimal, twoWayPoint, twoWayComma)
	default:
		return sign * float64(int64(mantissa)) / powersOfTen[places], markedWith(decimal, pointed, commaed)
	}
}

// longNumber finishes a number with a decimal mark and either many digits or an exponent, such as e-05.
func longNumber(digits []byte, mantissa uint64, sign float64, scale int, exponent []byte, decimal byte) (float64, shape) {
	if len(digits) > 20 && len(bytes.TrimLeft(digits, "0.,")) > 19 { // the mantissa may have overflowed
		return 0, word
	}
	if exponent != nil {
		if len(exponent) != 4 || countDigits(exponent[2:]) != 2 || exponent[1] != '+' && exponent[1] != '-' {
			return 0, word
		}
		if exponent[1] == '-' {
			scale -= atoi(exponent[2:])
		} else {
			scale += atoi(exponent[2:])
		}
	}
	if scale <= 0 && -scale < len(powersOfTen) {
		if x, sure := quotient(mantissa, powersOfTen[-scale]); sure {
			return sign * x, markedWith(decimal, pointed, commaed)
		}
	}
	return 0, word
}

// quotient rounds n / divisor rightly, for n below 1e19, unless it is too near a tie to be sure. It corrects the
// rounded quotient by its remainder, which Dekker's (1971) product gives exactly. The conversions keep the compiler
// from fusing operations.
func quotient(n uint64, divisor float64) (x float64, sure bool) {
	high := float64(n)
	low := float64(int64(n - uint64(high)))
	q := high / divisor
	q1, q2 := halves(q)
	d1, d2 := halves(divisor)
	product := float64(q * divisor)
	lost := float64(q1*d1) - product + float64(q1*d2) + float64(q2*d1) + float64(q2*d2)
	correction := (high - product - lost + low) / divisor
	x = q + float64(correction*(1-0x1p-40))
	return x, x == q+float64(correction*(1+0x1p-40))
}

// halves splits x into two numbers of at most 26 bits each.
func halves(x float64) (high, low float64) {
	spread := float64(x * (1<<27 + 1))
	high = spread - (spread - x)
	return high, x - high
}
