package sim

import (
	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/flow"
)

// Float is the floating-point twin of [Simulator]: the same graph with its
// unquantized taps, in double precision, with no rounding or limiting.
type Float struct {
	lines []line[float64]
	sums  []sum[float64]
}

// NewFloat returns a simulator with zero history for the floating-point taps
// of a design, whether or not it has been quantized.
func NewFloat(d *filter.Design) (*Float, error) {
	if err := flow.Check(d); err != nil {
		return nil, err
	}
	return newFloat(flow.Float(d)), nil
}

func newFloat(steps []flow.Step) *Float {
	f := &Float{lines: make([]line[float64], len(steps)), sums: make([]sum[float64], len(steps))}
	for i, step := range steps {
		f.lines[i] = newLine[float64](step.History)
		for _, t := range step.Terms {
			f.sums[i].add(t, t.Value, &f.lines[t.Tap.Step])
		}
	}
	return f
}

// Process filters in into out, which must be at least as long and may be the
// same slice. Both are in the same unit.
func (f *Float) Process(in, out []float64) {
	out = out[:len(in):len(out)]
	for len(in) > 0 {
		count := min(len(in), block)
		copy(f.lines[0].tap(0, count), in)
		for i := 1; i < len(f.lines); i++ {
			f.sums[i].into(f.lines[i].tap(0, count))
		}
		copy(out, f.lines[len(f.lines)-1].tap(0, count))
		for i := range f.lines {
			f.lines[i].advance(count)
		}
		in, out = in[count:], out[count:]
	}
}

// Reset returns the history to zero.
func (f *Float) Reset() {
	for i := range f.lines {
		f.lines[i].reset()
	}
}
