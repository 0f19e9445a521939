package direct

import (
	"math"

	"github.com/frmgen/frmgen/filter"
)

// Estimate returns about how many taps a direct filter needs, from the hardest
// of its transitions. It is within a few per cent for long filters with flat
// bands, and takes no time.
func Estimate(spec filter.Spec) int {
	taps := 1.0
	for i := 1; i < len(spec.Bands); i++ {
		a, b := spec.Bands[i-1], spec.Bands[i]
		taps = max(taps, transitionTaps(b.From-a.To, math.Abs(b.Gain-a.GainAt(a.To)), a.Deviation, b.Deviation))
	}
	// Odd symmetry makes a transition from the first band to its negative image.
	if spec.Symmetry == filter.Odd && len(spec.Bands) > 0 {
		if b := spec.Bands[0]; b.From > 0 {
			taps = max(taps, transitionTaps(2*b.From, 2*math.Abs(b.GainAt(0)), b.Deviation, b.Deviation))
		}
	}
	return int(math.Ceil(min(taps, math.MaxInt32)))
}

// transitionTaps is the length formula of Herrmann, Rabiner and Chan for a step
// in gain, or Kaiser's where that gives more, as it does for tiny ripples.
func transitionTaps(width, step, deviation1, deviation2 float64) float64 {
	if step <= deviation1+deviation2 {
		return 1
	}
	loose, tight := math.Log10(max(deviation1, deviation2)/step), math.Log10(min(deviation1, deviation2)/step)
	herrmann := (0.005309*loose*loose+0.07114*loose-0.4761)*tight - (0.00266*loose*loose + 0.5941*loose + 0.4278)
	kaiser := (-10*(loose+tight) - 13) / 14.6
	if loose > -5 {
		kaiser = 0
	}
	return max(herrmann, kaiser)/(width/2) + 1
}
