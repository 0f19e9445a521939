package device

import "cmp"

// splitting is how synthesis cuts a wide product into the device's multipliers.
type splitting struct {
	// signedOnly is set if a low slice spends one bit on a zero sign.
	signedOnly bool
	// sliceBits is the width of the low slices of the wider operand, if it is
	// less than the multiplier's.
	sliceBits int
	// A product with a narrower operand or result than these is built in logic.
	minOperand, minProduct int
}

// Blocks returns the DSP blocks that one product takes: 0.5 where two share a
// block, and 0 where it is so small that synthesis builds it in logic. With
// preAdd the data is the sum of two samples of dataBits, and so one bit wider.
func (d Device) Blocks(dataBits, coefficientBits int, preAdd bool) float64 {
	if preAdd {
		dataBits++
	}
	_, blocks := d.Product(dataBits, coefficientBits)
	return blocks
}

// Product returns the multipliers that a signed product of a by b bits takes,
// and the blocks that they fill. The operands may come in either order.
func (d Device) Product(a, b int) (multipliers int, blocks float64) {
	if d.Processor || d.DataBits == 0 {
		return 1, 1
	}
	a, b = max(a, b), min(a, b)
	wide, narrow := max(d.DataBits, d.CoefficientBits), min(d.DataBits, d.CoefficientBits)
	for _, x := range d.split.slices(a, wide, cmp.Or(d.split.sliceBits, wide)) {
		for _, y := range d.split.slices(b, narrow, narrow) {
			if min(x, y) < d.split.minOperand || x+y < d.split.minProduct {
				continue
			}
			multipliers, blocks = multipliers+1, blocks+1
			if max(x, y) <= d.HalfDataBits && min(x, y) <= d.HalfCoefficientBits {
				blocks -= 0.5
			}
		}
	}
	return multipliers, blocks
}

// slices cuts an operand into low slices of the given width, and a top one of
// at most limit bits.
func (s splitting) slices(bits, limit, width int) []int {
	step := width
	if s.signedOnly {
		step = max(width-1, 1)
	}
	var cut []int
	for ; bits > limit; bits -= step {
		cut = append(cut, width)
	}
	return append(cut, bits)
}
