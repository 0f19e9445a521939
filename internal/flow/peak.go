package flow

import (
	"math/big"

	"github.com/frmgen/frmgen/filter"
)

// Power returns 2^exponent.
func Power(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// Weight returns the term's fixed-point weight.
func (t Term) Weight() *big.Int { return new(big.Int).Lsh(big.NewInt(t.Coefficient), uint(t.Shift)) }

// Drop returns the fraction bits that the step's format drops. It is negative
// if the format adds some.
func (s Step) Drop() int { return s.ExactFrac - s.Frac }

// SumPeak bounds the magnitude of the exact sum and of every part of it, given
// a bound for each earlier signal. Weights and pre-added pairs keep it too.
func (s Step) SumPeak(peaks []*big.Int) *big.Int {
	sum := new(big.Int)
	for _, t := range s.Terms {
		for _, tap := range t.Taps() {
			weight := t.Weight()
			if peaks[tap.Step].Sign() > 0 {
				weight.Mul(weight, peaks[tap.Step])
			}
			sum.Add(sum, weight.Abs(weight))
		}
	}
	return sum
}

// RoundedPeak bounds the magnitude after rounding and before limiting.
func (s Step) RoundedPeak(sumPeak *big.Int) *big.Int {
	if s.Drop() <= 0 {
		return new(big.Int).Lsh(sumPeak, uint(-s.Drop()))
	}
	peak := new(big.Int).Rsh(sumPeak, uint(s.Drop()))
	return peak.Add(peak, big.NewInt(1))
}

// WorkBits returns the width, sign included, of a word that holds the sum and
// everything that rounding it takes.
func (s Step) WorkBits(sumPeak *big.Int) int {
	if s.Drop() <= 0 {
		return max(s.RoundedPeak(sumPeak).BitLen(), 1-s.Drop()) + 1
	}
	return new(big.Int).Add(sumPeak, Power(s.Drop())).BitLen() + 1
}

// Peaks bounds the magnitude of each signal from the weights and the formats alone.
func Peaks(steps []Step) []*big.Int {
	peaks := make([]*big.Int, len(steps))
	for i, s := range steps {
		peaks[i] = s.RoundedPeak(s.SumPeak(peaks))
		if f := s.Node.Format; f != nil && (s.Node.Op == filter.Input || peaks[i].BitLen() >= f.Bits) {
			peaks[i] = Power(f.Bits - 1)
		}
	}
	return peaks
}
