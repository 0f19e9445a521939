package testbenches

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/bounds"
)

// These bound the vectors, since an RTL simulator runs only thousands of
// samples a second.
const (
	noiseFrames  = 1024
	toneFrames   = 2048 // for all band edges together
	innerFrames  = 4096 // for the worst cases of all inner nodes together
	settleFrames = 32
	// A longer response gets only the start of the impulse and of the step, and
	// one of the output's two worst cases.
	longResponse = 8192
	mostSamples  = 1 << 17 // unless the channels need more to fill their delay lines
)

// stimulus returns the input vector. Each channel starts at its own place in
// one sequence, so that a mix-up of channels shows.
func stimulus(d *filter.Design) []int64 {
	length := len(d.ImpulseResponse())
	one := sequence(d, length)
	channels := max(d.Target.Channels, 1)
	if channels == 1 {
		return one
	}
	frames := min(len(one), max(mostSamples/channels, length+noiseFrames/4))
	samples := make([]int64, 0, frames*channels)
	for n := range frames {
		for c := range channels {
			samples = append(samples, one[(n+c*max(len(one)/channels, 1))%len(one)])
		}
	}
	return samples
}

// sequence returns an impulse, a step, tones at the band edges, noise, and the
// full-scale inputs that drive inner nodes and the output furthest.
func sequence(d *filter.Design, length int) []int64 {
	top := int64(1) << (d.Nodes[0].Format.Bits - 1)
	last := len(d.Nodes) - 1
	worst := bounds.WorstInput(d, last, 1)
	if length <= longResponse {
		worst = append(worst, bounds.WorstInput(d, last, -1)...)
	} else {
		length = noiseFrames
	}
	impulse := make([]int64, length+settleFrames)
	impulse[0] = top - 1
	step := slices.Repeat([]int64{-top / 2}, length/2+settleFrames)
	return slices.Concat(impulse, step, edgeTones(d.Bands, top, length), noise(top), innerWorstCases(d), worst, make([]int64, settleFrames))
}

func edgeTones(bands []filter.Band, top int64, length int) []int64 {
	var edges []float64
	for _, b := range bands {
		edges = append(edges, b.From, b.To)
	}
	edges = slices.DeleteFunc(slices.Compact(edges), func(f float64) bool { return f == 0 || f == 1 })
	var samples []int64
	for _, f := range edges {
		for n := range min(length+settleFrames, toneFrames/len(edges)) {
			samples = append(samples, int64(math.Round(0.7*float64(top-1)*math.Cos(math.Pi*f*float64(n)))))
		}
	}
	return samples
}

// noise is white: first quiet, so that the output shows every bit, and then at
// full scale.
func noise(top int64) []int64 {
	random := rand.NewPCG(1, 2)
	samples := make([]int64, noiseFrames)
	for n := range samples {
		samples[n] = int64(random.Uint64()%uint64(2*top)) - top
		if n < noiseFrames/2 {
			samples[n] /= 4
		}
	}
	return samples
}

func innerWorstCases(d *filter.Design) []int64 {
	var samples []int64
	for i := 1; i < len(d.Nodes)-1; i++ {
		if d.Nodes[i].Op == filter.Delay {
			continue
		}
		if worst := bounds.WorstInput(d, i, 1-2*(i%2)); len(samples)+len(worst) <= innerFrames {
			samples = append(samples, worst...)
		}
	}
	return samples
}
