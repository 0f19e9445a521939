package bounds

import (
	"gonum.org/v1/gonum/floats"

	"github.com/frmgen/frmgen/filter"
)

// sequence is an impulse response whose sample start + k*step is values[k],
// and which is zero elsewhere. The step of a single value is 0. The values
// are shared, and never changed.
type sequence struct {
	start, step int
	values      []float64
}

func impulse() sequence { return sequence{values: []float64{1}} }

func (s sequence) end() int { return s.start + (len(s.values)-1)*s.step }

func (s sequence) delayed(samples int) sequence {
	s.start += samples
	return s
}

func (s sequence) scaled(gain float64) sequence {
	if gain != 1 && s.values != nil {
		s.values = floats.ScaleTo(make([]float64, len(s.values)), gain, s.values)
	}
	return s
}

// filtered returns s convolved with taps that lie stride samples apart.
func (s sequence) filtered(taps []float64, stride int) sequence {
	if s.values == nil {
		return s
	}
	out := span(s.start, s.end()+(len(taps)-1)*stride, gcd(s.step, stride))
	for k, t := range taps {
		if t != 0 {
			out.accumulate(t, s.delayed(k*stride))
		}
	}
	return out
}

// plus returns s + gain*t.
func (s sequence) plus(gain float64, t sequence) sequence {
	switch {
	case t.values == nil:
		return s
	case s.values == nil:
		return t.scaled(gain)
	}
	apart := max(s.start, t.start) - min(s.start, t.start)
	out := span(min(s.start, t.start), max(s.end(), t.end()), gcd(gcd(s.step, t.step), apart))
	out.accumulate(1, s)
	out.accumulate(gain, t)
	return out
}

// span returns zeros from sample first to sample last.
func span(first, last, step int) sequence {
	if first == last {
		return sequence{first, 0, make([]float64, 1)}
	}
	return sequence{first, step, make([]float64, (last-first)/step+1)}
}

// accumulate adds gain*t to a new sequence whose samples include those of t.
func (s sequence) accumulate(gain float64, t sequence) {
	step := max(s.step, 1)
	from, skip := (t.start-s.start)/step, t.step/step
	if skip <= 1 {
		floats.AddScaled(s.values[from:][:len(t.values)], gain, t.values)
		return
	}
	for k, v := range t.values {
		s.values[from+k*skip] += gain * v
	}
}

// parts returns the sums of the positive and of the negative samples.
func (s sequence) parts() (positive, negative float64) {
	for _, v := range s.values {
		positive += max(v, 0)
		negative += min(v, 0)
	}
	return positive, negative
}

func (s sequence) sum() float64    { return floats.Sum(s.values) }
func (s sequence) energy() float64 { return floats.Dot(s.values, s.values) }

// through returns what node n makes of the sequences at its inputs, leaving
// out its format.
func through(n filter.Node, inputs []int, at []sequence) sequence {
	var out sequence
	switch n.Op {
	case filter.FIR:
		out = at[inputs[0]].filtered(n.Values(), n.Stride)
	case filter.Delay:
		out = at[inputs[0]].delayed(n.Samples)
	case filter.Add, filter.Sub:
		for k, j := range inputs {
			out = out.plus(sign(n, k), at[j])
		}
	case filter.Input:
	}
	return out
}

// responses returns the impulse response from the output of one node to every node.
func responses(d *filter.Design, from int) []sequence {
	at := make([]sequence, len(d.Nodes))
	at[from] = impulse()
	for i, inputs := range d.Inputs() {
		if i > from {
			at[i] = through(d.Nodes[i], inputs, at)
		}
	}
	return at
}

// sign returns the sign with which an adding node takes its k-th input.
func sign(n filter.Node, k int) float64 {
	if n.Op == filter.Sub && k > 0 {
		return -1
	}
	return 1
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
