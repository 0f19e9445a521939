package bounds

import (
	"math"

	"github.com/frmgen/frmgen/filter"
)

// WorstInput returns the full-scale input that drives a node of a valid
// fixed-point design furthest at its last sample, round-off aside: upward if
// direction is positive, and else downward.
func WorstInput(d *filter.Design, node, direction int) []int64 {
	h := responses(d, 0)[node]
	top := int64(1)<<(d.Nodes[0].Format.Bits-1) - 1
	input := make([]int64, h.end()+1)
	for k, v := range h.values {
		at := h.end() - h.start - k*h.step
		if (v > 0) == (direction > 0) {
			input[at] = top
		} else {
			input[at] = -top - 1
		}
	}
	return input
}

// ClipLevel returns the input amplitude, as a part of the input's full scale,
// up to which no input at all can overflow the output of a valid fixed-point
// design, round-off included. It is 1 if the output can never overflow.
func ClipLevel(d *filter.Design) float64 {
	last := len(d.Nodes) - 1
	if !Prove(d)[last].Overflows {
		return 1
	}
	exact, kept := Fracs(d)
	room := math.Ldexp(1, d.Nodes[last].Format.Bits-1) - 1
	for i, n := range d.Nodes {
		if exact[i] > kept[i] {
			lo, hi := errorRange(exact[i]-kept[i], n.Format.Rounding)
			room -= max(-lo, hi) * math.Ldexp(worstGain(d, i), kept[last]-kept[i])
		}
	}
	fullScale := math.Ldexp(worstGain(d, 0), d.Nodes[0].Format.Bits-1+kept[last]-kept[0])
	if room <= 0 || fullScale == 0 {
		return 0
	}
	return min(room/fullScale, 1)
}

// worstGain returns the worst-case gain from a node to the output.
func worstGain(d *filter.Design, node int) float64 {
	positive, negative := responses(d, node)[len(d.Nodes)-1].parts()
	return positive - negative
}
