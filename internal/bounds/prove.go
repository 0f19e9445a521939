// Package bounds proves the range of every signal in a fixed-point design, and
// predicts its round-off.
//
// Until something overflows, each signal is a linear function of the input and
// of the rounding errors before it. The sums of those impulse responses bound
// it, and the input's share of that bound is reached by a real input. Plain
// interval arithmetic, which is exact but ignores that paths cancel, tightens
// the bound where it can.
package bounds

import (
	"math"

	"github.com/frmgen/frmgen/filter"
)

// Signal is what is proved about one node, for every input and at all times.
// All its ranges hold 0.
type Signal struct {
	// Exact bounds the node's result before its format, in units of
	// 2^-ExactFrac. A sum has the largest frac among its inputs.
	Exact     Range
	ExactFrac int
	// Rounded bounds the result after rounding and before limiting, and Range
	// the value that other nodes read, both in units of 2^-Frac. Without a
	// format, both equal Exact.
	Rounded Range
	Range   Range
	Frac    int
	// Overflows is set unless the format is proved to hold Rounded.
	Overflows bool
}

// Bits returns the width that the node's value needs. It is never more than
// that of its format.
func (s Signal) Bits() int { return s.Range.Bits() }

// Drop returns the fraction bits that the format rounds away. It is negative
// if the format appends zeros.
func (s Signal) Drop() int { return s.ExactFrac - s.Frac }

// Prove returns a Signal for each node of a valid fixed-point design. It is
// sound for any such design, also one whose inner nodes overflow.
func Prove(d *filter.Design) []Signal { return prove(d, false) }

// Size gives every inner format of d the fewest bits that cannot overflow, and
// returns the proof.
func Size(d *filter.Design) []Signal { return prove(d, true) }

func prove(d *filter.Design, resize bool) []Signal {
	inputs := d.Inputs()
	lastReader := make([]int, len(d.Nodes))
	for i, in := range inputs {
		lastReader[i] = i
		for _, j := range in {
			lastReader[j] = i
		}
	}
	p := prover{signals: make([]Signal, len(d.Nodes)), forms: make([]form, len(d.Nodes)), work: workLimit}
	kept := 0
	for i, n := range d.Nodes {
		p.compute(i, n, inputs[i])
		if n.Op != filter.Input && n.Format != nil {
			p.round(i, *n.Format)
			if resize && i < len(d.Nodes)-1 {
				n.Format.Bits = max(p.signals[i].Rounded.Bits(), 2)
			}
			p.limit(i, *n.Format)
		}
		if size := p.forms[i].size(); size > sizeLimit || kept+size > 4*sizeLimit {
			p.restart(i)
		}
		kept += p.forms[i].size()
		for _, j := range append(inputs[i], i) {
			if lastReader[j] == i {
				kept, p.forms[j] = kept-p.forms[j].size(), form{}
			}
		}
	}
	return p.signals
}

// Past these limits the proof forgets where a signal came from. It is then
// still sound, but less tight.
const (
	sizeLimit = 1 << 22 // samples of impulse response kept for one node; all together get four times that
	workLimit = 1 << 31 // multiplications in all
)

type prover struct {
	signals []Signal
	forms   []form
	sources int
	work    int64
}

// compute bounds the exact result of a node.
func (p *prover) compute(i int, n filter.Node, inputs []int) {
	var s Signal
	var f form
	switch n.Op {
	case filter.Input:
		s.Exact, s.ExactFrac = Word(n.Format.Bits), n.Format.Frac
		f = p.source(s.Exact)
	case filter.Delay:
		in := p.signals[inputs[0]]
		s.Exact, s.ExactFrac = in.Range, in.Frac
		f = p.forms[inputs[0]].delayed(n.Samples)
	case filter.FIR:
		j := inputs[0]
		s.Exact, s.ExactFrac = p.signals[j].Range.Dot(n.Coefficients), p.signals[j].Frac+n.CoefficientFrac
		in := p.forms[j]
		work := int64(in.size()) * int64(len(n.Coefficients))
		if work > p.work || len(in.terms)*len(n.Coefficients)*n.Stride > 4*sizeLimit {
			in, work = p.source(p.signals[j].Range), 0
		}
		p.work -= work
		f = in.filtered(n.Coefficients, n.Stride)
	case filter.Add, filter.Sub:
		s.Exact, s.ExactFrac = Zero(), math.MinInt
		for _, j := range inputs {
			s.ExactFrac = max(s.ExactFrac, p.signals[j].Frac)
		}
		for k, j := range inputs {
			shift := s.ExactFrac - p.signals[j].Frac
			s.Exact = s.Exact.Plus(p.signals[j].Range.Shifted(shift).Times(int64(sign(n, k))))
			f = f.plus(math.Ldexp(sign(n, k), shift), p.forms[j])
		}
	}
	s.Exact = f.tighten(s.Exact)
	s.Rounded, s.Range, s.Frac = s.Exact, s.Exact, s.ExactFrac
	p.signals[i], p.forms[i] = s, f
}

// round drops fraction bits, which adds a new bounded error to the node.
func (p *prover) round(i int, format filter.Format) {
	s := &p.signals[i]
	s.Frac = format.Frac
	s.Rounded = s.Exact.Rounded(s.Drop(), format.Rounding)
	s.Range = s.Rounded
	p.forms[i] = form{}.plus(math.Ldexp(1, -s.Drop()), p.forms[i])
	if s.Drop() > 0 {
		lo, hi := errorRange(s.Drop(), format.Rounding)
		p.forms[i] = p.forms[i].plus(1, p.independent(lo, hi))
	}
}

// limit fits the value to the word. What can overflow is no longer linear.
func (p *prover) limit(i int, format filter.Format) {
	s := &p.signals[i]
	if s.Rounded.Fits(format.Bits) {
		return
	}
	s.Overflows, s.Range = true, Word(format.Bits)
	if format.Overflow == filter.Saturate {
		s.Range = s.Range.intersect(s.Rounded)
	}
	p.restart(i)
}

// restart makes a node an input in its own right.
func (p *prover) restart(i int) { p.forms[i] = p.source(p.signals[i].Range) }

func (p *prover) source(r Range) form {
	lo, _ := r.Min.Float64()
	hi, _ := r.Max.Float64()
	return p.independent(lo, hi)
}

// independent returns a new signal that takes any value from lo to hi.
func (p *prover) independent(lo, hi float64) form {
	p.sources++
	return form{terms: []term{{p.sources, lo, hi, impulse()}}}
}

// errorRange bounds what rounding adds to a value, in units of its last bit.
func errorRange(drop int, mode filter.Rounding) (lo, hi float64) {
	step := math.Ldexp(1, -drop)
	switch mode {
	case filter.Floor:
		return step - 1, 0
	case filter.TowardZero:
		return step - 1, 1 - step
	case filter.HalfUp:
		return step - 0.5, 0.5
	case filter.HalfEven:
	}
	return -0.5, 0.5
}
