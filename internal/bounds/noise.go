package bounds

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/frmgen/frmgen/filter"
)

// Noise is the predicted difference between the bit-true output and the exact
// output of the same coefficients, in units of the output's last bit. It holds
// for a busy input that does not clip the output, such as white noise.
type Noise struct {
	// RMS includes the bias and the output's own rounding.
	RMS float64
	// Bias is the mean.
	Bias float64
}

// Path describes the way from a node's output to the filter's output.
type Path struct {
	// Power is the gain for the power of white noise.
	Power float64
	// DC is the gain at frequency zero.
	DC float64
}

// PathFrom returns the gains from a node of a valid design to its output.
func PathFrom(d *filter.Design, node int) Path {
	h := responses(d, node)[len(d.Nodes)-1]
	return Path{h.energy(), h.sum()}
}

// ToneGain returns the highest gain for a sine from a node of a valid design to
// its output, to within 8 %.
func ToneGain(d *filter.Design, node int) float64 {
	h := responses(d, node)[len(d.Nodes)-1].values
	padded := make([]float64, 4<<bits.Len(uint(len(h))))
	copy(padded, h)
	gain := 0.0
	for _, v := range fourier.NewFFT(len(padded)).Coefficients(nil, padded) {
		gain = max(gain, cmplx.Abs(v))
	}
	return gain
}

// Error is the error of one rounding, in units of the last bit that it keeps.
type Error struct {
	Mean, Variance float64
	// Shrink is the rms of the part that is a negative multiple of the signal,
	// if that is Gaussian. Variance leaves it out.
	Shrink float64
}

// RoundingError returns the error of dropping evenly distributed fraction bits.
func RoundingError(drop int, mode filter.Rounding) Error {
	if drop <= 0 {
		return Error{}
	}
	step := math.Ldexp(1, -drop)
	uniform := (1 - step*step) / 12
	switch mode {
	case filter.Floor:
		return Error{Mean: (step - 1) / 2, Variance: uniform}
	case filter.HalfUp:
		return Error{Mean: step / 2, Variance: uniform}
	case filter.TowardZero:
		// The error is that of Floor times the signal's sign, and the sign of a
		// Gaussian has 2/π of its power in common with it (Bussgang).
		pull := (1 - step) / 2
		return Error{Variance: uniform + pull*pull*(1-2/math.Pi), Shrink: pull * math.Sqrt(2/math.Pi)}
	case filter.HalfEven:
	}
	return Error{Variance: (1 + 2*step*step) / 12}
}

// Fracs returns the fraction bits of each node of a valid fixed-point design,
// before and after its format.
func Fracs(d *filter.Design) (exact, kept []int) {
	exact, kept = make([]int, len(d.Nodes)), make([]int, len(d.Nodes))
	for i, inputs := range d.Inputs() {
		n := d.Nodes[i]
		if n.Op == filter.Input {
			exact[i] = n.Format.Frac
		} else {
			exact[i] = kept[inputs[0]]
		}
		for _, j := range inputs {
			exact[i] = max(exact[i], kept[j])
		}
		if n.Op == filter.FIR {
			exact[i] += n.CoefficientFrac
		}
		kept[i] = exact[i]
		if n.Format != nil {
			kept[i] = n.Format.Frac
		}
	}
	return exact, kept
}

// RoundOff predicts the round-off at the output of a valid fixed-point design.
func RoundOff(d *filter.Design) Noise {
	exact, kept := Fracs(d)
	last := len(d.Nodes) - 1
	var variance, bias float64
	shrink := make([]float64, len(d.Nodes))
	for i, n := range d.Nodes {
		if exact[i] <= kept[i] {
			continue
		}
		e, path := RoundingError(exact[i]-kept[i], n.Format.Rounding), PathFrom(d, i)
		lsb := math.Ldexp(1, kept[last]-kept[i])
		variance += e.Variance * lsb * lsb * path.Power
		bias += e.Mean * lsb * path.DC
		shrink[i] = e.Shrink * lsb
	}
	return Noise{math.Sqrt(variance + shrinkPower(d, shrink) + bias*bias), bias}
}

// shrinkPower returns the output power of errors that follow the signal at
// each node with the given rms, for a white input. They add coherently.
func shrinkPower(d *filter.Design, rms []float64) float64 {
	signals, errors := responses(d, 0), make([]sequence, len(d.Nodes))
	for i, inputs := range d.Inputs() {
		errors[i] = through(d.Nodes[i], inputs, errors)
		if energy := signals[i].energy(); rms[i] > 0 && energy > 0 {
			errors[i] = errors[i].plus(rms[i]/math.Sqrt(energy), signals[i])
		}
	}
	return errors[len(errors)-1].energy()
}
