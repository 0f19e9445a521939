package filter

import (
	"math"
	"math/cmplx"
)

// Response is a design's frequency response, measured against its specification.
type Response struct {
	// Bands holds the largest magnitude error in each band.
	Bands []Peak
	// Ratio is the largest of those errors over its band's deviation.
	Ratio float64
	// Overshoots holds the highest gain in each gap between bands where it
	// exceeds [Spec.Ceiling]. They do not count against Met.
	Overshoots  []Peak
	LinearPhase bool
	// Delay is the group delay if the phase is linear, and else the design's
	// nominal delay.
	Delay float64
	// DelayDeviation is the furthest that the passbands' group delay is from Delay.
	DelayDeviation float64
	// Met reports whether every band and both bounds on delay are kept.
	Met bool
}

// Peak is the place and height of a maximum.
type Peak struct {
	Frequency, Value float64
}

// Measure finds the true peaks of a valid design's response, between grid
// points and at band edges too. A fixed-point design is measured from its
// integer coefficients; use [Design.Float] for the other.
func (d *Design) Measure() Response {
	h := d.ImpulseResponse()
	gain := newSpectrum(h)
	r := Response{Delay: d.Delay}
	for _, b := range d.Bands {
		peak := highest(b.From, b.To, gain.steps(), func(p point) float64 {
			return math.Abs(cmplx.Abs(gain.at(p)) - b.GainAt(p.frequency))
		})
		r.Bands = append(r.Bands, peak)
		r.Ratio = max(r.Ratio, peak.Value/b.Deviation)
	}
	r.Overshoots = d.overshoots(gain)
	if centre, ok := centreOfSymmetry(h); ok {
		r.LinearPhase, r.Delay = true, centre
	} else {
		r.DelayDeviation = d.delayDeviation(gain)
	}
	o := d.Optimize
	r.Met = r.Ratio <= 1 &&
		(o.MaxDelay == 0 || r.Delay <= o.MaxDelay) &&
		(o.GroupDelayDeviation == 0 || r.DelayDeviation <= o.GroupDelayDeviation)
	return r
}

func (d *Design) overshoots(gain spectrum) []Peak {
	top, deviation := d.Ceiling()
	var peaks []Peak
	for i := 0; i <= len(d.Bands); i++ {
		from, to := 0.0, 1.0
		if i > 0 {
			from = d.Bands[i-1].To
		}
		if i < len(d.Bands) {
			to = d.Bands[i].From
		}
		if from >= to {
			continue
		}
		peak := highest(from, to, gain.steps(), func(p point) float64 { return cmplx.Abs(gain.at(p)) })
		// A peak on a band's edge is that band's own error.
		onEdge := i > 0 && peak.Frequency == from || i < len(d.Bands) && peak.Frequency == to
		if peak.Value > top+deviation && !onEdge {
			peaks = append(peaks, peak)
		}
	}
	return peaks
}

func (d *Design) delayDeviation(gain spectrum) float64 {
	ramp := make([]float64, len(gain.taps))
	for n, v := range gain.taps {
		ramp[n] = (float64(n) - d.Delay) * v
	}
	slope := newSpectrum(ramp)
	worst := 0.0
	for _, b := range d.Bands {
		if b.IsStop() {
			continue
		}
		peak := highest(b.From, b.To, gain.steps(), func(p point) float64 {
			// Where the gain may be zero, the phase means nothing.
			if h := gain.at(p); h != 0 && b.GainAt(p.frequency) > b.Deviation {
				return math.Abs(real(slope.at(p) / h))
			}
			return 0
		})
		worst = max(worst, peak.Value)
	}
	return worst
}
