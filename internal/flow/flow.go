// Package flow lowers a graph to the one operation that software needs: a
// weighted sum of delayed signals. The simulator and the C run the result.
//
// Zero taps and unread nodes are dropped, mirrored taps are folded, and a plain
// delay becomes a place on the line of the signal behind it. Interleaved
// channels are one channel with every delay multiplied by their number.
package flow

import (
	"slices"

	"github.com/frmgen/frmgen/filter"
)

// Tap is a delayed signal.
type Tap struct {
	// Step is the index of the step that gives the signal.
	Step  int
	Delay int
}

// Term is a weight times Tap + Fold*Mirror.
type Term struct {
	Tap, Mirror Tap
	// Fold is 1 or -1, or 0 if there is no Mirror.
	Fold int
	// The weight is Coefficient << Shift in fixed point, and Value in floating point.
	Coefficient int64
	Shift       int
	Value       float64
}

// Taps returns the one or two taps of the term.
func (t Term) Taps() []Tap {
	if t.Fold == 0 {
		return []Tap{t.Tap}
	}
	return []Tap{t.Tap, t.Mirror}
}

// Step computes one signal. The first step is the input, and the last the output.
type Step struct {
	// Node is the step's node, and Index its place in the design.
	Node  filter.Node
	Index int
	Terms []Term
	// History is the longest delay at which the signal is read.
	History int
	// ExactFrac and Frac are the fraction bits before and after the node's format.
	ExactFrac, Frac int
}

// Fixed lowers a valid fixed-point design.
func Fixed(d *filter.Design) []Step { return lower(d) }

// Float lowers the floating-point taps of a valid design. A subfilter that has
// only coefficients uses what they are worth.
func Float(d *filter.Design) []Step { return lower(FloatDesign(d)) }

// FloatDesign returns the design that [Float] lowers.
func FloatDesign(d *filter.Design) *filter.Design {
	twin := d.Float()
	for i, n := range d.Nodes {
		if len(n.Taps) == 0 {
			twin.Nodes[i].Taps = n.Values()
		}
	}
	return twin
}

func lower(d *filter.Design) []Step {
	channels := max(d.Target.Channels, 1)
	var steps []Step
	places := make([]Tap, len(d.Nodes))
	for i, inputs := range d.Inputs() {
		n := d.Nodes[i]
		s := Step{Node: n, Index: i}
		for k, j := range inputs {
			if frac := steps[places[j].Step].Frac; k == 0 || frac > s.ExactFrac {
				s.ExactFrac = frac
			}
		}
		switch n.Op {
		case filter.Input:
		case filter.Delay:
			delayed := places[inputs[0]].after(n.Samples * channels)
			if n.Format == nil && i < len(d.Nodes)-1 {
				places[i] = delayed
				continue
			}
			s.Terms = []Term{{Tap: delayed, Coefficient: 1, Value: 1}}
		case filter.FIR:
			s.Terms = foldTaps(n, places[inputs[0]], n.Stride*channels)
			s.ExactFrac += n.CoefficientFrac
		case filter.Add, filter.Sub:
			for k, j := range inputs {
				t := Term{Tap: places[j], Coefficient: 1, Value: 1, Shift: s.ExactFrac - steps[places[j].Step].Frac}
				if k > 0 && n.Op == filter.Sub {
					t.Coefficient, t.Value = -1, -1
				}
				s.Terms = append(s.Terms, t)
			}
		}
		s.Frac = s.ExactFrac
		if n.Format != nil {
			s.Frac = n.Format.Frac
		}
		places[i] = Tap{Step: len(steps)}
		steps = append(steps, s)
	}
	return prune(steps)
}

func (t Tap) after(samples int) Tap { return Tap{t.Step, t.Delay + samples} }

// foldTaps returns the terms of a subfilter in order of rising delay.
func foldTaps(n filter.Node, in Tap, stride int) []Term {
	values := n.Values()
	coefficients := n.Coefficients
	if coefficients == nil {
		coefficients = make([]int64, len(values))
	}
	first, last := 0, len(values)-1
	for first <= last && values[first] == 0 {
		first++
	}
	for last > first && values[last] == 0 {
		last--
	}
	var terms []Term
	for k := first; k <= last; k++ {
		t := Term{Tap: in.after(k * stride), Coefficient: coefficients[k], Value: values[k]}
		m := first + last - k
		for _, sign := range []int{1, -1} {
			if m != k && values[m] == float64(sign)*values[k] && coefficients[m] == int64(sign)*coefficients[k] {
				t.Fold, t.Mirror = sign, in.after(m*stride)
			}
		}
		if values[k] != 0 && (t.Fold == 0 || k < m) {
			terms = append(terms, t)
		}
	}
	return terms
}

// prune drops the steps that the output does not depend on, and sets History.
func prune(steps []Step) []Step {
	live := make([]bool, len(steps))
	live[0], live[len(steps)-1] = true, true
	for i, s := range slices.Backward(steps) {
		for _, t := range s.Terms {
			if live[i] {
				source := &steps[t.Tap.Step]
				live[t.Tap.Step], source.History = true, max(source.History, t.Tap.Delay, t.Mirror.Delay)
			}
		}
	}
	var kept []Step
	moved := make([]int, len(steps))
	for i, s := range steps {
		if !live[i] {
			continue
		}
		for k := range s.Terms {
			t := &s.Terms[k]
			t.Tap.Step, t.Mirror.Step = moved[t.Tap.Step], moved[t.Mirror.Step]
		}
		moved[i] = len(kept)
		kept = append(kept, s)
	}
	return kept
}
