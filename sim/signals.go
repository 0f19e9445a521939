package sim

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/frmgen/frmgen/filter"
)

const (
	noiseSamples = 1 << 16
	spurSamples  = 1 << 14
	toneSamples  = 1 << 14
	// headroom keeps test signals, with their dither, clear of clipping.
	headroom = 0.8
)

// measureNoise compares the simulators on white noise whose output is seven
// standard deviations from clipping, or that cannot clip at all.
func (r *rig) measureNoise(ctx context.Context, m *Measurement) {
	peak := max(m.ClipLevel*r.inTop, min(r.inTop, math.Sqrt(3)*r.outTop/(7*r.noiseGain*r.scale)))
	x := r.sample(noiseSamples, func(int) float64 { return peak * (2*r.random.Float64() - 1) })
	y, root := r.runFixed(ctx, x), math.Sqrt(noiseSamples)
	exact := r.runFloat(ctx, r.exact, x)
	m.RoundOff = floats.Distance(y, exact, 2) / root
	m.FloatError = floats.Distance(y, r.runFloat(ctx, r.twin, x), 2) / root
	m.Bias = floats.Sum(floats.SubTo(exact, y, exact)) / noiseSamples
	m.SNRDB = -decibels(m.RoundOff * math.Sqrt2 / r.outTop)
}

// measureSpurs finds the highest line in the round-off of undithered sines.
// Each has a whole number of cycles, so the spectrum needs no window.
func (r *rig) measureSpurs(ctx context.Context, m *Measurement) {
	worst := 0.0
	for _, bin := range spurBins(r.design.Bands) {
		x := r.sample(spurSamples, func(n int) float64 {
			return headroom * r.toneLevel * r.inTop * math.Cos(2*math.Pi*float64(n*bin&(spurSamples-1))/spurSamples+1)
		})
		roundOff := r.runFixed(ctx, x)
		floats.Sub(roundOff, r.runFloat(ctx, r.exact, x))
		for k, v := range spectrum(roundOff) {
			amplitude := 2 * cmplx.Abs(v) / spurSamples
			if k == spurSamples/2 {
				amplitude /= 2
			}
			if k != 0 && k != bin && amplitude > worst {
				worst, m.SpurFrequency = amplitude, 2*float64(k)/spurSamples
			}
		}
	}
	m.SpurDBFS = decibels(worst / r.outTop)
}

// spurBins returns three tones in the widest passband. One takes every phase
// before it repeats. The others have the shortest periods from 8 samples up,
// which gather all of their round-off into a few lines.
func spurBins(bands []filter.Band) []int {
	from, to, widest := 0.0, 1.0, -1.0
	for _, b := range bands {
		if !b.IsStop() && b.To-b.From > widest {
			from, to, widest = b.From, b.To, b.To-b.From
		}
	}
	first, last := int(math.Ceil(from*spurSamples/2)), int(to*spurSamples/2)
	bins := []int{min((first+last)/2|1, spurSamples/2-1)}
	for step := spurSamples / 8; step > 1 && len(bins) < 3; step /= 2 {
		if bin := ((first+step-1)/step | 1) * step; bin <= last {
			bins = append(bins, bin)
		}
	}
	return bins
}

// multitone returns the gain at every bin of a periodic signal that has them
// all, at equal amplitudes and random phases.
func (r *rig) multitone(ctx context.Context) []float64 {
	period := r.period()
	lines := make([]complex128, period/2+1)
	for k := range lines {
		lines[k] = cmplx.Rect(1, 2*math.Pi*r.random.Float64())
	}
	lines[0], lines[period/2] = 1, 1
	wave := fourier.NewFFT(period).Sequence(nil, lines)
	floats.Scale(headroom*r.toneLevel*r.inTop/floats.Norm(wave, math.Inf(1)), wave)

	// The response to the negated signal is subtracted, which cancels any bias.
	x := r.sample(period, func(n int) float64 { return wave[n&(period-1)] })
	y := r.runFixed(ctx, x)
	floats.Scale(-1, x)
	floats.Sub(y, r.runFixed(ctx, x))

	in, gains := spectrum(x[r.settle:]), make([]float64, len(lines))
	for k, out := range spectrum(y) {
		if in[k] != 0 {
			gains[k] = cmplx.Abs(out/in[k]) / (2 * r.scale)
		}
	}
	return gains
}

// tone measures the gain at one frequency. A cosine and a sine together make a
// complex tone, which has no image to leak into the result. Dither lets a
// stopband tone show even if it is smaller than one LSB.
func (r *rig) tone(ctx context.Context, b filter.Band, frequency float64, m Measurement) Tone {
	amplitude := headroom * r.toneLevel * r.inTop
	dither := max(1, 1/r.scale)
	if b.IsStop() {
		dither = max(dither, 2/(r.scale*r.noiseGain))
	}
	dither = min(dither, (1-headroom)*m.ClipLevel*r.inTop)

	var sum complex128
	for _, phase := range []float64{0, math.Pi / 2} {
		x := r.sample(toneSamples, func(n int) float64 {
			return amplitude*math.Cos(math.Pi*frequency*float64(n)-phase) + dither*(r.random.Float64()-r.random.Float64())
		})
		for n, y := range r.runFixed(ctx, x) {
			// This window has a mean of 3/8, and side lobes that fall fast.
			window := math.Pow(math.Sin(math.Pi*float64(n)/toneSamples), 4)
			sum += cmplx.Rect(window*(y-m.Bias), phase-math.Pi*frequency*float64(n))
		}
	}
	out := amplitude * r.scale
	gain := cmplx.Abs(sum) / (out * toneSamples * 3 / 8)
	// At worst all round-off falls on the tone. The dither and the rounding of the
	// input are white, and are allowed six standard deviations.
	white := 6 * gain * (dither + 1) / math.Sqrt(toneSamples) / amplitude
	return Tone{frequency, gain, math.Abs(gain - b.GainAt(frequency)), 2*m.RoundOff/out + white}
}
