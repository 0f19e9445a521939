package filter

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ImpulseResponse returns the response of a valid design from input to output,
// without round-off. It uses each node's [Node.Values].
func (d *Design) ImpulseResponse() []float64 {
	h := make([][]float64, len(d.Nodes))
	for i, in := range d.Inputs() {
		switch n := d.Nodes[i]; n.Op {
		case Input:
			h[i] = []float64{1}
		case Delay:
			h[i] = append(make([]float64, n.Samples), h[in[0]]...)
		case FIR:
			x, taps := h[in[0]], n.Values()
			h[i] = make([]float64, len(x)+(len(taps)-1)*n.Stride)
			for k, t := range taps {
				if t != 0 {
					floats.AddScaled(h[i][k*n.Stride:][:len(x)], t, x)
				}
			}
		case Add, Sub:
			for k, j := range in {
				h[i] = append(h[i], make([]float64, max(len(h[j])-len(h[i]), 0))...)
				if k > 0 && n.Op == Sub {
					floats.Sub(h[i][:len(h[j])], h[j])
				} else {
					floats.Add(h[i][:len(h[j])], h[j])
				}
			}
		}
	}
	return h[len(h)-1]
}

// centreOfSymmetry returns the point about which h is even or odd, to within
// floating-point round-off.
func centreOfSymmetry(h []float64) (centre float64, ok bool) {
	var energy, moment float64
	for n, v := range h {
		energy += v * v
		moment += float64(n) * v * v
	}
	if energy == 0 || math.IsInf(moment, 0) || math.IsNaN(moment) {
		return 0, false
	}
	twice := int(math.Round(2 * moment / energy))
	var even, odd float64
	for n, v := range h {
		mirror := 0.0
		if m := twice - n; m >= 0 && m < len(h) {
			mirror = h[m]
		}
		even, odd = max(even, math.Abs(v-mirror)), max(odd, math.Abs(v+mirror))
	}
	return float64(twice) / 2, min(even, odd) <= 1e-11*math.Sqrt(energy)
}
